// The requirements that Chirkova, Libkin and Reutter ask of data exchange through relations. Those on schemas and
// documents are in storage/round_trip_test.cpp.
#include "oracle/judge.h"
#include "oracle/random_scenario.h"
#include "oracle/seeds.h"
#include "oracle/shrinking.h"
#include "support/suite.h"

using namespace espalier::oracle;

namespace {

std::string reportOn(const Scenario& scenario, const std::string& reason)
{
    Scenario small = shrunk(scenario, [&](const Scenario& each) { return judge(each).reason == reason; });
    small.allowed.clear();
    return small.description() + judge(small).details;
}

struct Score {
    std::map<Verdict::Kind, std::size_t> verdicts;
    std::set<std::string> operations; ///< In the rules whose results were compared.
};

/// Prints the first fault of each kind, made small, and the seeds that were not compared.
Score scoreOf(Scenario (*make)(Dice&, bool), bool isXsd, const std::vector<unsigned>& all)
{
    Score score;
    std::map<std::string, Names> remarks;
    for (const unsigned seed : all) {
        Dice dice(seed);
        const Scenario scenario = make(dice, isXsd);
        const Verdict verdict = judge(scenario);
        ++score.verdicts[verdict.kind];
        if (verdict.kind == Verdict::Kind::Agreed)
            score.operations.merge(scenario.operations());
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

void check(Scenario (*make)(Dice&, bool), unsigned usualSeeds, const Names& operations = {})
{
    using enum Verdict::Kind;
    QFETCH(bool, isXsd);
    const std::vector<unsigned> all = seeds(usualSeeds);
    Score score = scoreOf(make, isXsd, all);
    auto& count = score.verdicts;
    qInfo("%zu agreed, %zu without a solution, %zu not compared", count[Agreed], count[NoSolution], count[NotCompared]);
    QCOMPARE(count[Fault], 0U);
    if (all.size() < usualSeeds)
        return;
    QVERIFY2((count[Agreed] + count[NoSolution]) * 100 >= all.size() * 80, "too few seeds are compared in full");
    QVERIFY2(count[Agreed] * 2 >= all.size(), "too few seeds have a result");
    for (const std::string& operation : operations)
        QVERIFY2(score.operations.contains(operation), (operation + " is not in use").c_str());
}

void addSchemaLanguages()
{
    QTest::addColumn<bool>("isXsd");
    QTest::newRow("DTD") << false;
    QTest::newRow("XSD") << true;
}

} // namespace

class RequirementsTest : public QObject {
    Q_OBJECT

private slots:
    void patternsMatchAsOnTheTree_data() { addSchemaLanguages(); }
    void patternsMatchAsOnTheTree()
    {
        check(randomListing, 200,
              {"or",
               "and",
               "not",
               "=",
               "!=",
               "<",
               "<=",
               ">",
               ">=",
               "+",
               "-",
               "*",
               "div",
               "mod",
               "missing",
               "coalesce",
               "if",
               "concat",
               "upper-case",
               "lower-case",
               "normalize-space",
               "string-length",
               "substring",
               "substring-before",
               "substring-after",
               "contains",
               "starts-with",
               "ends-with",
               "matches",
               "replace",
               "number",
               "round"});
    }

    void solutionsAreUniversal_data() { addSchemaLanguages(); }
    void solutionsAreUniversal() { check(randomMapping, 200); }

    void answersAreComplete_data() { addSchemaLanguages(); }
    void answersAreComplete() { check(randomPlainQuestion, 80); }

    void treesKeepTheirNulls_data() { addSchemaLanguages(); }
    void treesKeepTheirNulls() { check(randomTreeQuestion, 60); }

    void answersAreCertain_data() { addSchemaLanguages(); }
    void answersAreCertain() { check(randomQuestion, 80); }
};

ESPALIER_SUITE(RequirementsTest);
#include "requirements_test.moc"
