#include "compile/comparison.h"
#include "oracle/random_jobs.h"
#include "oracle/random_scenario.h"
#include "oracle/seeds.h"
#include "oracle/trial.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::oracle;

class RandomMappingsTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase()
    {
        for (const unsigned seed : seeds(usualSeeds)) {
            Dice dice(seed);
            const bool isXsd = seed % 2 == 0;
            add(seed % 3 == 0 ? randomListing(dice, isXsd) : randomMapping(dice, isXsd), seed);
            add(seed % 3 == 0 ? randomCopy(dice, isXsd) : randomJob(dice, isXsd), seed);
        }
        const test::Comparison::Tally& tally = m_comparison.tally();
        qInfo("%zu solved, %zu not, %zu by grouping", tally.solved, tally.unsolved, tally.grouped);
        QVERIFY(seeds(usualSeeds).size() < usualSeeds ||
                (tally.solved > usualSeeds && tally.unsolved > 0 && tally.grouped > usualSeeds / 5));
    }

    void agreeWithTheEngineOnSaxon() { QCOMPARE(m_comparison.differencesOn("Saxon"), std::string()); }
    void agreeWithTheEngineOnBaseX() { QCOMPARE(m_comparison.differencesOn("BaseX"), std::string()); }
    void agreeWithTheEngineInXslt() { QCOMPARE(m_comparison.differencesOn("XSLT"), std::string()); }

private:
    static constexpr unsigned usualSeeds = 50;

    void add(Scenario scenario, unsigned seed)
    {
        // A batch of queries binds no external variables.
        for (const auto& [name, value] : std::exchange(scenario.definitions.arguments, {}))
            scenario.definitions.parameters[name] = value;
        const Trial trial(scenario);
        const std::string story = "seed " + std::to_string(seed) + '\n' + scenario.description();
        // The checker refuses some random rules, such as those that can never hold.
        const std::string failure = test::failureOf([&] { m_comparison.add(trial.project(), story); });
        QVERIFY2(failure == "no failure" || failure.starts_with("exit 1"), failure.c_str());
    }

    test::Comparison m_comparison;
};

ESPALIER_SUITE(RandomMappingsTest);
#include "random_mappings_test.moc"
