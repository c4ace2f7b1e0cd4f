#include "exchange/examples.h"
#include "project/explain.h"
#include "project/setting.h"
#include "support/suite.h"

#include <set>
#include <thread>

using namespace espalier;
using namespace espalier::test;

class RunsTest : public QObject {
    Q_OBJECT

    static constexpr auto pairs =
        R"(<!ELEMENT r (p*)> <!ELEMENT p (n, t)> <!ELEMENT n (#PCDATA)> <!ELEMENT t (#PCDATA)>)";
    static constexpr auto dated = R"(<xs:element name="r"><xs:complexType><xs:sequence>
        <xs:element name="d" type="xs:date" maxOccurs="unbounded"/></xs:sequence></xs:complexType></xs:element>)";

    static Diagnostics warningsOf(const Project& project)
    {
        Diagnostics all;
        outcomeOf(project, {}, {.onDiagnostic = [&](const Diagnostic& each) { all.push_back(each); }});
        return all;
    }

private slots:
    void givesTheWorkedExamples()
    {
        for (const Example& example : workedExamples()) {
            const Setting setting;
            const Project project = setting.project(example.target, example.statements, example.document);
            QCOMPARE(example.name + ": " + (example.isQuery() ? answersOf(project, "q") : outcomeOf(project)),
                     example.name + ": " + example.expected);
        }
    }

    void saysWhichValuesClashAndWhereTheyAreFrom()
    {
        const Setting setting;
        const std::string message = outcomeOf(setting.project(
            pairs, "key /r/p (n)\nrule towns { from /shop/client[name = $n, town = $t] to /r/p[n = $n, t = $t] }"));
        for (const char* part : {"exit 3", "/r/p/t", "\"Bath\"", "\"York\"", "towns", "shop.xml:2", "shop.xml:4"})
            VERIFY_CONTAINS(message, part);
    }

    void saysWhichIdentityMergedTwoValues()
    {
        const Setting setting;
        const std::string message = outcomeOf(
            setting.project(pairs, "rule a { from //client[name = $n, town = $t] to /r/p as new f($n)[t = $t] }"));
        for (const char* part : {"exit 3", "\"Bath\"", "\"York\"", "the identity of p"})
            VERIFY_CONTAINS(message, part);
    }

    void aDanglingReferenceProvesNothingWhileItsNodeHasAPlace()
    {
        const auto outcomeWith = [](const std::string& model) {
            const Setting setting;
            return outcomeOf(setting.project("<!ELEMENT r " + model +
                                                 "> <!ELEMENT a EMPTY> <!ATTLIST a to IDREF #REQUIRED>"
                                                 "<!ELEMENT b EMPTY> <!ATTLIST b id ID #REQUIRED> <!ELEMENT c (b)>",
                                             "rule a { from //order/@client = $c to /r/a/@to = $c }"));
        };
        VERIFY_CONTAINS(outcomeWith("(a*)"), "exit 3");
        VERIFY_CONTAINS(outcomeWith("(a*, b*, c*)"), "exit 4");
    }

    void aKeyThatTwoInnerScopesHaveServesNoReference()
    {
        const auto outcomeWith = [](const std::string& keys) {
            constexpr auto nested =
                "<xs:element name='r'><xs:complexType><xs:choice minOccurs='0' maxOccurs='unbounded'>"
                "<xs:element name='k' type='xs:string'/><xs:element name='to' type='xs:string'/><xs:element ref='r'/>"
                "</xs:choice></xs:complexType><xs:key name='K'><xs:selector xpath='k'/><xs:field xpath='.'/></xs:key>"
                "<xs:keyref name='R' refer='K'><xs:selector xpath='to'/><xs:field xpath='.'/></xs:keyref></xs:element>";
            const Setting setting;
            return outcomeOf(
                setting.project(nested, "rule a { from /shop/client[1]/@id = $i to /r[to = $i, " + keys + "] }"));
        };
        QCOMPARE(outcomeWith("r/k = $i"), "<r><to>c1</to><r><k>c1</k></r></r>");
        VERIFY_CONTAINS(outcomeWith("k = $i, r/k = $i, r/k = $i"), "<r><to>c1</to><k>c1</k>");
        VERIFY_CONTAINS(outcomeWith("r/k = $i, r/k = $i"), "exit 4");
        VERIFY_CONTAINS(outcomeWith("r/k = $i, r/k = $i"), "several inner scopes");
    }

    void referencesThatPassAValueRoundAreSettledWithoutAGuess()
    {
        constexpr auto mutual =
            "<xs:element name='r'><xs:complexType><xs:sequence><xs:element name='e' "
            "maxOccurs='unbounded'><xs:complexType>"
            "<xs:sequence><xs:element name='k' type='xs:string'/></xs:sequence></xs:complexType></xs:element>"
            "<xs:element name='o' type='xs:string' minOccurs='0' maxOccurs='unbounded'/></xs:sequence></xs:complexType>"
            "<xs:key name='K'><xs:selector xpath='e/k'/><xs:field xpath='.'/></xs:key>"
            "<xs:key name='O'><xs:selector xpath='o'/><xs:field xpath='.'/></xs:key>"
            "<xs:keyref name='KO' refer='O'><xs:selector xpath='e/k'/><xs:field xpath='.'/></xs:keyref>"
            "<xs:keyref name='OK' refer='K'><xs:selector xpath='o'/><xs:field xpath='.'/></xs:keyref></xs:element>";
        const Setting setting;
        QCOMPARE(outcomeOf(setting.project(mutual, "rule a { from //town to /r/e }")),
                 "<r><e><k>_N1</k></e><e><k>_N2</k></e><o>_N1</o><o>_N2</o></r>");
    }

    void anUnconvertedValueIsAllowedByItsOwnPath()
    {
        const auto outcomeWith = [](const std::string& allowance) {
            const Setting setting;
            return outcomeOf(
                setting.project(pairs, allowance + "\nrule a { from /shop/client/* = $v where $v > 1 to /r/p }"));
        };
        VERIFY_CONTAINS(outcomeWith("allow unconverted /shop/client/name"), "allow unconverted /shop/client/town");
        QCOMPARE(outcomeWith("allow unconverted /shop/client/name\nallow unconverted /shop/client/town"), "<r/>");
    }

    void anEmptyElementHasItsDefault()
    {
        const Scratch scratch;
        scratch.write("s.xsd",
                      "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'><xs:element name='r'><xs:complexType>"
                      "<xs:sequence><xs:element name='n' type='xs:string' default='none' maxOccurs='unbounded'/>"
                      "</xs:sequence></xs:complexType></xs:element></xs:schema>");
        scratch.write("s.xml", "<r><n/><n>own</n></r>");
        QCOMPARE(outcomeOf(Project::open(
                     scratch.write("p.esp", "espalier 1\nsource \"s.xsd\"\ntarget \"s.xsd\"\ndocument \"s.xml\"\n"
                                            "rule a { from /r/n = $n to /r/n = $n }"))),
                 "<r><n>none</n><n>own</n></r>");
    }

    void showsOneRuleBesideRulesThatNeedKinds()
    {
        const Setting setting;
        const Project project = setting.project(pairs, "rule plain { from //name = $n to /r/p/n = $n }\n"
                                                       "rule open { from //town = $t to /r/p[t = $t] + p }");
        VERIFY_CONTAINS(explainTgds(project, "plain"), "n: n)");
        VERIFY_CONTAINS(compileToSql(project, "open"), "What + leaves open");
        VERIFY_CONTAINS(failureOf([&] { compileToSql(project); }), "the chase does not apply");
    }

    void aConditionOnTheTargetComparesByType()
    {
        const Setting setting;
        const auto outcomeWith = [&](const std::string& sign) {
            return outcomeOf(setting.project(
                pairs, "rule a { from //part[2]/rate = $r to /r/p/n = $r where $r " + sign + " 19 }", Setting::stock));
        };
        VERIFY_CONTAINS(outcomeWith("="), "<n>19.0</n>");
        VERIFY_CONTAINS(outcomeWith("!="), "exit 3");
    }

    void theGuessedTypesOfASampleMakeNoTwoKeysOne()
    {
        const Setting setting;
        setting.scratch.write("sample.xml", "<s><v>1.1</v><v>1.10</v><v>10.5</v><v>9.5</v></s>");
        const auto project = setting.scratch.write("sample.esp", R"(espalier 1 source "sample.xml" target "sample.xml"
            rule a { from distinct /s/v = $v where $v < "10" to /s/v = $v })");
        QCOMPARE(outcomeOf(Project::open(project)), "<s><v>1.1</v><v>1.10</v><v>9.5</v></s>");
    }

    void refusesAConstantThatItsTypeRejects()
    {
        const Setting setting;
        const std::string message = outcomeOf(setting.project(dated, "rule a { from //town = $t to /r/d = $t }"));
        for (const char* part : {"exit 3", "/r/d", "\"Bath\"", "date", "shop.xml:2"})
            VERIFY_CONTAINS(message, part);
    }

    void writesALongSolutionOnTheCallersThread()
    {
        struct Watching : OneWaySink {
            std::set<std::thread::id> threads;
            void write(std::string_view bytes) override
            {
                threads.insert(std::this_thread::get_id());
                OneWaySink::write(bytes);
            }
        } sink;
        std::string items;
        std::string dates;
        for (int year = 1000; year < 9999; ++year) {
            items += "<item price='1'>" + std::to_string(year) + "-01-01</item>";
            dates += "<d>" + std::to_string(year) + "-01-01</d>";
        }
        const Setting setting;
        const auto projectFor = [&](const std::string& content) {
            return setting.project(dated, "rule a { from //item = $d to /r/d = $d }",
                                   "<shop><client id='c'><name/></client><order client='c'>" + content +
                                       "</order></shop>");
        };
        run(projectFor(items), sink, {},
            {.onProgress = [&](Stage, double) { sink.threads.insert(std::this_thread::get_id()); }});
        QVERIFY(compact(sink.content) == "<r>" + dates + "</r>");
        QVERIFY(sink.threads == std::set{std::this_thread::get_id()});
        for (const char* part : {"exit 3", "\"soon\"", "shop.xml:2"})
            VERIFY_CONTAINS(outcomeOf(projectFor(items + "\n<item price='1'>soon</item>" + items)), part);
    }

    void aPlaceholderFitsEveryPlaceOfItsNull()
    {
        const Setting setting;
        QCOMPARE(
            outcomeOf(setting.project("<!ELEMENT r EMPTY> <!ATTLIST r size (1 | 2 | big) #REQUIRED id ID #REQUIRED>",
                                      "rule a { from /shop to /r[@size = $x, @id = $x] }")),
            "<r size=\"big\" id=\"big\"/>");
    }

    void runningOutOfPlaceholdersProvesNothing()
    {
        // One p would serve all three firings.
        const Setting setting;
        const std::string message =
            outcomeOf(setting.project("<!ELEMENT r (p*)> <!ELEMENT p EMPTY> <!ATTLIST p k (x | y) #REQUIRED>",
                                      "key /r/p (@k) rule a { from //client as $c to /r/p/@k }"));
        for (const char* part : {"undecided", "/r/p/@k", "no placeholder"})
            VERIFY_CONTAINS(message, part);
        QVERIFY(!message.starts_with("exit 3"));
    }

    void warnsOfACrossProductBeforeItRuns()
    {
        std::string document = "<shop>";
        for (int i = 0; i < 3000; ++i)
            document += "<client id='c" + std::to_string(i) + "'><name>n" + std::to_string(i) + "</name></client>";
        document += "</shop>";
        const Setting setting;
        const auto ruleWith = [&](const std::string& second) {
            return setting.project(pairs,
                                   "rule a { from /shop[client/name = $a, client[@id = $b, name = " + second +
                                       "]] to /r/p[n = $a, t = $b] }",
                                   document);
        };
        QVERIFY(warningsOf(ruleWith("$a")).empty());

        std::stop_source stop;
        std::string code;
        const Monitor monitor{.onDiagnostic =
                                  [&](const Diagnostic& each) {
                                      code = each.code;
                                      stop.request_stop();
                                  },
                              .stop = stop.get_token()};
        StringSink sink;
        QVERIFY_THROWS_EXCEPTION(Cancelled, run(ruleWith("$c"), sink, {}, monitor));
        QCOMPARE(code, "cross-product");
    }

    void explainsItsIntermediateForms()
    {
        const Setting setting;
        const Project project = setting.project(
            pairs, "key /r/p (n)\nrule names { from /shop/client[name = $n, town = \"it's\"] to /r/p/n = $n }");
        VERIFY_CONTAINS(explainTables(project), "client");
        VERIFY_CONTAINS(explainTgds(project), "names");
        VERIFY_CONTAINS(explainProgram(project), "each name → $n: untyped\n");
        VERIFY_CONTAINS(explainProgram(project), "emit n = $n\n");
        VERIFY_CONTAINS(explainKeys(project), "/r/p");
        VERIFY_CONTAINS(compileToSql(project), "= 'it''s'");
        VERIFY_CONTAINS(compileToPostgresql(project), "CREATE UNLOGGED TABLE \"client\"");
    }
};

ESPALIER_SUITE(RunsTest);
#include "runs_test.moc"
