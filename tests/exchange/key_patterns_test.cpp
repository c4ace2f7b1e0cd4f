#include "exchange/key_formulas.h"
#include "oracle/dice.h"
#include "oracle/seeds.h"
#include "project/explain.h"
#include "project/kinds.h"
#include "project/setting.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::test;

namespace {

std::string declared(const std::string& name, const std::string& children, const std::string& constraints = {},
                     const std::string& dependency = {})
{
    std::string text = "<xs:element name='" + name + "'>";
    if (!dependency.empty())
        text += "<xs:annotation><xs:appinfo>" + dependency + "</xs:appinfo></xs:annotation>";
    text += "<xs:complexType><xs:sequence>";
    for (const QString& child : QString::fromStdString(children).split(' ')) {
        const std::string bare = child.left(1).toStdString();
        text += child.endsWith('*') && bare != "R" ? "<xs:element ref='" + bare
                                                   : "<xs:element type='xs:string' name='" + bare;
        text += child.endsWith('*')   ? "' minOccurs='0' maxOccurs='unbounded'/>"
                : child.endsWith('?') ? "' minOccurs='0'/>"
                                      : "'/>";
    }
    return text + "</xs:sequence></xs:complexType>\n" + constraints + "</xs:element>\n";
}

std::string keyOn(const std::string& name, const std::string& selector, const std::string& field)
{
    return "<xs:key name='" + name + "'><xs:selector xpath='" + selector + "'/><xs:field xpath='" + field +
           "'/></xs:key>";
}

std::string valdepOf(const std::string& target, const std::string& function, const std::string& source)
{
    return "<valdep><target name='" + target + "'/><function name='" + function + "'/><source xpath='" + source +
           "'/></valdep>";
}

/// Papers with their titles and authors, of whom one name has one university.
const std::string byPaper = declared("S", "P*", keyOn("papers", "P", "T")) +
                            declared("P", "T A*", keyOn("authors", "A", "N")) +
                            declared("A", "N U?", "", valdepOf("U", "works", "N"));

std::string authorsWithPapers(bool hasKeys, bool hasDependencies, const std::string& year = "Y")
{
    return declared("r", "A*", hasKeys ? keyOn("authors", "A", "N") : "") +
           declared("A", "N U? P*", hasKeys ? keyOn("papers", "P", "T") : "",
                    hasDependencies ? valdepOf("U", "fu", "N") : "") +
           declared("P", "T " + year, "", hasDependencies ? valdepOf("Y", "fy", "T") : "");
}

const std::string authorsBesidePapers =
    declared("r", "A* P*",
             keyOn("authors", "A", "N") + keyOn("papers", "P", "T") +
                 "<xs:keyref name='wrote' refer='papers'><xs:selector xpath='A/R'/><xs:field xpath='.'/></xs:keyref>") +
    declared("A", "N U? R*") + declared("P", "T Y");

/// With `isComplete`, each author has a university.
std::string randomPapers(oracle::Dice& dice, bool isComplete)
{
    std::string text = "<S>";
    std::vector<int> titles{1, 2, 3, 4};
    dice.shuffle(titles);
    titles.resize(1 + dice.below(4));
    for (const int title : titles) {
        text += "<P><T>t" + std::to_string(title) + "</T>";
        std::vector<int> authors{1, 2, 3};
        dice.shuffle(authors);
        authors.resize(1 + dice.below(3));
        for (const int author : authors)
            text += "<A><N>a" + std::to_string(author) + "</N>" +
                    (isComplete || dice.percent(60) ? "<U>u" + std::to_string(author / 2) + "</U></A>" : "</A>");
        text += "</P>";
    }
    return text + "</S>";
}

/// The formulas under each heading that starts so.
std::vector<std::string> formulasUnder(const std::string& heading, const std::string& listing)
{
    std::vector<std::string> formulas;
    for (const QString& paragraph : QString::fromStdString(listing).split("\n\n")) {
        if (paragraph.startsWith(heading.c_str()))
            formulas.push_back(paragraph.section('\n', 1).toStdString());
    }
    return formulas;
}

} // namespace

/// The paper on keys and value dependencies.
class KeyPatternsTest : public QObject {
    Q_OBJECT

    static constexpr auto regrouping =
        "rule a { from /S[P[T = $t, A[N = $n, U? = $u]]] to /r/A[N = $n, U = $u, P[T = $t]] }\n";

    [[nodiscard]] Project projectOf(const std::string& source, const std::string& target, const std::string& statements,
                                    const std::string& document = "<S/>") const
    {
        for (const auto& [file, inside] : {std::pair("s.xsd", source), std::pair("t.xsd", target)})
            m_scratch.write(file, "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'>" + inside + "</xs:schema>");
        m_scratch.write("s.xml", document);
        return Project::open(m_scratch.write(
            "p.esp",
            "espalier 1\nsource \"s.xsd\" root S\ntarget \"t.xsd\" root r\ndocument \"s.xml\"\n" + statements));
    }

    static std::string problemsOf(const Project& project)
    {
        std::string all;
        for (const Diagnostic& each : project.diagnostics())
            all += describe(each) + '\n';
        return all;
    }

    Scratch m_scratch;

private slots:
    void areDerivedForTheSourceToo()
    {
        const std::string listing = explainKeys(projectOf(byPaper, authorsWithPapers(true, true), regrouping));
        VERIFY_CONTAINS(listing, "key (/S/P, (A, (N)))");
        QCOMPARE(formulasUnder("Automapping of the source", listing).at(0),
                 "    /S[P[T = $t, A[N = $n, U = $u]]]\n  ∧ $u = works($n)\n  ⇒ /S/P[T = $t]\n  ∧ /S/P[T = $t]/T[$t]\n"
                 "  ∧ /S/P[T = $t]/A[N = $n]\n  ∧ /S/P[T = $t]/A[N = $n]/N[$n]\n  ∧ /S/P[T = $t]/A[N = $n]/U[$u]");
    }

    void anAutomappingGivesItsDocumentBack()
    {
        const std::string listing = explainKeys(projectOf(byPaper, authorsWithPapers(true, true), regrouping));
        for (const unsigned seed : oracle::seeds(30)) {
            oracle::Dice dice(seed);
            const oracle::Node source = oracle::parseXml(randomPapers(dice, true));
            QCOMPARE(
                shapeOf(evaluateKeyFormulas(formulasUnder("Automapping of the source", listing), source, true).value()),
                shapeOf(source));
        }
    }

    void tMappingsGiveTheRunsResult()
    {
        const std::string both = "from /S[P[T = $t, A[N = $n, U = $u]]] to /r/";
        const std::vector<std::string> nested{regrouping,
                                              "rule b { " + both + "A[N = $n, P[T = $t, Y = $y]] }\n",
                                              "rule c { " + both + "A[N = $n, U = $u] }\n",
                                              "rule d { " + both + "A[N = $u, P[T = $n], P[T = $t]] }\n",
                                              "rule e { " + both + "A[N = $n, P[T = $t, Y = $u]] }\n",
                                              "rule f { " + both + "A[N = $n, U = $x, P[T = $t, Y = $x]] }\n"};
        const std::vector<std::string> flat{"rule a { " + both + "A[N = $n, R = $t] }\n",
                                            "rule b { " + both + "A[N = $n, U = $u, R = $t] }\n",
                                            "rule c { " + both + "A[N = $u, U = $t] }\n"};
        int solved = 0;
        int clashes = 0;
        for (const unsigned seed : oracle::seeds(120)) {
            oracle::Dice dice(seed);
            const bool isFlat = seed % 4 == 0;
            std::vector<std::string> rules = isFlat ? flat : nested;
            dice.shuffle(rules);
            const bool hasKeys = dice.percent(70);
            const bool hasDependencies = dice.percent(70);
            const std::string target = isFlat
                                           ? authorsBesidePapers
                                           : authorsWithPapers(hasKeys, hasDependencies, dice.percent(50) ? "Y" : "Y?");
            const std::string document = randomPapers(dice, false);
            const Project project = projectOf(byPaper, target, rules[0] + (dice.percent(50) ? rules[1] : ""), document);
            const std::string listing = explainKeys(project);
            StringSink sink;
            const std::string failure = failureOf([&] { run(project, sink); });
            const std::vector<std::string> mappings = formulasUnder("t-mapping", listing);
            const oracle::Node source = oracle::parseXml(document);
            if (failure == "no failure" && oracle::parseXml(sink.content()).children.empty())
                continue;
            const std::optional<oracle::Node> expected = evaluateKeyFormulas(mappings, source);
            const std::string actual =
                failure == "no failure" ? shapeOf(oracle::parseXml(sink.content())) : failure.substr(0, 6);
            const std::string wanted = expected ? shapeOf(*expected) : "exit 3";
            QVERIFY2(actual == wanted, ("seed " + std::to_string(seed) + '\n' + actual + '\n' + wanted + '\n' +
                                        document + '\n' + mappings.front())
                                           .c_str());
            ++(expected ? solved : clashes);
        }
        QVERIFY(oracle::seeds(120).size() < 120 || (solved > 60 && clashes > 5));
    }

    void aKeyThatSelectsItselfIsReportedAtItsLine()
    {
        const std::string target =
            declared("r", "A*") + declared("A", "N U? P*", keyOn("authors", ".", "N")) + declared("P", "T Y?");
        const Project project = projectOf(byPaper, target, regrouping);
        VERIFY_CONTAINS(problemsOf(project), "t.xsd:4");
        VERIFY_CONTAINS(problemsOf(project), "warning: the key authors tells no two A apart");
        VERIFY_CONTAINS(problemsOf(project),
                        "on r with the selector \"A\", or give the project the line: key /r/A (N)\n");
        VERIFY_CONTAINS(explainKeys(project), "Constraints of the target, as (scope, (nodes, (fields)))\n  none\n");
        QCOMPARE(problemsOf(projectOf(byPaper, target, std::string("key /r/A (N)\n") + regrouping)), "");

        const std::string source =
            declared("S", "P*") + declared("P", "T A*", keyOn("papers", ".", "T")) + declared("A", "N U?");
        VERIFY_CONTAINS(problemsOf(projectOf(source, authorsWithPapers(true, true), regrouping)),
                        "declare it on S with the selector \"P\"\n");
    }

    void aSourceIsHeldToItsDependencies()
    {
        const auto papers = [](const std::string& second) {
            return "<S><P><T>t1</T><A><N>a</N><U>u1</U></A></P>\n<P><T>t2</T><A><N>a</N>" + second + "</A></P></S>";
        };
        const std::string target = authorsWithPapers(false, false, "Y?");
        for (const char* agreeing : {"", "<U>u1</U>", "<U>u<!-- -->1</U>"})
            VERIFY_CONTAINS(outcomeOf(projectOf(byPaper, target, regrouping, papers(agreeing))), "<T>t2</T>");
        const Project project = projectOf(byPaper, target, regrouping, papers("<U>u2</U>"));
        VERIFY_CONTAINS(outcomeOf(project), "exit 1");
        VERIFY_CONTAINS(
            outcomeOf(project),
            R"(s.xml:2: error: U is "u2" here, but the value dependency works already has "u1" for "a", on line 1)");
        VERIFY_CONTAINS(outcomeOf(project, {.reading = {.lenient = true}}), "<U>u2</U>");
    }

    void dependenciesCompareByTypeAndShareTheirFunction()
    {
        const auto rated = [](const std::string& name) {
            return "<xs:element name='" + name + "' maxOccurs='9'><xs:annotation><xs:appinfo>" +
                   valdepOf("@rate", "tax", "@code") +
                   "</xs:appinfo></xs:annotation><xs:complexType><xs:attribute name='code' type='xs:int'/>"
                   "<xs:attribute name='rate' type='xs:decimal' default='7'/></xs:complexType></xs:element>";
        };
        const std::string source = "<xs:element name='S'><xs:complexType><xs:sequence>" + rated("a") + rated("b") +
                                   "</xs:sequence></xs:complexType></xs:element>";
        const auto outcome = [&](const char* document) {
            return outcomeOf(projectOf(source, authorsWithPapers(false, false), "rule a { from /S to /r }", document));
        };
        QCOMPARE(outcome("<S><a code='1' rate='7.0'/><a rate='1'/><a rate='2'/><b code='01'/></S>"), "<r/>");
        VERIFY_CONTAINS(outcome("<S><a code='1' rate='19'/><b code='01'/></S>"), "already has \"19\"");
    }

    void theCheckOffersNoSourceThatBreaksThem()
    {
        const std::string free = declared("S", "P*") + declared("P", "T A*") + declared("A", "N U?");
        const std::string bound =
            declared("S", "P*") + declared("P", "T A*") + declared("A", "N U?", "", valdepOf("U", "works", "N"));
        const std::string target = authorsWithPapers(true, true, "Y?");
        const auto verdict = [&](const std::string& source, const std::string& rule) {
            const std::optional<Diagnostic> doubt = checkConsistency(projectOf(source, target, rule));
            return doubt ? doubt->code : "";
        };
        QCOMPARE(verdict(free, regrouping), "not-absolutely-consistent");
        QVERIFY(verdict(bound, regrouping) != "not-absolutely-consistent");
        QCOMPARE(verdict(bound, "rule a { from /S/P[T = $t, A[N = $n, U = $u]] to /r/A[N = $u, U = $n, P/T = $t] }"),
                 "not-absolutely-consistent");
    }
};

ESPALIER_SUITE(KeyPatternsTest);
#include "key_patterns_test.moc"
