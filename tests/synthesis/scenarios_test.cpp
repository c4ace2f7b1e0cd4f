#include "project/detail/project_state.h"
#include "project/explain.h"
#include "project/kinds.h"
#include "project/session.h"
#include "support/scratch.h"
#include "support/suite.h"
#include "support/xquery_batch.h"
#include "synthesis/gate.h"

#include <QRegularExpression>

using namespace espalier;

namespace {

const char* const valuedLeaves = "<!ELEMENT a EMPTY><!ATTLIST a v CDATA #REQUIRED>"
                                 "<!ELEMENT b EMPTY><!ATTLIST b v CDATA #REQUIRED>";

/// A project over a source of <t x y?> elements, one on each line from line 2 on.
class KindsCase {
public:
    KindsCase(const std::string& schema, const std::string& statements, const std::vector<std::string>& tuples)
        : project([&] {
              const std::string target = schema.starts_with("<xs:") ? "target.xsd" : "target.dtd";
              m_files.write(target, schema.starts_with("<xs:")
                                        ? "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema' xmlns='urn:t' "
                                          "targetNamespace='urn:t' elementFormDefault='qualified'>" +
                                              schema + "</xs:schema>"
                                        : schema);
              m_files.write("source.dtd", "<!ELEMENT s (t*)><!ATTLIST s k CDATA 'one'><!ELEMENT t EMPTY>"
                                          "<!ATTLIST t x CDATA #REQUIRED y CDATA #IMPLIED>");
              std::string source = "<s>\n";
              for (const std::string& tuple : tuples) {
                  const std::size_t comma = tuple.find(',');
                  source += "<t x='" + tuple.substr(0, comma) +
                            (comma == std::string::npos ? "" : "' y='" + tuple.substr(comma + 1)) + "'/>\n";
              }
              m_files.write("source.xml", source + "</s>");
              return Project::fromText("espalier 1\nsource \"source.dtd\" root s\ntarget \"" + target +
                                           "\" root r\ndocument \"source.xml\"\n" + statements,
                                       m_files.path("p.esp"));
          }())
    {
    }

    /// The solution without whitespace between tags and with ' for ", or else the failure.
    [[nodiscard]] std::string result(Solver solver = Solver::Auto) const
    {
        StringSink sink;
        const std::string failure = test::failureOf([&] { run(project, sink, {.solver = solver}); });
        QString xml = QString::fromStdString(sink.content()).section("?>", 1).simplified();
        return failure == "no failure" ? xml.replace("> <", "><").replace('"', '\'').toStdString() : failure;
    }

    [[nodiscard]] std::string answers(std::string_view query) const
    {
        std::string all;
        for (const std::vector<Cell>& row : answer(project, query).rows)
            all += row.front().text + ';';
        return all;
    }

    [[nodiscard]] std::string doubt() const
    {
        const std::optional<Diagnostic> found = checkConsistency(project);
        return found ? describe(*found) : "consistent";
    }

private:
    test::Scratch m_files;

public:
    Project project;
};

std::string ruleTo(const std::string& target)
{
    return "rule main { from /s/t[@x = $x, @y? = $y] to " + target + " }\n";
}

std::string slotsSchema(int count)
{
    return "<xs:element name='r'><xs:complexType><xs:sequence><xs:element name='a' type='xs:int' minOccurs='0' "
           "maxOccurs='" +
           std::to_string(count) + "'/></xs:sequence></xs:complexType></xs:element>";
}

std::vector<std::string> numbersUpTo(int last, int rounds = 1)
{
    std::vector<std::string> all;
    for (int round = 0; round < rounds; ++round) {
        for (int number = 1; number <= last; ++number)
            all.push_back(std::to_string(number) + ',' + std::to_string(round));
    }
    return all;
}

const std::string people = "<!ELEMENT r (p*, old?)><!ELEMENT old (p*)><!ELEMENT p (n, w*)><!ELEMENT n (#PCDATA)>"
                           "<!ELEMENT w (#PCDATA)>";

} // namespace

class SynthesisScenariosTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void piecesStandSideBySideWithPadding()
    {
        const KindsCase given(std::string("<!ELEMENT r (a, b)*>") + valuedLeaves, ruleTo("/r/b[@v = $x] + a/@v = $x"),
                              {"1"});
        QCOMPARE(given.result(), "<r><a v='_N1'/><b v='1'/><a v='1'/><b v='_N2'/></r>");
    }

    void piecesNestInAContextPort()
    {
        const KindsCase given("<!ELEMENT r (a)><!ELEMENT a (a | b)><!ATTLIST a v CDATA #IMPLIED><!ELEMENT b EMPTY>",
                              ruleTo("//a/@v = $x"), {"1", "2"});
        QCOMPARE(given.result(), "<r><a v='1'><a v='2'><a><b/></a></a></a></r>");
    }

    void piecesAreJoinedInATreePort()
    {
        const KindsCase given("<!ELEMENT r (f)><!ELEMENT f ((f, f) | l)><!ELEMENT l (#PCDATA)>", ruleTo("//l = $x"),
                              {"1", "2", "3"});
        QCOMPARE(given.result(),
                 "<r><f><f><f><l>1</l></f><f><f><l>2</l></f><f><l>3</l></f></f></f><f><l>_N1</l></f></f></r>");
    }

    void aLongChainNeedsNoDeepStack()
    {
        const KindsCase given("<!ELEMENT r (a)><!ELEMENT a (a?)><!ATTLIST a v CDATA #IMPLIED>", ruleTo("//a/@v = $x"),
                              numbersUpTo(9000));
        VERIFY_CONTAINS(given.result(), "<a v='9000'><a/></a>");
    }

    void aWiderMarginDecidesWhatStandsAtTheEdgeOfAPort()
    {
        const std::string schema = std::string("<!ELEMENT r (a*, b)>") + valuedLeaves;
        QCOMPARE(KindsCase(schema, ruleTo("/r/a[@v = $x] + b"), {"1,p", "1,q"}).result(),
                 "<r><a v='1'/><b v='_N1'/></r>");
        const std::string failure = KindsCase(schema, ruleTo("/r/a[@v = $x] + b"), {"1", "2"}).result();
        VERIFY_CONTAINS(failure, "exit 3");
        VERIFY_CONTAINS(failure, "no room for rule main with $x = \"2\"");
        VERIFY_CONTAINS(failure, "source.xml:2: note: /r/a/@v is taken by \"1\"");
    }

    void aWrongFirstBranchIsTakenBack()
    {
        const KindsCase given("<!ELEMENT r (a | c)><!ELEMENT a (b)><!ELEMENT c (b*)><!ELEMENT b (#PCDATA)>",
                              ruleTo("/r/*/b = $x"), {"1", "2"});
        QCOMPARE(given.result(), "<r><c><b>1</b><b>2</b></c></r>");
    }

    void nothingOptionalIsAdded()
    {
        const KindsCase given("<!ELEMENT r (c?, d*)><!ELEMENT c (b)><!ELEMENT d (b, e?)><!ELEMENT e EMPTY>"
                              "<!ELEMENT b (#PCDATA)><!ATTLIST b y CDATA #IMPLIED>",
                              ruleTo("//b[@y = $y] = $x"), {"1,p", "2"});
        QCOMPARE(given.result(), "<r><d><b y='p'>1</b></d><d><b>2</b></d></r>");
    }

    void countedPlacesAreSharedOnlyIfTheyRunOut()
    {
        for (const int count : {12, 40}) {
            VERIFY_CONTAINS(KindsCase(slotsSchema(count), ruleTo("/r/a = $x"), numbersUpTo(count, 2)).result(),
                            "<r xmlns='urn:t'><a>1</a><a>2</a><a>3</a>");
            VERIFY_CONTAINS(
                KindsCase(slotsSchema(count), ruleTo("/r/a = $x"), numbersUpTo(count + 1)).result(Solver::Branching),
                "exit 3");
        }
    }

    void equalFiringsTakeFreePlaces()
    {
        const std::string rule = ruleTo("//a = $x");
        QCOMPARE(KindsCase(slotsSchema(4), rule, {"1", "1", "2"}).result(Solver::Kernel),
                 "<r xmlns='urn:t'><a>1</a><a>1</a><a>2</a></r>");
        QCOMPARE(KindsCase(slotsSchema(3), rule, {"1", "1", "1", "2"}).result(Solver::Branching),
                 "<r xmlns='urn:t'><a>1</a><a>2</a><a>1</a></r>");
    }

    void aRecursionHasOneFindingForItsPlaceholders()
    {
        const std::string schema =
            "<!ELEMENT r (a)><!ELEMENT a (a?)><!ATTLIST a v CDATA #IMPLIED c (red | green) #REQUIRED>";
        const KindsCase given(schema, ruleTo("//a/@v = $x"), numbersUpTo(50));
        VERIFY_CONTAINS(given.result(), "exit 5");
        const std::vector<Finding> findings = Session().solve(given.project).summary.findings;
        QCOMPARE(findings.size(), 1U);
        QCOMPARE(findings.front().path, "/r/a/@c");
        QCOMPARE(findings.front().count, 51U);
        VERIFY_CONTAINS(KindsCase(schema, "allow placeholder /r/a\n" + ruleTo("//a/@v = $x"), {"1"}).result(),
                        "c='red'");
    }

    void keysAndNewValuesAreFreshAndNoPlaceholders()
    {
        const std::string start =
            "<xs:element name='r'><xs:complexType><xs:sequence><xs:element name='a' type='xs:int' "
            "maxOccurs='unbounded'/></xs:sequence></xs:complexType>";
        const std::string unique =
            "<xs:unique name='u' xmlns:t='urn:t'><xs:selector xpath='t:a'/><xs:field xpath='.'/></xs:unique>";
        const std::string fresh = "<r xmlns='urn:t'><a>0</a><a>1</a></r>";
        const auto resultOf = [](const std::string& schema, const std::string& target) {
            return KindsCase(schema + "</xs:element>", ruleTo(target), {"p", "q"}).result(Solver::Branching);
        };
        QCOMPARE(resultOf(start + unique, "/r/a"), fresh);
        QCOMPARE(resultOf(start, "/r/a = new f($x)"), fresh);
        VERIFY_CONTAINS(resultOf(start, "/r/a"), "allow placeholder /r/a");
    }

    void theGateNamesWhatKindsCannotTake()
    {
        using synthesis::Claim;
        const KindsCase given(people, ruleTo("/r/p as new f($x)[n = $x,\n w? = $y]"), {});
        const auto refusal = [&project = given.project](Claim claim, const std::function<void(ir::Rule&)>& change) {
            ir::Program mapping = detail::checked(project).mapping();
            change(mapping.rules.front());
            return test::failureOf([&] { admitToKinds(mapping, claim); });
        };
        QCOMPARE(refusal(Claim::Satisfiability, [](ir::Rule&) {}), "no failure");
        VERIFY_CONTAINS(given.result(Solver::Branching), "the identity of p in rule main");
        const std::string negated = refusal(Claim::Satisfiability, [](ir::Rule& rule) {
            rule.to.nodes.back().condition = ir::negation(rule.to.nodes.back().condition.value());
        });
        VERIFY_CONTAINS(negated, "the condition of w in rule main");
        VERIFY_CONTAINS(negated, "p.esp:6:");
        const std::string looped = refusal(Claim::Satisfiability, [](ir::Rule& rule) {
            rule.to.nodes.back().scope = rule.scopes.size();
            rule.scopes.push_back({0});
        });
        VERIFY_CONTAINS(looped, "a loop inside rule main");
    }

    void typesDecideWhereAValueGoes()
    {
        const KindsCase given("<xs:element name='r'><xs:complexType><xs:choice maxOccurs='unbounded'>"
                              "<xs:element name='n' type='xs:int'/><xs:element name='d' type='xs:date'/>"
                              "</xs:choice></xs:complexType></xs:element>",
                              ruleTo("/r/* = $x"), {"2020-01-02", "7"});
        QCOMPARE(given.result(), "<r xmlns='urn:t'><d>2020-01-02</d><n>7</n></r>");
        VERIFY_CONTAINS(given.doubt(), "some valid sources will have no solution");
    }

    void anInequalityTakesAFreeValueOfAnEnumeration()
    {
        const std::string schema = "<!ELEMENT r EMPTY><!ATTLIST r c (red | green) #REQUIRED>";
        const std::string rule = "allow placeholder /r/@c\n" + ruleTo("/r/@c = $z where $z != $x");
        QCOMPARE(KindsCase(schema, rule, {"red", "blue"}).result(), "<r c='green'/>");
        VERIFY_CONTAINS(KindsCase(schema, rule, {"red", "green"}).result(), "exit 3");
    }

    void aNullIsNotSpelledLikeAValueOfTheSource()
    {
        const KindsCase given("<!ELEMENT r (#PCDATA)>", ruleTo("/r = $z where $z != $x"), {"_N1"});
        QCOMPARE(given.result(), "<r>_N2</r>");
        VERIFY_CONTAINS(given.result(Solver::Kernel), "the kernel solver does not apply");
        VERIFY_CONTAINS(given.result(Solver::Chase), "the chase does not apply");
    }

    void tokensGatherInAFixedPlace()
    {
        const KindsCase given("<!ELEMENT r (a)><!ELEMENT a EMPTY><!ATTLIST a v NMTOKENS #REQUIRED>",
                              ruleTo("/r/*/@v has $x"), {"p,1", "q", "p,2"});
        QCOMPARE(given.result(Solver::Branching), "<r><a v='p q'/></r>");
    }

    void anInventedValueIsSharedAndNeverProvesAClash()
    {
        const std::string rule = ruleTo("/r/a[@v = new f($x)] ~ b/@v = new f($x)");
        QCOMPARE(KindsCase(std::string("<!ELEMENT r (a, b)*>") + valuedLeaves, rule, {"1,p", "1,q"}).result(),
                 "<r><a v='_N1'/><b v='_N1'/><a v='_N1'/><b v='_N1'/></r>");
        const KindsCase single(std::string("<!ELEMENT r (a, b)>") + valuedLeaves, rule, {"1", "2"});
        VERIFY_CONTAINS(single.result(Solver::Branching), "exit 4");
        QCOMPARE(single.result(), "<r><a v='_N1'/><b v='_N1'/></r>");
    }

    void keysMergeWhatAnOpenStepMakes()
    {
        const std::string key = "key /r/p (n)\n";
        QCOMPARE(KindsCase(people, key + ruleTo("//p[n = $x, w = $y]"), {"A,1", "A,2"}).result(),
                 "<r><p><n>A</n><w>1</w><w>2</w></p></r>");
        QCOMPARE(KindsCase(people, key + ruleTo("/r/p[n = $x ~ w = $y]"), {"A,1", "A,2"}).result(),
                 "<r><p><n>A</n><w>1</w><w>2</w></p></r>");
    }

    void keysAndOrderTogetherAreNotGuessedAt()
    {
        const KindsCase given(people, "key /r/p (n)\n" + ruleTo("/r/p[n = $x + w = $y]"), {"A,1", "A,2"});
        VERIFY_CONTAINS(given.result(), "exit 4");
        VERIFY_CONTAINS(given.result(), "undecided");
    }

    void aClashAmongOrdinaryRulesIsFoundBesideAGeneralOne()
    {
        const KindsCase given("<!ELEMENT r (p*, w*)><!ELEMENT p (n, w)><!ELEMENT n (#PCDATA)><!ELEMENT w (#PCDATA)>",
                              "key /r/p (n)\nrule other { from /s to //w }\n" + ruleTo("/r/p[n = $x, w = $y]"),
                              {"A,1", "A,2"});
        VERIFY_CONTAINS(given.result(), "exit 3");
    }

    void theBudgetEndsInUndecided()
    {
        // Each choice doubles the kinds, and the condition fails in all of them.
        std::string choices;
        for (int i = 0; i < 7; ++i)
            choices += "(a | b), (b | a), ";
        const KindsCase given("<!ELEMENT r (" + choices + "c, end)><!ELEMENT c (#PCDATA)><!ELEMENT end EMPTY>" +
                                  valuedLeaves,
                              "rule both { from /s to /r[a, b] }" + ruleTo("/r/* = $x where $x = \"3\""), {"1"});
        const std::string failure = given.result();
        VERIFY_CONTAINS(failure, "exit 4");
        VERIFY_CONTAINS(failure, "undecided: the search passed the limit \"kinds\"");
    }

    void certainAnswersDoNotRestOnAChoiceOfPlace()
    {
        const std::string queries = "query now { select $n from /r/p/n = $n }\nquery all { select $n from //n = $n }\n";
        QCOMPARE(KindsCase(people, ruleTo("//p/n = $x") + queries, {"A"}).answers("now"), "");
        QCOMPARE(KindsCase(people, ruleTo("//p/n = $x") + queries, {"A"}).answers("all"), "A;");
        QCOMPARE(KindsCase(people, ruleTo("/r/old//n = $x") + queries, {"A"}).answers("all"), "A;");
        QCOMPARE(KindsCase(people, ruleTo("/r/p[n = $x + w]") + queries, {"A", "B"}).answers("now"), "A;B;");
        QCOMPARE(
            KindsCase(slotsSchema(2), ruleTo("/r/a = $x") + "query all { select $n from /r/a = $n }", numbersUpTo(2, 2))
                .answers("all"),
            "1;2;");
    }

    void theCheckShowsASourceWithoutASolution()
    {
        const std::string single = std::string("<!ELEMENT r (a, b*)>") + valuedLeaves;
        VERIFY_CONTAINS(KindsCase(single, ruleTo("/r/a/@v = $x"), {}).doubt(), "this is one: <s><t x=\"v1\"");
        QCOMPARE(KindsCase(single, ruleTo("/r/*/@v = $x"), {}).doubt(), "consistent");
        QCOMPARE(KindsCase(people, "key /r/p (n)\n" + ruleTo("/r/p[n = $x, w = $y]"), {}).doubt(), "consistent");
        VERIFY_CONTAINS(KindsCase("<!ELEMENT r (p*)><!ELEMENT p EMPTY><!ATTLIST p n CDATA #REQUIRED w CDATA #IMPLIED>",
                                  "key /r/p (@n)\n" + ruleTo("/r/p[@n = $x, @w = $y]"), {})
                            .doubt(),
                        "some valid sources will have no solution");
    }

    void theCheckTakesRulesAsTheyAreDrawn()
    {
        const std::string target = "<!ELEMENT r (p*)><!ELEMENT p EMPTY><!ATTLIST p n CDATA #REQUIRED w CDATA #IMPLIED>";
        const std::string rule = "rule a { from /s as $s to /r[for $t in $s/t return p[@n = ($t/@x), @w = ($t/@y)]] }";
        QCOMPARE(KindsCase(target, rule, {}).doubt(), "consistent");
        VERIFY_CONTAINS(KindsCase(target, "key /r/p (@n)\n" + rule, {}).doubt(), "this is one: <s><t x=\"v1\"");
        const std::string onePlace = "rule a { from /s as $s to /r/p[for $t in $s/t return @n = ($t/@x)] }";
        QVERIFY(KindsCase(target, onePlace, {}).doubt() != "consistent");
    }

    void sourceKindsTakeConstantsFromTheFixedPartOfTheSource()
    {
        const std::string single = std::string("<!ELEMENT r (a, b*)>") + valuedLeaves;
        const KindsCase given(single, "rule main { from /s[@k = $k, t/@x = $x] to /r[a/@v = $k, b/@v = $x] }",
                              {"1", "2"});
        QCOMPARE(given.doubt(), "consistent");
        QCOMPARE(given.result(Solver::SourceKinds), "<r><a v='one'/><b v='1'/><b v='2'/></r>");
        VERIFY_CONTAINS(KindsCase(single, ruleTo("/r/a/@v = $x"), {"1"}).result(Solver::SourceKinds), "does not apply");
    }

    void aSessionExplainsWhatKindsWrote()
    {
        const KindsCase given(std::string("<!ELEMENT r (a, b)*>") + valuedLeaves,
                              ruleTo("/r/*[@v = $x] + b") + "query q { select $v from /r/b/@v = $v }", {"1", "2"});
        Session session;
        const Solution solution = session.solve(given.project);
        const auto node = static_cast<std::size_t>(std::ranges::find(solution.nodes, "2", &SolutionNode::value) -
                                                   solution.nodes.begin());
        QCOMPARE(solution.xml.substr(solution.nodes.at(node).xmlOffset, 8), "<a v=\"2\"");
        const Origin origin = session.origins(node, 5).at(0);
        QCOMPARE(origin.rule, "main");
        QCOMPARE(origin.sources.at(0).where.line, 3);
        QVERIFY(std::ranges::count(session.destinations(origin.sources.front().number), node) == 1);
        QCOMPARE(session.firingCount("main"), 2U);
        QVERIFY(session.answer("q").rows.empty());
    }

    void theXQueryWritesWhatTheEngineDoes()
    {
        const std::string pairs = std::string("<!ELEMENT r (a, b)+>") + valuedLeaves;
        const std::vector<std::pair<std::string, std::string>> mappings{
            {pairs, "/r/a[@v = new f($y)] ~ b/@v = $z, //b/@v = $z"},
            {"<!ELEMENT r (f)><!ELEMENT f ((f, f) | l)><!ELEMENT l (#PCDATA)>", "//l = $x"},
            {"<!ELEMENT r (a)><!ELEMENT a (c | b)><!ELEMENT c (a)><!ELEMENT b EMPTY><!ATTLIST c v CDATA #IMPLIED>",
             "//c/@v = $y"},
            {"<!ELEMENT r (a?)><!ELEMENT a EMPTY><!ATTLIST a v NMTOKENS #IMPLIED>", "/r/*/@v has $x"},
            {"<!ELEMENT r EMPTY><!ATTLIST r c (1 | 2 | 3 | 4) #REQUIRED>", "/r/@c = $z where $z != $x"},
            {slotsSchema(3), "/r/a = $x"},
            {slotsSchema(20), "/r/a = $z where $z != $x"},
        };
        const auto alike = [](const std::string& xml) {
            return QString::fromStdString(xml)
                .replace(QRegularExpression("_N[0-9]+"), "_N")
                .replace('"', '\'')
                .toStdString();
        };
        test::XQueryBatch batch;
        std::vector<std::string> expected;
        for (const auto& [schema, target] : mappings) {
            const KindsCase given(schema, "allow placeholder\n" + ruleTo(target), {"1,&lt;&amp;", "2", "3,q"});
            batch.addOnFile(compileToXQuery(given.project, Solver::Branching), *given.project.document());
            expected.push_back(alike(given.result(Solver::Branching)));
        }
        for (const char* processor : {"Saxon", "BaseX"}) {
            const std::vector<std::string> results = batch.runOn(processor);
            for (std::size_t i = 0; i + 1 < results.size(); ++i)
                QCOMPARE(alike(results[i].substr(results[i].find("<r"))), expected[i]);
            VERIFY_CONTAINS(results.back(), "<a>0</a>");
        }
    }

    void theXQueryChecksKeysAndOrderAgainstEachOther()
    {
        struct Example {
            std::string schema;
            std::string statements;
            std::vector<std::string> tuples;
            std::string expected;
            Solver solver = Solver::Auto;
        };
        const std::string byName = "key /r/p (n)\n";
        const std::string merged = "<r><p><n>A</n><w>1</w><w>2</w></p></r>";
        const std::string pairs = std::string("<!ELEMENT r (a | b)*>") + valuedLeaves;
        const std::string ids = "<!ELEMENT r (a | b)*><!ELEMENT a EMPTY><!ATTLIST a v ID #REQUIRED>"
                                "<!ELEMENT b EMPTY><!ATTLIST b v IDREF #REQUIRED>";
        const std::string depends = "dependency /r/p/w = f(n)\n" + ruleTo("/r/p[n = $x + w = $y]");
        const std::string keyedXsd =
            "<xs:element name='r'><xs:complexType><xs:sequence><xs:element name='a' type='xs:int' "
            "maxOccurs='unbounded'/>"
            "<xs:element name='b' type='xs:int' maxOccurs='unbounded'/></xs:sequence></xs:complexType><xs:unique "
            "name='u' "
            "xmlns:t='urn:t'><xs:selector xpath='t:a'/><xs:field xpath='.'/></xs:unique></xs:element>";
        const std::vector<Example> examples{
            {people, byName + ruleTo("/r/p[n = $x ~ w = $y]"), {"A,1", "A,2"}, merged},
            {people, byName + ruleTo("//p[n = $x ~ w = $y]"), {"A,1", "A", "A,2"}, merged},
            {people, byName + ruleTo("/r/p[n = $x + w = $y]"), {"A,1", "A,2"}, "error undecided"},
            {people, byName + ruleTo("/r[p as $p/n = $x, p as $p/w = $y]"), {"A,1"}, "<r><p><n>A</n><w>1</w></p></r>"},
            {people, byName + ruleTo("/r[p as $p/n = $x, p as $p/w = $y]"), {"A,1", "A,2"}, "error undecided"},
            {people, byName + ruleTo("/r/p[n = $x, w = $y] where $x != $y"), {"A,1", "A,2"}, merged},
            {people, byName + ruleTo("/r/p[n = $x, w = $y] where $x != $y"), {"A,1", "A,A"}, "error undecided"},
            {people, byName + ruleTo("/r/p[n = $x, w = $y]"), {"A,1", "A,2"}, "error undecided", Solver::Branching},
            {people, byName + ruleTo("/r/p/n = $x"), {"A"}, "<r><p><n>A</n></p></r>", Solver::Kernel},
            {pairs,
             "key /r/a (@v)\n" + ruleTo("/r[b[@v = $y] + a/@v = $x]"),
             {"1,p", "2,p"},
             "<r><b v='p'/><a v='1'/><b v='p'/><a v='2'/></r>"},
            {ids,
             ruleTo("/r[b[@v = $y] + a/@v = $x]"),
             {"p,q", "q,p"},
             "<r><b v='q'/><a v='p'/><b v='p'/><a v='q'/></r>"},
            {ids, ruleTo("/r[b[@v = $y] + a/@v = $x]"), {"p,q"}, "error undecided", Solver::Branching},
            {ids, ruleTo("/r[b[@v = $y] + a/@v = $x]"), {"p,p", "p,q", "q,q"}, "error undecided"},
            {people,
             depends,
             {"A,1", "B,1"},
             "<r><p><n>A</n><w>1</w></p><p><n>B</n><w>1</w></p></r>",
             Solver::BruteForce},
            {people, depends, {"A,1", "A,2"}, "error undecided"},
            {keyedXsd, ruleTo("/r[a = $x ~ b = $y]"), {"1,5", "1,6"}, "<a>1</a><b>5</b><b>6</b></r>"},
            {keyedXsd, ruleTo("/r[a = $x + b = $y]"), {"1,5", "2,6"}, "error undecided"},
        };
        test::XQueryBatch batch;
        for (const Example& example : examples) {
            const KindsCase given(example.schema, example.statements, example.tuples);
            batch.addOnFile(compileToXQuery(given.project, example.solver), *given.project.document());
        }
        for (const char* processor : {"Saxon", "BaseX"}) {
            std::vector<std::string> results = batch.runOn(processor);
            for (std::size_t i = 0; i < results.size(); ++i) {
                std::ranges::replace(results[i], '"', '\'');
                QVERIFY2(results[i].find(examples[i].expected) != std::string::npos,
                         (examples[i].statements + results[i]).c_str());
            }
        }
    }

    void theXQueryNestsAnyNumberOfPieces()
    {
        // Deeper than the 32,767 levels that Saxon's trees have.
        constexpr int firings = 33'000;
        const KindsCase deep("<!ELEMENT r (a)><!ELEMENT a (a?, b)><!ATTLIST a v CDATA #IMPLIED><!ELEMENT b EMPTY>",
                             ruleTo("//a/@v = $x"), numbersUpTo(firings));
        const KindsCase two("<!ELEMENT r (a)><!ELEMENT a (a | c)><!ELEMENT c (c?)>"
                            "<!ATTLIST a v ID #IMPLIED><!ATTLIST c v CDATA #IMPLIED>",
                            "key /r/a/a (@v)\n" + ruleTo("//a/@v = $x, //c/@v = $y"), {"p,&lt;?port-1?>", "q,2"});
        test::XQueryBatch batch;
        for (const KindsCase* each : {&deep, &two})
            batch.addOnFile(compileToXQuery(each->project, Solver::Branching), *each->project.document());
        const std::vector<std::string> expected{deep.result(), two.result(Solver::Branching)};
        VERIFY_CONTAINS(expected.front(), "<a v='33000'><a><b/></a><b/></a>");
        for (const char* processor : {"Saxon", "BaseX"}) {
            std::vector<std::string> results = batch.runOn(processor);
            for (std::string& each : results)
                std::ranges::replace(each, '"', '\'');
            QCOMPARE(results.back(), expected.back());
            QVERIFY(results.front() == expected.front());
        }
    }

    void aRedundantRuleBringsNoIdASecondTime()
    {
        const std::string ids = "<!ELEMENT r (a | b)*><!ELEMENT a EMPTY><!ATTLIST a v ID #REQUIRED>"
                                "<!ELEMENT b EMPTY><!ATTLIST b v CDATA #REQUIRED>";
        const std::string rules = "rule lesser { from /s/t/@x = $x to //a/@v = $x }\n"
                                  "rule free { from /s/t to //b/@v = \"1\" }\n" +
                                  ruleTo("/r[a[@v = $x] + b/@v = $y]");
        for (const Solver solver : {Solver::Branching, Solver::Kernel})
            QCOMPARE(KindsCase(ids, rules, {"p,1", "q,2"}).result(solver),
                     "<r><b v='1'/><b v='1'/><a v='p'/><b v='1'/><a v='q'/><b v='2'/></r>");
        const std::string failure = KindsCase(ids, rules, {"p,1", "p,2"}).result();
        VERIFY_CONTAINS(failure, "the ID \"p\" is used twice");
    }

    void theKernelFindsACoverWithFiveConstants()
    {
        std::vector<std::string> edges;
        edges.reserve(500);
        for (int edge = 0; edge < 500; ++edge)
            edges.push_back("v" + std::to_string(edge) + ",hub" + std::to_string(edge % 5));
        const std::string schema =
            "<!ELEMENT r (p, p, p, p, p, e*)><!ELEMENT e (n, n)><!ELEMENT p (#PCDATA)><!ELEMENT n (#PCDATA)>";
        const std::string rule = "rule main { from /s/t[@x = $x, @y = $y] to /r[e[n = $x, n = $y, n = $z], p = $z] }";
        VERIFY_CONTAINS(KindsCase(schema, rule, edges).result(Solver::Kernel),
                        "<r><p>hub0</p><p>hub1</p><p>hub2</p><p>hub3</p><p>hub4</p>");
        edges.emplace_back("one,more");
        VERIFY_CONTAINS(KindsCase(schema, rule, edges).result(Solver::Kernel), "exit 3");
    }

    void thePlanShowsEachRulesPotentialExpression()
    {
        const KindsCase given(std::string("<!ELEMENT r (a, a, b*)>") + valuedLeaves,
                              ruleTo("/r/a[@v = $x] ~ b/@v = $y"), {});
        const std::string plan = printPlan(explainKinds(given.project));
        VERIFY_CONTAINS(plan, "rule main uses ~");
        VERIFY_CONTAINS(plan, "r[a[@v = z1], a[@v = z2], <b*>]");
        VERIFY_CONTAINS(plan, "$x = z1\n    or $x = z2\n");
    }

    void theCheckerRefusesWhatATargetCannotMean()
    {
        const std::string schema = std::string("<!ELEMENT r (a, b)*>") + valuedLeaves;
        VERIFY_CONTAINS(KindsCase(schema, ruleTo("/r/a/@v = $z where $z < $x"), {}).result(), "only = and !=");
        VERIFY_CONTAINS(KindsCase(schema, ruleTo("/r/a/@v = $z where $q != $x"), {}).result(), "$q has no value");
        VERIFY_CONTAINS(KindsCase(schema, ruleTo("/r[a as $n, b/@v = $n]"), {}).result(), "names a node");
        VERIFY_CONTAINS(KindsCase(schema, ruleTo("/r/a as $x"), {}).result(), "belongs to the source");
    }
};

ESPALIER_SUITE(SynthesisScenariosTest);
#include "scenarios_test.moc"
