#include "gui/project/open_project.h"
#include "support/gui/workbench.h"
#include "support/suite.h"
#include "widgets/canvas/gutter.h"
#include "widgets/editor/code_editor.h"

#include <QToolTip>

using namespace espalier;
using namespace espalier::test;
using widgets::CodeEditor;

namespace {

/// Finds the text, and leaves it selected in the editor.
void select(const QString& text)
{
    press("Alt+1 Ctrl+Home Ctrl+F");
    type(text);
    press("Esc");
}

class EditorTest : public QObject {
    Q_OBJECT

private slots:
    void keepsTheLastPictureThroughASyntaxError()
    {
        Workbench bench;
        bench.openExample("writers");
        const std::size_t lines = shown<widgets::Gutter>().links().size();
        select(", award = $prize]");
        press("Del");
        bench.awaitCheck();
        VERIFY_CONTAINS(shownText(), "Stale: the text has a syntax error");
        VERIFY_CONTAINS(shownText(), "Problems (1)");
        QCOMPARE(shown<widgets::Gutter>().links().size(), lines);

        type("]");
        bench.awaitCheck();
        QVERIFY(shownText().find("Stale") == std::string::npos);
        QCOMPARE(shown<widgets::Gutter>().links().size(), lines - 1);
    }

    void completesFromTheSchema()
    {
        Workbench bench;
        bench.openExample("writers");
        const std::string before = bench.text();
        select("winner");
        type("wi\n");
        QCOMPARE(bench.text(), before);
    }

    void describesTheWordAtTheCaret()
    {
        Workbench bench;
        bench.openExample("invoices");
        select("@price");
        press("Left Right Ctrl+I");
        VERIFY_CONTAINS(QToolTip::text().toStdString(), "Of one unit, in euros.");
    }

    void mendsAMisspeltName()
    {
        Workbench bench;
        bench.openExample("writers");
        const std::string before = bench.text();
        select("winner");
        type("wimner");
        bench.awaitCheck();
        QVERIFY(shown<CodeEditor>().hasMark(CodeEditor::Mark::Error, before.find("winner")));
        press("Alt+Return");
        QCOMPARE(bench.text(), before);
    }

    void typingReplacingAndGesturesShareOneHistory()
    {
        Workbench bench;
        bench.openExample("contacts");
        std::vector<std::string> texts{bench.text()};
        press("Alt+1 Ctrl+End");
        type("# größer");
        texts.push_back(bench.text());
        drag(source("/people/person/first-name"), target("/contacts/contact/firstName"));
        texts.push_back(bench.text());
        press("Alt+1 Ctrl+F");
        type("firstName");
        press("Tab");
        type("lastName");
        clickButton("Replace All");
        VERIFY_CONTAINS(bench.solution(), "<lastName>Ada</lastName>");
        VERIFY_CONTAINS(bench.text(), "# größer");

        press("Alt+1");
        for (; !texts.empty(); texts.pop_back()) {
            press("Ctrl+Z");
            QCOMPARE(bench.text(), texts.back());
            QCOMPARE(std::string(shown<CodeEditor>().content()), texts.back());
        }
    }
};

} // namespace

ESPALIER_SUITE(EditorTest);
#include "editor_test.moc"
