#include "support/gui/workbench.h"
#include "support/suite.h"
#include "widgets/editor/code_editor.h"
#include "widgets/editor/composition.h"

#include <QComboBox>

using namespace espalier;
using namespace espalier::test;

namespace {

class InputMethodTest : public QObject {
    Q_OBJECT

    /// Puts the caret at the end of the editor that the row of data names.
    static widgets::CodeEditor& enterEditor(Workbench& bench)
    {
        QFETCH_GLOBAL(QString, editor);
        bench.files().write("in.xml", "<a/>");
        bench.files().write("p.esp", "espalier 1\nsource \"in.xml\"\ntarget \"in.xml\"\n"
                                     "sql kept on source { select a from HICT }\n# ü ");
        bench.open("p.esp");
        if (editor != "project") {
            clickTab("Queries");
            shown<QComboBox>("Query").setFocus();
            press(editor == "draft" ? "Home" : "End");
        } else {
            clickTab("Text");
        }
        auto& found = shown<widgets::CodeEditor>(editor == "project" ? "Project text" : "Query text");
        click(centreOf(*found.viewport()));
        press("Ctrl+End");
        return found;
    }

private slots:
    void initTestCase_data()
    {
        QTest::addColumn<QString>("editor");
        QTest::addColumn<bool>("isInProject");
        for (const char* editor : {"project", "draft", "kept query"})
            QTest::newRow(editor) << QString(editor) << (QString(editor) != "draft");
    }

    void aDeadKeyLeavesOnlyItsLetter()
    {
        Workbench bench;
        const widgets::CodeEditor& editor = enterEditor(bench);
        const std::string before(editor.content());
        const std::string project = bench.text();
        compose({}, "´");
        QCOMPARE(shown<widgets::Composition>().text(), "´");
        QCOMPARE(bench.text(), project);
        compose("é", {});
        QVERIFY_THROWS_EXCEPTION(std::runtime_error, shown<widgets::Composition>());
        QCOMPARE(editor.content(), before + "é");
        press("Ctrl+Z");
        QCOMPARE(editor.content(), before);
        QCOMPARE(bench.text(), project);

        // A composition that is given up is no edit, so there is still something to redo.
        compose({}, "`");
        compose({}, {});
        press("Ctrl+Shift+Z");
        QCOMPARE(editor.content(), before + "é");
        QFETCH_GLOBAL(bool, isInProject);
        QCOMPARE(bench.text().find("é") != std::string::npos, isInProject);
    }

    void commitsOneSyllableAndComposesTheNext()
    {
        Workbench bench;
        const widgets::CodeEditor& editor = enterEditor(bench);
        const std::string before(editor.content());
        compose({}, "ㅎ");
        compose({}, "한");
        compose("한", "ㄱ");
        QCOMPARE(shown<widgets::Composition>().text(), "ㄱ");
        compose("글𠮷", {});
        QCOMPARE(editor.content(), before + "한글𠮷");
    }

    void replacesASelectionOrTheTextBeforeTheCaret()
    {
        Workbench bench;
        const widgets::CodeEditor& editor = enterEditor(bench);
        const std::string before(editor.content());
        compose("𠮷ax", {});
        press("Shift+Left");
        compose({}, "´");
        compose("é", {});
        QCOMPARE(editor.content(), before + "𠮷aé");

        QInputMethodQueryEvent query(Qt::ImSurroundingText | Qt::ImCursorPosition);
        QCoreApplication::sendEvent(QGuiApplication::focusObject(), &query);
        QVERIFY(query.value(Qt::ImSurroundingText)
                    .toString()
                    .left(query.value(Qt::ImCursorPosition).toInt())
                    .endsWith("𠮷aé"));
        compose("â", {}, 2);
        QCOMPARE(editor.content(), before + "𠮷â");
        compose({}, {}, 3);
        QCOMPARE(editor.content(), before);
    }
};

} // namespace

ESPALIER_SUITE(InputMethodTest);
#include "input_method_test.moc"
