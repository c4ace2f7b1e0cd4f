#include "base/text_tools.h"
#include "support/gui/graph.h"
#include "support/gui/workbench.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::test;

namespace {

void openRule(Workbench& bench, const std::string& body)
{
    bench.files().write("s.dtd", "<!ELEMENT r (a | b)*> <!ELEMENT a (#PCDATA)> <!ELEMENT b (#PCDATA)>");
    bench.files().write("t.dtd",
                        "<!ELEMENT t (p*)> <!ELEMENT p (x, y?)> <!ELEMENT x (#PCDATA)> <!ELEMENT y (#PCDATA)>");
    bench.files().write("d.xml", "<r><a>1</a><b>2</b><a>3</a><b>3</b></r>");
    bench.files().write("p.esp",
                        "espalier 1\nsource \"s.dtd\"\ntarget \"t.dtd\"\ndocument \"d.xml\"\n# kept\nrule one { " +
                            body + " }\n");
    bench.open("p.esp");
    clickTab("Pattern");
}

std::string ruleOf(const Workbench& bench)
{
    const std::string text = bench.text();
    return collapsed(text.substr(text.find('{') + 1, text.rfind('}') - text.find('{') - 1));
}

/// Fills the open text field. Its list of completions, if it shows one, passes the keys on.
void answerWith(const QString& words)
{
    for (const QChar character : words + '\n')
        type(character);
}

void relate(const QString& first, const QString& second, const QString& choice)
{
    drag(inDiagram(first), inDiagram(second));
    choose({choice});
}

class PatternTest : public QObject {
    Q_OBJECT

private slots:
    void buildsARuleNodeByNode()
    {
        Workbench bench;
        openRule(bench, "from /r to /t");
        const std::string original = bench.text();
        chooseAt(inDiagram("from:1"), {"Add a Child…"});
        answerWith("a");
        chooseAt(inDiagram("from:2"), {"Add the Next Sibling…"});
        answerWith("b");
        chooseAt(inDiagram("to:1"), {"Add a Child…"});
        answerWith("p");
        for (const char* name : {"x", "y"}) {
            chooseAt(inDiagram("to:2"), {"Add a Child…"});
            answerWith(name);
        }
        relate("from:2", "to:3", "Copy the Value");
        relate("from:3", "to:4", "Copy the Value");
        QCOMPARE(ruleOf(bench), "from /r/a = $a + b = $b to /t/p[x = $a, y = $b]");
        QCOMPARE(bench.solution(), "<t><p><x>1</x><y>2</y></p><p><x>3</x><y>3</y></p></t>");

        relate("from:2", "from:3", "They Differ");
        chooseAt(inDiagram("edge:from:3"), {"Later Sibling"});
        QCOMPARE(bench.solution(), "<t><p><x>1</x><y>2</y></p><p><x>1</x><y>3</y></p></t>");
        for (int step = 0; step < 9; ++step)
            press("Ctrl+Z");
        QCOMPARE(bench.text(), original);
    }

    void editsByKeyboardAlone()
    {
        Workbench bench;
        openRule(bench, "from /r/a to /t/p/x");
        press("Alt+2 Home Right $ * W");
        answerWith("> 2");
        QCOMPARE(ruleOf(bench), "from /r/* = $a where $a > 2 to /t/p/x");
        press("Home Right F2");
        answerWith("b");
        press("V");
        answerWith("v");
        press("E Return");
        QCOMPARE(ruleOf(bench), "from /r//b = $v where $v > 2 to /t/p/x");
        press("Space Right Space Return");
        QCOMPARE(bench.solution(), "<t><p><x>3</x></p></t>");
        press("Home Right Down Shift+F10");
        choose({"Delete"});
        QCOMPARE(ruleOf(bench), "from /r//b = $v to /t/p/x = $v");
    }

    void offersItsCommandsInThePalette()
    {
        Workbench bench;
        openRule(bench, "from /r/a to /t");
        click(inDiagram("from:2"));
        press("Ctrl+Shift+P");
        type("pattern optional\n");
        QCOMPARE(ruleOf(bench), "from /r/a? to /t");
    }

    void sharesJoinsAndRewires()
    {
        Workbench bench;
        openRule(bench, "from /r[a = $a, b = $b, *] to /t/p/x = $a");
        relate("from:2", "from:3", "Equal Values");
        QCOMPARE(bench.solution(), "<t><p><x>3</x></p></t>");
        chooseAt(inDiagram("from:2=from:3"), {"Delete"});
        relate("from:3", "from:2", "a Comes Next after b");
        QCOMPARE(ruleOf(bench), "from /r[b + a = $a, *] to /t/p/x = $a");
        relate("from:2", "from:4", "They Are One Node");
        VERIFY_CONTAINS(ruleOf(bench), "b as $");
        QCOMPARE(bench.solution(), "<t><p><x>3</x></p></t>");
    }

    void followsTheTextAndSaysWhyNot()
    {
        Workbench bench;
        openRule(bench, "from /r/a = $a to /t/p/x = $a");
        const std::string original = bench.text();
        chooseAt(inDiagram("from:1"), {"Delete"});
        VERIFY_CONTAINS(shownText(), "pattern needs its first node");
        doubleClick(inDiagram("from:2"));
        answerWith("] }");
        VERIFY_CONTAINS(shownText(), "the name of an element");
        QCOMPARE(bench.text(), original);

        press("Alt+1 Ctrl+End");
        type("rule");
        bench.awaitCheck();
        press("Alt+2");
        VERIFY_CONTAINS(shownText(), "Stale");
        chooseAt(inDiagram("from:2"), {"Optional"});
        QCOMPARE(bench.text(), original + "rule");
    }
};

} // namespace

ESPALIER_SUITE(PatternTest);
#include "pattern_test.moc"
