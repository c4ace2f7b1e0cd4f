// The streaming back end against the relational one, on the oracle's random scenarios.
#include "oracle/random_jobs.h"
#include "oracle/random_scenario.h"
#include "oracle/seeds.h"
#include "oracle/trial.h"
#include "stream/streaming.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::oracle;
using backend::stream::Sizes;

class EquivalenceTest : public QObject {
    Q_OBJECT

    /// `leastPercent` of the runs that make no null must be streamed.
    static void compareOn(Scenario (*make)(Dice&, bool), unsigned usualSeeds, std::size_t leastPercent)
    {
        std::size_t clean = 0;
        std::size_t streamed = 0;
        for (const unsigned seed : seeds(usualSeeds)) {
            Dice dice(seed);
            const Scenario scenario = make(dice, seed % 2 == 0);
            const Trial trial(scenario);
            const RunOptions options{.parameters = scenario.definitions.arguments};
            const test::Written expected = test::writtenByTables(trial.project(), options);
            clean += expected.isClean ? 1 : 0;
            // In one go, with each record finished before the next is read, and with the smallest records.
            for (const Sizes sizes :
                 {Sizes(), Sizes{.firstRecords = 0, .laterRecords = 0, .sortedRun = 60}, Sizes{0, 0, 0}}) {
                const std::optional<test::Written> actual = test::writtenByStream(trial.project(), options, sizes);
                streamed += actual ? 1 : 0;
                if (actual && actual->text != expected.text) {
                    std::printf("%s\n%s\n%s\n%s\nstreamed:\n%s\nby the tables:\n%s\n", scenario.source.text().c_str(),
                                toXml(scenario.document, scenario.source.uri).c_str(), scenario.target.text().c_str(),
                                scenario.projectText().c_str(), actual->text.c_str(), expected.text.c_str());
                    QFAIL(("they differ at seed " + std::to_string(seed)).c_str());
                }
            }
        }
        qInfo("%zu of %zu runs without a null were streamed", streamed / 3, clean);
        QVERIFY(clean > 0 && streamed * 100 >= 3 * clean * leastPercent);
    }

private slots:
    void patterns() { compareOn(randomListing, 200, 40); }
    void mappings() { compareOn(randomMapping, 200, 30); }
    void jobs() { compareOn(randomJob, 300, 60); }
    void copies() { compareOn(randomCopy, 150, 30); }
};

ESPALIER_SUITE(EquivalenceTest);
#include "equivalence_test.moc"
