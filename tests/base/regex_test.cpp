#include "base/regex.h"
#include "support/scratch.h"
#include "support/suite.h"

#include <random>
#include <regex>

using namespace espalier;
using namespace espalier::test;

class RegexTest : public QObject {
    Q_OBJECT

    static std::string marked(std::string_view subject, std::string_view pattern, std::string_view flags = "")
    {
        return Regex(pattern, flags).replaceAll(subject, "#");
    }

    /// One that XSD, XPath and ECMAScript read alike.
    static std::string somePattern(std::mt19937& random, int depth)
    {
        const auto among = [&](std::initializer_list<const char*> choices) {
            return std::string(std::data(choices)[random() % choices.size()]);
        };
        std::string pattern;
        for (auto pieces = 1 + random() % 3; pieces > 0; --pieces) {
            if (depth > 0 && random() % 3 == 0) {
                pattern += '(' + somePattern(random, depth - 1);
                pattern += '|' + somePattern(random, depth - 1) + ')' + among({"", "?", "{2}", "{0,2}"});
            } else {
                pattern += among({"a", "b", ".", "[ab]", "[^a]", "\\d"});
                pattern += among({"", "", "?", "*", "+", "{1,2}", "{2,}"});
            }
        }
        return pattern;
    }

private Q_SLOTS:
    void classesAreThoseOfXPath()
    {
        QCOMPARE(marked("a b-c_d^", R"([\s-_])"), "a#b#c#d^");
        QCOMPARE(marked("_+é1 ", R"([\W])"), "#+é1#");
        QCOMPARE(marked("a\u00A0\n", R"([^\S])"), "a\u00A0#");
        QCOMPARE(marked("1𝟎x", R"(\d)"), "##x");
        QCOMPARE(marked("aβé", R"(\p{IsGreek}|\P{IsBasicLatin})"), "a##");
        QCOMPARE(marked("abcde", "[a-e-[b-d-[c]]]"), "#b#d#");
        QCOMPARE(marked("abc", "[^a-[b]]"), "ab#");
        QCOMPARE(marked("a-1:", R"([\c-[\i]])"), "a##:");
        QCOMPARE(marked("a", R"([a-[a]]|\p{IsHighSurrogates})"), "a");
        QCOMPARE(marked("a\r\n", "."), "#\r\n");
        QCOMPARE(marked("e\u0301", R"(\p{Mn})"), "e#");
    }

    void flags()
    {
        QCOMPARE(marked("a\r\n", ".", "s"), "###");
        QCOMPARE(marked("a\na\n", "^a$", "m"), "#\n#\n");
        QCOMPARE(marked("a\na\n", "^a|a$"), "#\na\n");
        QCOMPARE(marked("aÄbB", R"([ä]|\p{Lu})", "i"), "a#b#");
        QCOMPARE(marked("aAb", "[^a]", "i"), "aA#");
        QCOMPARE(marked("aA", R"((a)\1)", "i"), "#");
        QCOMPARE(marked("aa É-1", R"(a {1, 2} [ ] \i \c*)", "x"), "#");
        QCOMPARE(marked("A.a. ", "a.", "qix"), "## ");
    }

    void groups()
    {
        QCOMPARE(Regex("(ä)(b)?", "").replaceAll("éäb-ä", R"([$2$1\$])"), "é[bä$]-[ä$]");
        QCOMPARE(Regex("((?:a|b)+?)(b*)", "").replaceAll("abb", "$2$1$3"), "bba");
        QCOMPARE(Regex(".", "q").replaceAll("a.b", "$"), "a$b");
        QCOMPARE(marked("b aa0", R"((a)?\1b|(a)\20)"), "# #");
        QCOMPARE(Regex("ö+", "").split("äööüö"), (std::vector<std::string_view>{"ä", "ü", ""}));
        VERIFY_CONTAINS(failureOf([] { marked("a", "a*"); }), "empty string");
    }

    void namesThePlaceOfWhatXPathForbids()
    {
        for (const std::string wrong : {"(?=b)", "(?i)", "(?<n>b)", "\\b", "\\x41", "\\1", "\\0", "(", ")", "[", "]",
                                        "{", "}", "{,2}", "{2,1}", "\\p{Greek}", "\\p{IsNoSuch}", "\\pL", "\\"}) {
            VERIFY_CONTAINS(failureOf([&] { Regex("ä" + wrong, ""); }), "at character 2, with \"" + wrong + '"');
        }
        for (const char* wrong : {"a++", "a**", "[]", "[^]", "[b-a]", "[a-\\d]", "[[:alpha:]]", "[a-[b]c]", "(a\\1)"})
            VERIFY_CONTAINS(failureOf([&] { Regex(wrong, ""); }), "is not a regular expression");
        for (const char* onlyInXPath : {"a*?", "(?:a)", "(a)\\1", "\\$"})
            VERIFY_CONTAINS(failureOf([&] { Regex::ofFacet(onlyInXPath); }), "is not a regular expression");
    }

    void aFacetMatchesTheWholeText()
    {
        QVERIFY(Regex::ofFacet("^a$").foundIn("^a$"));
        QVERIFY(!Regex::ofFacet("a|b").foundIn("ab") && !Regex::ofFacet("a").foundIn("a\n"));
        QVERIFY(Regex::ofFacet("").foundIn("") && Regex::ofFacet("[-]").foundIn("-"));
    }

    void decidesWhereBacktrackingWouldNotEnd()
    {
        const std::string words = std::string(5'000, 'w') + ' ' + std::string(5'000, 'w');
        QVERIFY(!Regex::ofFacet(R"((\w+\s*)*\.)").foundIn(words + "!."));
        QVERIFY(Regex::ofFacet(R"((\w*\s*)*\.|.*!)").foundIn(words + '!'));
        QVERIFY(!Regex("(w|ww)+$", "").foundIn(words + '!'));
        QVERIFY(Regex("(w+)+x|!$", "").foundIn(words + '!'));
    }

    void takesLargeCounts()
    {
        const Regex run = Regex::ofFacet("[ab]{70000,210000}");
        for (const std::size_t length : {69'999, 70'000, 135'535, 201'069, 201'070, 210'000, 210'001})
            QCOMPARE(run.foundIn(std::string(length, 'a')), length >= 70'000 && length <= 210'000);
        const Regex groups = Regex::ofFacet(R"((\w\s?){1,4000})");
        QVERIFY(groups.foundIn(std::string(4'000, 'a')) && !groups.foundIn(std::string(4'001, 'a')));
    }

    void agreesWithTheStandardLibrary()
    {
        std::mt19937 random(16);
        for (int round = 0; round < 300; ++round) {
            const std::string pattern = somePattern(random, 2);
            const std::regex peer(pattern);
            // The first branch uses up the steps for backtracking, so the other matcher decides.
            const Regex slow = Regex::ofFacet("(x*)*y[a-c1]*|x{25}(" + pattern + ')');
            for (int i = 0; i < 10; ++i) {
                std::string subject(random() % 6, 'a');
                std::ranges::generate(subject, [&] { return "aabc1"[random() % 5]; });
                const bool isWhole = std::regex_match(subject, peer);
                const std::string both = pattern + " on " + subject;
                QVERIFY2(Regex(pattern, "").foundIn(subject) == std::regex_search(subject, peer), both.c_str());
                QVERIFY2(Regex::ofFacet(pattern).foundIn(subject) == isWhole, both.c_str());
                QVERIFY2(slow.foundIn(std::string(25, 'x') + subject) == isWhole, both.c_str());
            }
        }
    }
};

ESPALIER_SUITE(RegexTest);
#include "regex_test.moc"
