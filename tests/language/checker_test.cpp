#include "exchange/examples.h"
#include "oracle/dice.h"
#include "oracle/seeds.h"
#include "project/setting.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::test;

class CheckerTest : public QObject {
    Q_OBJECT

    static constexpr auto target = "<!ELEMENT r (value*)> <!ELEMENT value (#PCDATA)>";

private slots:
    void locatesAProblemAndSaysWhatToDo_data()
    {
        QTest::addColumn<QString>("statement");
        QTest::addColumn<int>("column");
        QTest::addColumn<QString>("part");
        QTest::newRow("source name") << "rule a { from /shop/clinet to /r }" << 21 << "did you mean client?";
        QTest::newRow("target name") << "rule a { from /shop to /r/valeu }" << 27 << "did you mean value?";
        QTest::newRow("unbound") << "rule a { from //name = $name where $nmae = 1 to /r }" << 36 << "$name";
        QTest::newRow("function") << "rule a { from //name = $n let $u = uper-case($n) to /r }" << 36 << "upper-case";
        QTest::newRow("wrong parent") << "rule a { from /shop/order/town to /r }" << 27 << "town";
        QTest::newRow("impossible order") << "rule a { from /shop/order ~ client to /r }" << 29 << "client";
        QTest::newRow("open bracket") << "rule a { from /shop[client to /r }" << 28 << "]";
        QTest::newRow("open string") << "rule a { from //name = \"x to /r }" << 24 << "\"";
        QTest::newRow("source identity") << "rule a { from //name as new f() to /r }" << 25 << "write as $name";
        QTest::newRow("unbound identity")
            << "rule a { from /shop to /r/value as new f($x) }" << 42 << "$x has no value";
        QTest::newRow("finding") << "allow placeholdr" << 7 << "did you mean placeholder?";
        QTest::newRow("allowed path") << "allow placeholder /r/valeu" << 22 << "did you mean value?";
        QTest::newRow("misspelt null") << "rule a { from //name = $name to /r/value = $nmae }" << 44
                                       << "did you mean $name?";
        QTest::newRow("regex") << "rule a { from //name = $n where matches($n, \"(\") to /r }" << 45 << "regular";
    }
    void locatesAProblemAndSaysWhatToDo()
    {
        QFETCH(QString, statement);
        QFETCH(int, column);
        QFETCH(QString, part);
        const Setting setting;
        const Diagnostics problems = setting.project(target, statement.toStdString()).diagnostics();
        QVERIFY(!problems.empty());
        VERIFY_CONTAINS(describe(problems.front()), "p.esp:5:" + std::to_string(column) + ':');
        VERIFY_CONTAINS(describe(problems.front()), part.toStdString());
    }

    void refusesToMakeWhatTheTargetCannotCheck()
    {
        const Scratch scratch;
        scratch.write("t.xsd",
                      "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'><xs:include schemaLocation='absent.xsd'/>"
                      "<xs:element name='r'><xs:complexType><xs:all><xs:element name='code' type='Code' minOccurs='0'/>"
                      "</xs:all><xs:attribute name='code' type='Code'/><xs:attribute name='known'/>"
                      "</xs:complexType></xs:element></xs:schema>");
        const auto failure = [&](const std::string& to) {
            const std::string text =
                "espalier 1\nsource \"t.xsd\"\ntarget \"t.xsd\"\nrule a { from /r/code = $c to " + to + " = $c }";
            return failureOf([&] { Project::fromText(text, scratch.path("p.esp")).throwIfUnsound(); });
        };
        QCOMPARE(failure("/r/@known"), "no failure");
        VERIFY_CONTAINS(failure("/r/code"), "p.esp:4:34: error: the result would hold code");
        VERIFY_CONTAINS(failure("/r/@code"), "cannot be checked without absent.xsd");
    }

    void goesOnAfterASyntaxError()
    {
        const Setting setting;
        const Project project = setting.project(
            target, "rule a { from /shop[ }\nrule b { from /shop/clinet to /r }\nrule c { from /shop to /r }");
        QCOMPARE(project.diagnostics().size(), 2U);
        QCOMPARE(project.diagnostics().back().where.line, 6);
        QCOMPARE(project.ruleNames().back(), "c");
    }

    void reservesNoWord()
    {
        const Setting setting;
        QCOMPARE(outcomeOf(setting.project(
                     "<!ELEMENT r (to, as)> <!ELEMENT to (from)> <!ELEMENT from (#PCDATA)> <!ELEMENT as EMPTY>",
                     "rule rule { from /shop/client[2]/name = $where to /r[as, to/from = $where] }")),
                 "<r><to><from>Elm</from></to><as/></r>");
    }

    void refusesANewerFormat()
    {
        const Project project = Project::fromText("espalier 2\n", "p.esp");
        VERIFY_CONTAINS(describe(project.diagnostics().at(0)), "p.esp:1:10: error");
    }

    void aDamagedProjectRunsOrHasALocatedError()
    {
        const std::string whole = projectWithEveryForm();
        const Setting setting;
        for (const unsigned seed : oracle::seeds(300)) {
            oracle::Dice dice(seed);
            const auto anywhere = [&] {
                return static_cast<std::size_t>(dice.between(0, static_cast<int>(whole.size()) - 1));
            };
            std::string damaged = whole;
            damaged.replace(anywhere(), static_cast<std::size_t>(dice.between(0, 6)),
                            whole.substr(anywhere(), static_cast<std::size_t>(dice.between(0, 6))));
            const std::string outcome = outcomeOf(setting.project(target, damaged));
            QVERIFY2(outcome.starts_with("<r") || outcome.find("p.esp:") != std::string::npos,
                     (damaged + outcome).c_str());
        }
    }
};

ESPALIER_SUITE(CheckerTest);
#include "checker_test.moc"
