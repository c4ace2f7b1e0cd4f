#include "exchange/examples.h"
#include "oracle/random_jobs.h"
#include "oracle/random_scenario.h"
#include "oracle/seeds.h"
#include "oracle/trial.h"
#include "project/explain.h"
#include "project/setting.h"
#include "relational/postgres/server.h"
#include "support/suite.h"
#include "support/throwaway_server.h"

#include <future>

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

    void runsTheCompiledScript()
    {
        const Project project = m_setting.project(
            "<!ELEMENT r (c*)> <!ELEMENT c (n, t?)> <!ELEMENT n (#PCDATA)> <!ELEMENT t (#PCDATA)>",
            "key /r/c (n) rule a { from /shop/client[name = $n, town? = $t] to /r/c[n = $n, t = $t] } "
            "rule b { from /shop to /r/c[n = \"Oak\", t = $unknown] }");
        QCOMPARE(m_server
                     .ask("CREATE SCHEMA script; SET search_path = script;\n" + compileToPostgresql(project) +
                          "\nDROP SCHEMA script CASCADE; SELECT 'ran'")
                     .ends_with("ran"),
                 true);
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
        for (const std::string& url :
             {m_server.url("stranger:s3cret"), m_server.url("stranger:s3cret@s3cret"),
              std::string("postgresql://analyst:s3cret@s3cret@%2Fabsent/postgres"), m_server.url("analyst:s3cret%zz"),
              m_server.url("analyst:s3cret/s3cret"), m_server.url("analyst@firm:s3cret"),
              m_server.url("analyst%40firm:s3cret"), m_server.url("analyst@firm:s3cret@s3cret")}) {
            const std::string message = outcomeOf(names(), onServer(url));
            VERIFY_CONTAINS(message, "exit 1");
            QVERIFY2(message.find("s3cret") == std::string::npos, message.c_str());
        }
    }

    void takesAnAtSignWhereLibpqDoes()
    {
        QCOMPARE(m_server.ask("CREATE USER \"ann@firm\" SUPERUSER"), "CREATE ROLE");
        for (const std::string& url :
             {m_server.url("ann%40firm:pass"), m_server.url("analyst:pass") + "&user=ann@firm"})
            QCOMPARE(outcomeOf(names(), onServer(url)), outcomeOf(names()));
    }

    void leavesNothingWhenStoppedAsItStarts()
    {
        // The trigger holds the first script up once the schema is made. It cannot be cancelled, so the script commits.
        QCOMPARE(m_server.ask("CREATE FUNCTION linger() RETURNS event_trigger LANGUAGE plpgsql AS $$ BEGIN "
                              "PERFORM pg_sleep(60); EXCEPTION WHEN query_canceled THEN NULL; END $$;"
                              "CREATE EVENT TRIGGER linger ON ddl_command_end WHEN TAG IN ('CREATE INDEX') "
                              "EXECUTE FUNCTION linger()"),
                 "CREATE FUNCTION\nCREATE EVENT TRIGGER");
        std::stop_source stop;
        const std::string url = m_server.url();
        auto starting = std::async(std::launch::async,
                                   [&] { const sql::postgres::Server server(url, {.stop = stop.get_token()}); });
        QTRY_COMPARE_WITH_TIMEOUT(m_server.ask("SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'PgSleep'"),
                                  "1", 60'000);
        stop.request_stop();
        QVERIFY_THROWS_EXCEPTION(Cancelled, starting.get());
        QCOMPARE(m_server.ask("DROP EVENT TRIGGER linger"), "DROP EVENT TRIGGER");
        QCOMPARE(schemaCount(), "0");
    }

    void dropsMoreTablesThanTheServerHasLocks()
    {
        {
            sql::postgres::Server server(m_server.url(), {});
            for (int i = 0; i < 600; ++i)
                server.execute(sql::CreateTable{"t" + std::to_string(i), {{"node", sql::ColumnType::Key}, {"value"}}});
        }
        QCOMPARE(schemaCount(), "0");
    }

    void takesNamesThatTheServerWouldChooseItself()
    {
        const Project project = m_setting.project(
            "<!ELEMENT r (v*, v_pkey*, v_node_seq*)> <!ELEMENT v (#PCDATA)> <!ELEMENT v_pkey (#PCDATA)>"
            "<!ELEMENT v_node_seq (#PCDATA)>",
            "rule a { from /s[b = $b, b_pkey = $k, b_node_seq = $q] to /r[v = $b, v_pkey = $k, v_node_seq = $q] }",
            "<!DOCTYPE s [<!ELEMENT s (b*, b_pkey*, b_node_seq*)> <!ELEMENT b (#PCDATA)> <!ELEMENT b_pkey (#PCDATA)>"
            "<!ELEMENT b_node_seq (#PCDATA)>]><s><b>1</b><b_pkey>2</b_pkey><b_node_seq>3</b_node_seq></s>");
        QCOMPARE(outcomeOf(project, onServer()), "<r><v>1</v><v_pkey>2</v_pkey><v_node_seq>3</v_node_seq></r>");
    }

    void mergesRecordsOfManyFields()
    {
        std::string fields;
        std::string declarations;
        std::array<std::string, 2> halves;
        std::string whole;
        for (std::size_t i = 0; i < 256; ++i) {
            const std::string name = 'f' + std::to_string(i);
            fields += ", " + name + '?';
            declarations += "<!ELEMENT " + name + " (#PCDATA)>";
            const std::string field = '<' + name + ">the value of " + name + "</" + name + '>';
            halves.at(i % 2) += field;
            whole += field;
        }
        const std::string dtd =
            "<!ELEMENT r (e*)> <!ELEMENT e (id" + fields + ")> <!ELEMENT id (#PCDATA)>" + declarations;
        const std::string document =
            "<!DOCTYPE r [" + dtd + "]><r><e><id>1</id>" + halves[0] + "</e><e><id>1</id>" + halves[1] + "</e></r>";
        const Project project =
            m_setting.project(dtd, "key /r/e (id) rule a { from /r/e as $e to /r/e[copy $e] }", document);
        const std::string outcome = outcomeOf(project, onServer());
        QVERIFY2(outcome == "<r><e><id>1</id>" + whole + "</e></r>", outcome.substr(0, 300).c_str());
    }

    void holdsATableAsWideAsSqliteDoes()
    {
        using sql::ColumnType;
        const std::string awkward = "{\"NULL\", \\N}\t(a,\n'é')";
        const std::vector<std::pair<ColumnType, sql::Value>> kinds{{ColumnType::Id, std::int64_t{7}},
                                                                   {ColumnType::Text, awkward},
                                                                   {ColumnType::Value, awkward},
                                                                   {ColumnType::Text, ""},
                                                                   {ColumnType::Value, std::int64_t{8}},
                                                                   {ColumnType::Value, {}},
                                                                   {ColumnType::Id, {}}};
        sql::CreateTable table{"wide"};
        std::vector<sql::Value> row;
        sql::Select all{.from = {sql::table("wide")}};
        for (std::size_t i = 0; i < 2000; ++i) {
            table.columns.push_back({'c' + std::to_string(i), kinds[i % kinds.size()].first});
            row.push_back(kinds[i % kinds.size()].second);
            all.outputs.push_back({all.from.front()[table.columns.back().name]});
        }
        sql::postgres::Server server(m_server.url(), {});
        sql::RowWriter writer = server.create(table);
        writer.add(row);
        writer.flush();
        server.execute(sql::CreateIndex{"wide", {sql::column({}, "c700")}});
        server.execute(sql::Update{
            "wide", {{sql::string("new"), "c701"}}, {}, {sql::equal(sql::column("wide", "c700"), sql::integer(7))}});
        row[701] = "new";
        std::vector<sql::Value> read;
        server.forEachRow(all, [&](sql::Engine::Row fields) {
            std::ranges::transform(fields, std::back_inserter(read), sql::owned);
        });
        QVERIFY(read == row);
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
