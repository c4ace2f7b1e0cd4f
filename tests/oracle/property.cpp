#include "oracle/property.h"

#include "oracle/judge.h"
#include "oracle/seeds.h"
#include "oracle/shrinking.h"

#include <QTest>

namespace espalier::oracle {
namespace {

std::string reportOn(const Scenario& scenario, const std::string& reason)
{
    Scenario small = shrunk(scenario, [&](const Scenario& each) { return judge(each).reason == reason; });
    small.allowed.clear();
    return small.description() + judge(small).details;
}

struct Score {
    std::map<Verdict::Kind, std::size_t> verdicts;
    std::set<std::string> constructs; ///< In the projects whose results were compared.
};

std::set<std::string> mentionedIn(const Scenario& scenario, const Names& constructs)
{
    const std::string text = scenario.projectText();
    std::set<std::string> found = scenario.operations();
    for (const std::string& construct : constructs) {
        if (construct.find_first_of(" ([") != std::string::npos && text.find(construct) != std::string::npos)
            found.insert(construct);
    }
    return found;
}

/// Prints the first fault of each kind, made small, and the seeds that were not compared.
Score scoreOf(Scenario (*make)(Dice&, bool), bool isXsd, const std::vector<unsigned>& all, const Names& constructs)
{
    Score score;
    std::map<std::string, Names> remarks;
    for (const unsigned seed : all) {
        Dice dice(seed);
        const Scenario scenario = make(dice, isXsd);
        const Verdict verdict = judge(scenario);
        ++score.verdicts[verdict.kind];
        if (verdict.kind == Verdict::Kind::Agreed)
            score.constructs.merge(mentionedIn(scenario, constructs));
        if (verdict.reason.empty())
            continue;
        const bool isFault = verdict.kind == Verdict::Kind::Fault;
        Names& alike = remarks[(isFault ? "Fault: " : "Not compared: ") + verdict.reason];
        if (isFault && alike.empty())
            std::printf("Seed %u: %s\n%s\n\n", seed, verdict.reason.c_str(),
                        reportOn(scenario, verdict.reason).c_str());
        std::fflush(stdout);
        alike.push_back(std::to_string(seed));
    }
    for (const auto& [remark, alike] : remarks)
        qInfo("%s: %s", remark.c_str(), joinedBy(alike, " ").c_str());
    return score;
}

} // namespace

void holdToOracle(Scenario (*make)(Dice&, bool), unsigned usualSeeds, const Names& constructs)
{
    using enum Verdict::Kind;
    QFETCH(bool, isXsd);
    const std::vector<unsigned> all = seeds(usualSeeds);
    Score score = scoreOf(make, isXsd, all, constructs);
    auto& count = score.verdicts;
    qInfo("%zu agreed, %zu without a solution, %zu not compared", count[Agreed], count[NoSolution], count[NotCompared]);
    QCOMPARE(count[Fault], 0U);
    if (all.size() < usualSeeds)
        return;
    QVERIFY2((count[Agreed] + count[NoSolution]) * 100 >= all.size() * 80, "too few seeds are compared in full");
    QVERIFY2(count[Agreed] * 2 >= all.size(), "too few seeds have a result");
    for (const std::string& construct : constructs)
        QVERIFY2(score.constructs.contains(construct), (construct + " is not in use").c_str());
}

void addSchemaLanguages()
{
    QTest::addColumn<bool>("isXsd");
    QTest::newRow("DTD") << false;
    QTest::newRow("XSD") << true;
}

} // namespace espalier::oracle
