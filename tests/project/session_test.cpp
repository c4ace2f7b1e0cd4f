#include "base/read_log.h"
#include "project/batch.h"
#include "project/session.h"
#include "project/setting.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::test;

class SessionTest : public QObject {
    Q_OBJECT

    static constexpr auto target =
        R"(<!ELEMENT r (p*)> <!ELEMENT p (n, t, b*)> <!ELEMENT n (#PCDATA)> <!ELEMENT t (#PCDATA)> <!ELEMENT b (#PCDATA)>)";
    static constexpr auto rules = R"(key /r/p (n)
rule buys { from /shop[client[@id = $i, name = $n], order[@client = $i, item = $b]] to /r/p[n = $n, b = $b] }
rule bath { from /shop/client[name = $n, town = $t] where $t = "Bath" to /r/p[n = $n, t = $t] }
query q { select $n, $t from /r/p[n = $n, t = $t] })";

    static std::size_t nodeWith(const Solution& solution, std::string_view value)
    {
        return static_cast<std::size_t>(std::ranges::find(solution.nodes, value, &SolutionNode::value) -
                                        solution.nodes.begin());
    }

private slots:
    void tracesNodesBothWays()
    {
        const Setting setting;
        Session session;
        const Project project = setting.project(target, rules);
        const Solution solution = session.solve(project);
        QCOMPARE(compact(solution.xml), outcomeOf(project));

        const std::vector<Origin> origins = session.origins(nodeWith(solution, "spade"), 10);
        QCOMPARE(origins.size(), 1U);
        QCOMPARE(origins[0].rule, "buys");
        const auto item = std::ranges::max_element(origins[0].sources, {}, &SourceNode::number);
        QCOMPARE(item->where.line, 6);
        QVERIFY(std::ranges::count(session.destinations(item->number), nodeWith(solution, "spade")) == 1);
        QCOMPARE(session.origins(nodeWith(solution, "Ash"), 10).back().rule, "bath");
        QCOMPARE(session.origins(nodeWith(solution, "_N1"), 10).at(0).kind, Origin::Kind::Schema);
    }

    void countsWhatSurvivesEachStep()
    {
        const Setting setting;
        Session session;
        session.solve(setting.project(target, rules));
        std::string counts;
        for (const Survivors& step : session.survivors("bath"))
            counts += std::to_string(step.count);
        QCOMPARE(counts, "13321");
        QCOMPARE(flattened(session.matches("buys", 1, 5)), "c1,Ash,twine;c2,Elm,spade");
    }

    void saysWhyAnAnswerWasDropped()
    {
        const Setting setting;
        Session session;
        const Solution solution = session.solve(setting.project(target, rules));
        QCOMPARE(flattened(session.answer("q")), "Ash,Bath");
        const std::vector<DroppedRow> dropped = session.droppedAnswers("q", 10);
        QCOMPARE(dropped.size(), 1U);
        QCOMPARE(flattened({{}, {dropped[0].cells}}), "Elm,_N1");
        QVERIFY(std::ranges::count(session.evidence("q", {"Ash", "Bath"}), nodeWith(solution, "Bath")) == 1);
    }

    void readsTheSourceOnceForAllEdits()
    {
        // The reader reports progress only for a file of some size.
        const std::string document = std::string(Setting::shop) + std::string(300'000, ' ');
        const Setting setting;
        const Project first = setting.project(target, "", document);
        const SchemaCache cache;
        Session session;
        int readings = 0;
        const Monitor monitor{.onProgress = [&](Stage stage, double) { readings += stage == Stage::Reading ? 1 : 0; }};
        const auto solved = [&](const std::string& from) {
            const std::string text = setting.scratch.read("p.esp") + "rule a { from " + from + " to /r/p/n = $n }";
            return compact(session.solve(Project::fromText(text, first.file(), cache), {}, monitor).xml);
        };
        VERIFY_CONTAINS(solved("//name = $n"), "Elm");
        QCOMPARE(readings, 1);
        VERIFY_CONTAINS(solved("/shop/order[2]/item/@price = $n"), "<n>10</n>");
        QCOMPARE(readings, 1);
        setting.scratch.write("shop.xml", "<shop><client id='x'><name>Yew</name></client></shop>");
        VERIFY_CONTAINS(solved("//name = $n"), "Yew");
    }

    void samplesEachRunOfSiblings()
    {
        const Setting setting;
        const Project project = setting.project(target, rules);
        Session session;
        RunOptions options;
        options.sampleSize = 1;
        const Solution sample = session.solve(project, options);
        QCOMPARE(compact(sample.xml), "<r><p><n>Ash</n><t>Bath</t><b>hoe</b></p></r>");
        QVERIFY(sample.summary.isSample);
        const std::vector<SourceNode> sources = session.origins(nodeWith(sample, "hoe"), 1).at(0).sources;
        QCOMPARE(std::ranges::max(sources, {}, &SourceNode::number).number, 11);
        options.sampleSize = 3;
        QVERIFY(!session.solve(project, options).summary.isSample);
    }

    void aBatchGoesOnAfterABadInput()
    {
        const Setting setting;
        const Project project = setting.project(target, "rule a { from //name = $n to /r/p[n = $n, t = $n] }");
        std::vector<BatchItem> items;
        for (int i = 0; i < 20; ++i) {
            const std::string name = std::to_string(i);
            const std::string client = "<client id='c'><name>" + name + "</name></client>";
            items.push_back({setting.scratch.write(name + ".xml", i == 7 ? "<shop>" : "<shop>" + client + "</shop>"),
                             setting.scratch.write(name + ".out", "old")});
        }
        const std::vector<std::optional<Failure>> failures = runBatch(project, items);
        for (std::size_t i = 0; i < items.size(); ++i) {
            const std::string name = std::to_string(i);
            QCOMPARE(failures[i].has_value(), i == 7);
            QCOMPARE(compact(setting.scratch.read(name + ".out")),
                     i == 7 ? "old" : "<r><p><n>" + name + "</n><t>" + name + "</t></p></r>");
        }
    }

    void aBatchKeepsTheFilesThatALaterInputNames()
    {
        const Setting setting;
        const Project project = setting.project(target, "rule a { from //name = $n to /r/p[n = $n, t = $n] }");
        const std::string client = "<shop><client id='c'><name>&who;</name></client></shop>";
        for (const bool isEntity : {true, false}) {
            const ReadLog log;
            const std::string named = isEntity ? "Ash" : "<!ENTITY who 'Ash'>";
            const std::filesystem::path plain = setting.scratch.write("plain.xml", "<shop/>");
            std::vector<BatchItem> items{{plain, setting.scratch.write("named", named)}};
            for (int i = 0; i < 20; ++i)
                items.push_back({plain, setting.scratch.write(std::to_string(i), "old")});
            const std::string doctype = isEntity ? "[<!ENTITY who SYSTEM 'named'>]" : "SYSTEM 'named'";
            items.push_back({setting.scratch.write("last.xml", "<!DOCTYPE shop " + doctype + '>' + client),
                             setting.scratch.write("last.out", "old")});
            const std::vector<std::optional<Failure>> failures =
                runBatch(project, items, {.reading = {.readExternalEntities = isEntity}});
            QVERIFY(failures.front());
            QCOMPARE(setting.scratch.read("named"), named);
            VERIFY_CONTAINS(setting.scratch.read("last.out"), "<n>Ash</n>");
        }
    }
};

ESPALIER_SUITE(SessionTest);
#include "session_test.moc"
