#include "backend/xquery/mapping_query.h"
#include "project/detail/project_state.h"
#include "project/explain.h"
#include "project/run.h"
#include "support/suite.h"
#include "support/xquery_batch.h"

#include <QRegularExpression>

using namespace espalier;

namespace {

/// Statements over ledger.xsd, and what each way to run them must give.
struct Expectation {
    std::string statements;
    std::string outcome;
    bool suitsKinds = true;
};

/// Without prefixes' declarations, indentation and the numbers of nulls. Of an error, just its code.
std::string gistOf(const std::string& result)
{
    QString text = QString::fromStdString(result);
    if (text.startsWith("error "))
        return text.section(' ', 0, 1).toStdString();
    return text.remove(QRegularExpression(R"(<\?.*?\?>| xmlns:\w+="[^"]*"|(?<=>)\s+(?=<)|\n)"))
        .replace(QRegularExpression("_N[0-9]+"), "_N")
        .replace('"', '\'')
        .toStdString();
}

std::string outcomeOfRun(const Project& project, Solver solver)
{
    try {
        StringSink sink;
        run(project, sink, {.solver = solver});
        return gistOf(sink.content());
    } catch (const Failure& failure) {
        return "error " + failure.diagnostics().front().code;
    }
}

Project projectWith(const std::string& statements)
{
    return Project::fromText("espalier 1\nsource \"ledger.xsd\" root s\ntarget \"ledger.xsd\" root r\n"
                             "document \"ledger.xml\"\n" +
                                 statements,
                             ESPALIER_SOURCE_DIR "/tests/compile/cases/ledger.esp");
}

std::string items(std::initializer_list<const char*> texts)
{
    std::string xml = "<r>";
    for (const char* text : texts)
        xml += "<v>" + std::string(text) + "</v>";
    return xml + "</r>";
}

std::vector<Expectation> firingCases()
{
    return {
        {"rule a { from /s/t/@name = $x to /r/v = $x }", items({"nut", "nut", "bolt"})},
        {"rule a { from distinct /s/t/@name = $x to /r/v = $x }", items({"nut", "bolt"})},
        {"rule a { from /s/t[tag = \"a\"] to /r/v = \"x\" }", items({"x", "x"})},
        {"rule a { from /s[t] to /r/v = \"x\" }", items({"x"})},
        {"rule a { from /s/t/@codes has $x to /r/v = $x }", items({"1", "01", "1", "2"})},
        {"rule a { from /s/t/@codes has \"1\" to /r/v = \"x\" }", items({"x"})},
        {"rule a { from //*//tag = $x to /r/v = $x }", items({"a", "a", "a", "b"})},
        {"rule a { from //*//@unit = $x to /r/v = $x }", items({"each", "each", "kg"})},
        {"rule a { from //*//@codes has $x to /r/v = $x }", items({"1", "01", "1", "2"})},
        {"rule a { from /s/t[@name = $x, tag? = $y] to /r/v = $x }", items({"nut", "nut", "nut", "nut", "bolt"})},
        {"rule a { from /s/t[tag = concat($y, \"\"), @first = $y] to /r/v = $y }", items({"a", "b"})},
    };
}

std::vector<Expectation> typeCases()
{
    return {
        {"rule a { from distinct /s/t/@rate = $x to /r/v = $x }", items({"19.0", "7"})},
        {"rule a { from distinct /s/t/@codes has $x to /r/v = $x }", items({"1", "2"})},
        {"rule a { from /s/t/@rate = $x where $x > \"9\" to /r/v = $x }", items({"19.0", "19"})},
        {"rule a { from /s[t/@rate = $x, u[@rate = $x, @name = $n]] to /r/v = $n }", items({"full", "full"})},
        {"rule a { from /s/t[@rate = $x, @at = $at] where $at >= \"2026-01-01\" to /r/v = $x }", items({"19.0", "7"})},
        {"key /r/p (@n) rule a { from /s/t/@rate = $x to /r/p/@n = $x }", "<r><p n='19.0'/><p n='7'/></r>", false},
        {"dependency /r/p/@m = f(@unit) rule a { from /s to /r[p/@m = \"1\", p] }", "<r><p m='1'/><p m='1'/></r>",
         false},
        {"dependency /r/p/@m = f(@n) rule a { from /s to /r[p[@n = \"7\", @m = \"1\"], p[@n = \"07\", @m = \"1.0\"]] }",
         "<r><p n='7' m='1'/><p n='07' m='1.0'/></r>", false},
    };
}

std::vector<Expectation> findingCases()
{
    const auto computing = [](const std::string& formula) {
        return "rule a { from /s/t/@amount = $x let $y = " + formula + " to /r/v = $y }";
    };
    const std::string dated = "rule a { from /s/t[1] to /r/dated }";
    return {
        {computing("$x + 1"), "error unconverted"},
        {computing("1 div (string-length($x) - 1)"), "error unconverted"},
        {computing("coalesce($x + 1, \"?\")"), items({"6", "?", "8"})},
        {computing("if(contains($x, \",\"), 0, $x + 1)"), items({"6", "0", "8"})},
        {"allow unconverted /s/t/@amount " + computing("$x + 1"), items({"6", "8"})},
        {"allow unconverted /s/u " + computing("$x + 1"), "error unconverted"},
        {dated, "error placeholder"},
        {"allow placeholder /r/v " + dated, "error placeholder"},
        {"allow placeholder /r/dated " + dated, "<r><dated on='2000-01-01'/></r>"},
        {"key /r/dated (@on) " + dated, "<r><dated on='2000-01-01'/></r>"},
        {"rule a { from /s/t[3, @day? = $d] to /r/dated/@on = $d }", "<r><dated on='2026-03-01'/></r>"},
        {"rule a { from /s/t[@day? = $d] to /r/dated/@on = $d }", "error placeholder"},
        {"rule a { from /s/t[1] to /r/last }", "error placeholder"},
        {"rule a { from /s/t[1] to /r/dated/@on = new day() }", "<r><dated on='2000-01-01'/></r>", false},
    };
}

std::vector<Expectation> nilCases()
{
    const std::string nil = " xsi:nil='true'/>";
    return {
        {"rule a { from /s to /r/order }", "<r><order><due" + nil + "<note>_N</note></order></r>"},
        {"rule a { from /s/t[@rate = \"19\", @day? = $d, @first? = $n] where $n = \"a\" "
         "to /r/order[due = $d, note = $d] }",
         "<r><order><due" + nil + "<note" + nil + "</order></r>"},
        {"rule a { from /s to /r/order[due = $z, note = $z] }", "error placeholder"},
        {"rule a { from /s to /r/end = $z }", "<r><end" + nil + "</r>"},
    };
}

std::vector<Expectation> roomCases()
{
    return {
        {"rule a { from /s/t/@name = $x to /r/three = $x }",
         "<r><three>nut</three><three>nut</three><three>bolt</three></r>"},
        {"rule a { from /s/t/@name = $x to /r[two = $x, v = $x] }",
         "<r><v>nut</v><v>nut</v><v>bolt</v><two>nut</two><two>bolt</two></r>"},
        {"key /r/p (@n) rule a { from /s/t/@name = $x to /r[two = $x, v = $x] }",
         "<r><v>nut</v><v>nut</v><v>bolt</v><two>nut</two><two>bolt</two></r>"},
        {"rule a { from /s/t/@name = $x, /s/t, /s/t to /r/twenty = $x }",
         "<r><twenty>nut</twenty><twenty>bolt</twenty></r>"},
    };
}

/// Each way to run the cases that does not give what is expected.
std::string departuresFrom(const std::vector<Expectation>& cases)
{
    std::string report;
    const auto check = [&](const Expectation& each, const std::string& way, const std::string& outcome) {
        if (outcome != each.outcome)
            report += '\n' + each.statements + "\n  " + way + ": " + outcome;
    };
    test::XQueryBatch batch;
    std::vector<std::pair<const Expectation*, std::string>> jobs;
    for (const Expectation& each : cases) {
        const Project project = projectWith(each.statements);
        const auto addQuery = [&](const std::string& way, const std::string& query) {
            batch.addOnFile(query, *project.document());
            jobs.emplace_back(&each, way);
        };
        check(each, "run", outcomeOfRun(project, Solver::Auto));
        addQuery("query", compileToXQuery(project));
        addQuery("query by the chase",
                 mappingAsXQuery(detail::checked(project).mapping(), "test", backend::xq::Method::Chase));
        if (each.suitsKinds) {
            check(each, "run by kinds", outcomeOfRun(project, Solver::Branching));
            addQuery("query by kinds", compileToXQuery(project, Solver::Branching));
        }
    }
    for (const char* processor : {"Saxon", "BaseX"}) {
        const std::vector<std::string> results = batch.runOn(processor);
        for (std::size_t i = 0; i < jobs.size(); ++i)
            check(*jobs[i].first, jobs[i].second + " on " + processor, gistOf(results[i]));
    }
    std::fputs(report.c_str(), stdout);
    return report;
}

} // namespace

/// Runs and queries alike, by grouping, by the chase and by kinds.
class CompiledDefaultsTest : public QObject {
    Q_OBJECT

private slots:
    void aRuleFiresOnceForEachNode() { QCOMPARE(departuresFrom(firingCases()), std::string()); }
    void valuesGoByTheirTypes() { QCOMPARE(departuresFrom(typeCases()), std::string()); }
    void aFindingStopsUnlessItIsAllowed() { QCOMPARE(departuresFrom(findingCases()), std::string()); }
    void aLoneNullOfANillableElementIsNil() { QCOMPARE(departuresFrom(nilCases()), std::string()); }
    void equalFiringsShareNodesOnlyWithoutRoom() { QCOMPARE(departuresFrom(roomCases()), std::string()); }

    void kindsCheckAKeyByItsType()
    {
        const Project project = projectWith("key /r/p (@n) rule a { from /s/t/@rate = $x to /r/p/@n = $x }");
        QCOMPARE(outcomeOfRun(project, Solver::Branching), "error undecided");
        test::XQueryBatch batch;
        batch.addOnFile(compileToXQuery(project, Solver::Branching), *project.document());
        QCOMPARE(gistOf(batch.runOn("Saxon").at(0)), "error undecided");
    }

    void anErrorNamesTheValueAndTheAllowance()
    {
        const Project project = projectWith("rule a { from /s/t/@amount = $x where $x > 1 to /r/dated }");
        const std::array allowed{Allowance{Finding::Kind::Unconverted}, Allowance{Finding::Kind::Placeholder}};
        test::XQueryBatch batch;
        for (std::size_t count = 0; count <= allowed.size(); ++count)
            batch.addOnFile(compileToXQuery(project, Solver::Auto, {}, std::span(allowed).first(count)),
                            *project.document());
        const std::vector<std::string> results = batch.runOn("Saxon");
        VERIFY_CONTAINS(results[0], "\"2,5\" is used as a number");
        VERIFY_CONTAINS(results[0], "allow unconverted /s/t/@amount");
        VERIFY_CONTAINS(results[1], "allow placeholder /r/dated/@on");
        VERIFY_CONTAINS(results[2], "<dated on=");
    }
};

ESPALIER_SUITE(CompiledDefaultsTest);
#include "defaults_test.moc"
