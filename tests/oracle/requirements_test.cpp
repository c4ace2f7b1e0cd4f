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
    const Scenario small = shrunk(scenario, [&](const Scenario& each) { return judge(each).reason == reason; });
    return small.source.text() + '\n' + toXml(small.document, small.source.uri) + "\n\n" + small.target.text() + '\n' +
           small.projectText() + judge(small).details;
}

/// Prints the first fault of each kind, made small.
void check(Scenario (*make)(Dice&, bool), unsigned usualSeeds)
{
    QFETCH(bool, isXsd);
    std::map<Verdict::Kind, std::size_t> counts;
    std::map<std::string, std::string> faultySeeds;
    const std::vector<unsigned> all = seeds(usualSeeds);
    for (const unsigned seed : all) {
        Dice dice(seed);
        const Scenario scenario = make(dice, isXsd);
        const Verdict verdict = judge(scenario);
        ++counts[verdict.kind];
        if (verdict.kind != Verdict::Kind::Fault)
            continue;
        if (!faultySeeds.contains(verdict.reason))
            std::printf("Seed %u: %s\n%s\n\n", seed, verdict.reason.c_str(),
                        reportOn(scenario, verdict.reason).c_str());
        faultySeeds[verdict.reason] += ' ' + std::to_string(seed);
    }
    for (const auto& [reason, list] : faultySeeds)
        qInfo("%s:%s", reason.c_str(), list.c_str());
    using enum Verdict::Kind;
    qInfo("%zu confirmed, %zu without a solution, %zu plausible, %zu skipped", counts[Confirmed], counts[NoSolution],
          counts[Plausible], counts[Skipped]);
    QCOMPARE(counts[Fault], 0U);
    QVERIFY2(all.size() < usualSeeds || counts[Confirmed] * 5 > all.size(),
             "too few scenarios put anything to the test");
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
    void patternsMatchAsOnTheTree() { check(randomListing, 150); }

    void solutionsAreUniversal_data() { addSchemaLanguages(); }
    void solutionsAreUniversal() { check(randomMapping, 200); }

    void answersAreCertain_data() { addSchemaLanguages(); }
    void answersAreCertain() { check(randomQuestion, 150); }
};

ESPALIER_SUITE(RequirementsTest);
#include "requirements_test.moc"
