#include "project/setting.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::test;

/// Jobs whose work is linear, on lists so long that comparing all pairs would never end. Both back ends take each.
class LongListsTest : public QObject {
    Q_OBJECT

    static constexpr int length = 20'000;
    static constexpr auto pairs =
        "<!ELEMENT r (o*)> <!ELEMENT o (x?, y*)> <!ELEMENT x (#PCDATA)> <!ELEMENT y (#PCDATA)>";

    static std::string numbered(const std::string& name, int first, int step = 1)
    {
        std::string all;
        for (int i = 0; i < length; ++i)
            all += '<' + name + '>' + std::to_string(first + i * step) + "</" + name + '>';
        return all;
    }

    static std::string lists(const std::string& content)
    {
        return "<!DOCTYPE l [<!ELEMENT l (a*, b*)> <!ELEMENT a (#PCDATA)> <!ELEMENT b (#PCDATA)>]><l>" + content +
               "</l>";
    }

private slots:
    void joinsOnAComputedKeyOrARange_data()
    {
        QTest::addColumn<QString>("condition");
        QTest::addColumn<QString>("pairsFound");
        QTest::newRow("an offset") << "$a = $b + 1"
                                   << "19999,19998 20000,19999";
        QTest::newRow("a text") << "concat($b, \"0\") = $a and $b > 3998"
                                << "39990,3999";
        QTest::newRow("a range") << "number($a) <= number($b)"
                                 << "19999,19999";
        QTest::newRow("two bounds") << "number($b) > $a - 3 and number($b) < $a - 1"
                                    << "19999,19997 20000,19998 20001,19999";
    }
    void joinsOnAComputedKeyOrARange()
    {
        QFETCH(QString, condition);
        QFETCH(QString, pairsFound);
        std::string expected;
        for (const QString& pair : pairsFound.split(u' '))
            expected +=
                QString("<o><x>%1</x><y>%2</y></o>").arg(pair.section(u',', 0, 0), pair.section(u',', 1)).toStdString();
        const Setting setting;
        const Project project = setting.project(
            pairs, "rule j { from /l[a = $a, b = $b] where " + condition.toStdString() + " to /r/o[x = $a, y = $b] }",
            lists(numbered("a", length - 1) + numbered("b", 0)));
        QCOMPARE(outcomeOf(project), "<r>" + expected + "</r>");
    }

    void stopsAtAValueThatARangeCannotTake()
    {
        const Setting setting;
        const Project project =
            setting.project(pairs, "rule j { from /l[a = $a, b = $b] where $b > $a + 0 to /r/o[x = $a, y = $b] }",
                            lists("<a>1</a><b>2</b><b>many</b>"));
        VERIFY_CONTAINS(outcomeOf(project), "exit 5");
    }

    void takesOnlyTheOutermostOfNestedNodes()
    {
        constexpr int depth = 5000;
        const std::string doctype =
            "<!DOCTYPE l [<!ELEMENT l (g*)> <!ELEMENT g (s*)> <!ELEMENT s (t, (s | g)*)> <!ELEMENT t (#PCDATA)>]>";
        std::string nested;
        std::string expected;
        for (int i = 0; i < depth; ++i) {
            nested += "<s><t>" + std::to_string(i) + "</t>";
            expected += "<o><x>" + std::to_string(i) + "</x></o>";
        }
        for (int i = 0; i < depth; ++i)
            nested += "</s>";
        const Setting setting;
        QCOMPARE(outcomeOf(setting.project(pairs, "rule d { from /l//s//t = $t to /r/o/x = $t }",
                                           doctype + "<l><g>" + nested + "</g></l>")),
                 "<r>" + expected + "</r>");
        // Each g has outermost nodes of its own.
        QCOMPARE(outcomeOf(setting.project(
                     pairs, "rule d { from //g as $g to /r/o[for $g//s//t = $t return y = $t] }",
                     doctype + "<l><g><s><t>1</t><g><s><t>2</t><s><t>3</t></s></s></g></s><s><t>4</t></s></g></l>")),
                 "<r><o><y>1</y><y>2</y><y>3</y><y>4</y></o><o><y>2</y><y>3</y></o></r>");
    }

    void answersWithoutPairingWhatIsNotSelected()
    {
        const Setting setting;
        const Project project = setting.project(pairs,
                                                "key /r/o (x) rule all { from /l/a = $a to /r/o[x = \"k\", y = $a] }\n"
                                                "query q { select $k from /r/o[x = $k, y = $one, y = $other] }",
                                                lists(numbered("a", 0)));
        QCOMPARE(answersOf(project, "q"), "k");
    }
};

ESPALIER_SUITE(LongListsTest);
#include "long_lists_test.moc"
