#include "exchange/examples.h"
#include "oracle/random_jobs.h"
#include "oracle/random_scenario.h"
#include "oracle/seeds.h"
#include "oracle/trial.h"
#include "project/setting.h"
#include "support/suite.h"
#include "support/throwaway_server.h"

using namespace espalier;
using namespace espalier::test;

class PostgresTest : public QObject {
    Q_OBJECT

    [[nodiscard]] RunOptions onServer(const std::string& url = {}) const
    {
        RunOptions options;
        options.database = url.empty() ? m_server.url() : url;
        return options;
    }

    [[nodiscard]] Project names() const
    {
        return m_setting.project("<!ELEMENT r (v*)> <!ELEMENT v (#PCDATA)>",
                                 "rule a { from //name = $n to /r/v = $n }");
    }

    [[nodiscard]] std::string schemaCount() const
    {
        return m_server.ask("SELECT count(*) FROM pg_namespace WHERE nspname LIKE 'espalier%'");
    }

    ThrowawayServer m_server;
    Setting m_setting;

private slots:
    void initTestCase() { QTRY_COMPARE_WITH_TIMEOUT(m_server.ask("SELECT 1"), "1", 60'000); }

    void givesTheWorkedExamples()
    {
        std::vector<Example> all = workedExamples();
        std::ranges::move(jobExamples(), std::back_inserter(all));
        std::ranges::move(schemaExamples(), std::back_inserter(all));
        for (const Example& example : all) {
            const Project project = m_setting.project(example.target, example.statements, example.document);
            QCOMPARE(example.name + ": " +
                         (example.isQuery() ? answersOf(project, "q", onServer()) : outcomeOf(project, onServer())),
                     example.name + ": " + example.expected);
        }
        QCOMPARE(schemaCount(), "0");
    }

    void agreesWithSqliteOnRandomMappings()
    {
        for (const unsigned seed : oracle::seeds(120)) {
            oracle::Dice dice(seed);
            const auto make =
                std::array{oracle::randomListing, oracle::randomMapping, oracle::randomQuestion,
                           oracle::randomJob,     oracle::randomCopy,    oracle::randomJobQuestion}[seed / 2 % 6];
            const oracle::Scenario scenario = make(dice, seed % 2 == 0);
            const oracle::Trial trial(scenario);
            const auto resultWith = [&](const RunOptions& options) {
                return outcomeOf(trial.project(), options) +
                       (scenario.query ? answersOf(trial.project(), "q", options) : "");
            };
            const std::string expected = resultWith({});
            const std::string actual = resultWith(onServer());
            QVERIFY2(actual == expected,
                     ("seed " + std::to_string(seed) + '\n' + actual + '\n' + expected + '\n' + scenario.projectText())
                         .c_str());
        }
    }

    void leavesNothingAfterAFailureOrACancel()
    {
        const Project project = m_setting.project("<!ELEMENT r (#PCDATA)>", "rule a { from //name = $n to /r = $n }");
        VERIFY_CONTAINS(outcomeOf(project, onServer()), "exit 3");
        std::stop_source stop;
        StringSink sink;
        const Monitor monitor{.onProgress = [&](Stage, double) { stop.request_stop(); }, .stop = stop.get_token()};
        QVERIFY_THROWS_EXCEPTION(Cancelled, run(names(), sink, onServer(), monitor));
        QCOMPARE(schemaCount(), "0");
    }

    void neverShowsAPassword()
    {
        for (const std::string& url : {m_server.url("stranger:s3cret"), m_server.url("analyst:s3cret@s3cret"),
                                       m_server.url("analyst:s3cret%zz"), m_server.url("analyst:s3cret/s3cret")}) {
            const std::string message = outcomeOf(names(), onServer(url));
            VERIFY_CONTAINS(message, "exit 1");
            QVERIFY2(message.find("s3cret") == std::string::npos, message.c_str());
        }
    }

    void keepsItsSchemaWhenAsked()
    {
        RunOptions options = onServer();
        options.keepDatabase = true;
        std::string schema;
        outcomeOf(names(), options,
                  {.onDiagnostic = [&](const Diagnostic& note) { schema = note.what.arguments.at(0); }});
        QCOMPARE(m_server.ask("SELECT count(*) FROM " + schema + ".client"), "3");
    }

    void reportsALostConnection()
    {
        const Monitor cutting{.onProgress = [this](Stage, double) {
            static_cast<void>(m_server.ask(
                "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE application_name = 'Espalier'"));
        }};
        StringSink sink;
        VERIFY_CONTAINS(failureOf([&] { run(names(), sink, onServer(), cutting); }),
                        "connection to PostgreSQL was lost");
        QCOMPARE(sink.content(), "");
    }
};

ESPALIER_SUITE(PostgresTest);
#include "postgres_test.moc"
