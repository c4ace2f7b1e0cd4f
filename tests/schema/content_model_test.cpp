#include "schema/arrangement.h"
#include "schema/child_matcher.h"
#include "schema/random_models.h"
#include "schema/rounds.h"
#include "support/suite.h"

#include <numeric>

using namespace espalier;
using namespace espalier::schema;
using namespace espalier::test;

namespace {

constexpr int modelCount = 250;
constexpr std::size_t longestWord = 5;

Counts countsOf(const Word& word, const ContentModel& model)
{
    Counts counts(model.slots.size());
    for (const SlotId slot : word)
        ++counts[slot];
    return counts;
}

Count sumOf(const Counts& counts)
{
    return std::accumulate(counts.begin(), counts.end(), Count{0});
}

bool forcesRepeats(const Particle& particle)
{
    return (particle.occurs.min > 1 && !particle.children.empty()) ||
           std::ranges::any_of(particle.children, forcesRepeats);
}

std::string caseOf(const ContentModel& model, const Word& word)
{
    std::string text = model.description() + " with ";
    for (const SlotId slot : word)
        text += model.slots[slot].name.local;
    return text;
}

} // namespace

/// Checks all that works on content models against the words that brute force finds in them.
class ContentModelTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void initTestCase()
    {
        std::mt19937 random(1);
        for (int round = 0; round < modelCount; ++round) {
            Case& each = m_cases.emplace_back(Case{randomModel(random)});
            each.words = wordsOf(each.model.root, longestWord);
            for (const Word& word : each.words)
                each.validCounts.insert(countsOf(word, each.model));
        }
    }

    void automatonAcceptsExactlyTheWords()
    {
        for (const auto& [model, words, valid] : m_cases) {
            Automaton automaton(model.root, model.slots.size());
            for (const Word& word : allWords(model.slots.size(), longestWord)) {
                Automaton::State state = automaton.start();
                for (const SlotId slot : word)
                    state = automaton.next(state, slot);
                QVERIFY2(automaton.accepts(state) == words.contains(word), caseOf(model, word).c_str());
            }
        }
    }

    void summariesHoldForEveryWord()
    {
        for (const auto& [model, words, valid] : m_cases) {
            const std::vector<Occurs> occurrences = model.occurrences();
            QCOMPARE(isNullable(model.root), words.contains({}));
            for (const Word& word : words) {
                const Counts counts = countsOf(word, model);
                for (SlotId slot = 0; slot < counts.size(); ++slot)
                    QVERIFY(occurrences[slot].min <= counts[slot] && counts[slot] <= occurrences[slot].max);
                for (std::size_t i = 1; i < word.size(); ++i)
                    QVERIFY(model.mayAdjoin(word[i - 1], word[i]) && model.mayPrecede(word[0], word[i]));
            }
            if (isFree(model.root))
                QVERIFY2(words.contains(Word(longestWord, 0)), model.description().c_str());
        }
    }

    void fitterAddsTheFewestChildren()
    {
        for (const auto& [model, words, valid] : m_cases) {
            const ContentFitter fitter(model, Counts(model.slots.size(), 1));
            for (const Word& word : allWords(model.slots.size(), 3)) {
                if (!std::ranges::is_sorted(word))
                    continue;
                const Counts given = countsOf(word, model);
                Count fewest = longestWord + 1;
                for (const Counts& counts : valid)
                    fewest = std::ranges::equal(counts, given, std::greater_equal()) ? std::min(fewest, sumOf(counts))
                                                                                     : fewest;
                const std::optional<Counts> found = fitter.complete(given);
                const std::string name = caseOf(model, word);
                QVERIFY2(found || fewest > longestWord, name.c_str());
                if (!found)
                    continue;
                QVERIFY2(std::ranges::equal(*found, given, std::greater_equal()), name.c_str());
                QVERIFY2(sumOf(*found) > longestWord || valid.contains(*found), name.c_str());
                QVERIFY2(fewest > longestWord || sumOf(*found) == fewest || forcesRepeats(model.root), name.c_str());
            }
        }
    }

    void arrangerFindsAnOrderIfThereIsOne()
    {
        for (const auto& [model, words, valid] : m_cases) {
            Arranger arranger(model);
            for (const Word& word : allWords(model.slots.size(), 4)) {
                std::vector<std::vector<Rank>> ranks(model.slots.size());
                for (std::size_t i = 0; i < word.size(); ++i)
                    ranks[word[i]].push_back({static_cast<std::int64_t>(i / 2), static_cast<std::int64_t>(i)});
                const std::optional<Word> order = arranger.arrange(ranks);
                const std::string name = caseOf(model, word);
                QVERIFY2(order.has_value() == valid.contains(countsOf(word, model)), name.c_str());
                QVERIFY2(!order || (words.contains(*order) && std::ranges::is_permutation(*order, word)), name.c_str());
                QVERIFY2(!words.contains(word) || *order == word, name.c_str());
            }
        }
    }

    void roundsKeepWhatCameTogetherAndAValidOrder()
    {
        ContentModel model; // (a+, b+)*
        model.root.kind = Particle::Kind::Sequence;
        model.root.occurs = {0, unbounded};
        for (const char* name : {"a", "b"})
            model.root.children.emplace_back(model.mention({{{}, name}})).occurs = {1, unbounded};
        const auto arranged = [&](std::vector<std::vector<Rank>> ranks) {
            keepRoundsTogether(model.root, ranks);
            return Arranger(model).arrange(ranks).value();
        };
        QCOMPARE(arranged({{{1}, {2}}, {{3}, {4}}}), (Word{0, 0, 1, 1}));
        model.root.children.back().occurs = {1, 1}; // (a+, b)*
        QCOMPARE(arranged({{{1}, {2}, {3}}, {{1, 1}, {2, 1}}}), (Word{0, 1, 0, 0, 1}));
    }

    void matcherCountsLargeOccurrences()
    {
        ContentModel model;
        model.root = model.mention({{{}, "a"}});
        model.root.occurs = {2, 5000};
        ChildMatcher matcher(model);
        ChildMatcher::Progress progress;
        matcher.reset(progress);
        int taken = 0;
        for (; matcher.advance(progress, {.local = "a"}); ++taken)
            QCOMPARE(progress.isComplete, taken > 0);
        QCOMPARE(taken, 5000);
    }

private:
    struct Case {
        ContentModel model;
        std::set<Word> words;
        std::set<Counts> validCounts;
    };

    std::vector<Case> m_cases;
};

ESPALIER_SUITE(ContentModelTest);
#include "content_model_test.moc"
