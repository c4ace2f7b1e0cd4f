#include "gui/main_window.h"
#include "support/gui/graph.h"
#include "support/gui/workbench.h"
#include "support/suite.h"
#include "widgets/canvas/gutter.h"
#include "widgets/graph/graph_view.h"

#include <QCheckBox>
#include <QComboBox>
#include <QLineEdit>

using namespace espalier;
using namespace espalier::test;

namespace {

void drawRoot(const QString& root, bool isDtd)
{
    withDialog([] { clickButton("Draw a Schema…"); },
               [&] {
                   type(root);
                   press(isDtd ? "Tab Down Return" : "Return");
               });
}

/// Opens a project that has nothing but a source schema with its root, in the Schemas mode.
void startDrawing(Workbench& bench, const QString& root, bool isDtd)
{
    bench.files().write("p.esp", "espalier 1\n");
    bench.open("p.esp");
    press("Ctrl+2");
    drawRoot(root, isDtd);
}

void addChildren(const QString& parent, const QString& names)
{
    chooseAt(inDiagram(parent), {"Add Children…"});
    type(names + '\n');
}

void dropOnto(const QString& part, const QString& anchor, const QString& choice)
{
    drag(inDiagram(part), inDiagram(anchor));
    choose({choice});
}

void fillIn(const QString& field, const QString& value)
{
    click(centreOf(shown<QLineEdit>(field)));
    press("Ctrl+A");
    type(value + '\n');
}

std::string firstLineOf(const std::string& text)
{
    return text.substr(0, text.find('\n'));
}

void closeAndDiscard()
{
    withDialog([] { press("Ctrl+W"); }, [] { clickButton("Discard"); });
}

class SchemasTest : public QObject {
    Q_OBJECT

private slots:
    void drawsBothSchemasAndTheMappingFromAnEmptyProject()
    {
        Workbench bench;
        bench.files().write("books.xml", "<library><book title='Omens'><author><name>Terry</name></author>"
                                         "<author><name>Neil</name></author></book>"
                                         "<book title='Mort'><author><name>Terry</name></author></book></library>");
        withDialog([] { press("Ctrl+N"); },
                   [&] {
                       click(centreOf(shown<QLineEdit>("Save the project as")));
                       press("Ctrl+A");
                       type(bench.pathOf("p.esp"));
                       clickButton("Create");
                   });
        drawRoot("library", true);
        addChildren("/library", "book*");
        addChildren("/library/book", "@title author+");
        addChildren("/library/book/author", "name");

        clickTab("Target");
        drawRoot("writers", false);
        addChildren("/writers", "writer*");
        addChildren("/writers/writer", "name work+");
        addChildren("/writers/writer/work", "title");
        chooseAt(inDiagram("/writers/writer/name"), {"Key"});

        clickTab("Mapping");
        withFile([] { choose({"Mapping", "Choose Sample Document…"}); }, bench.pathOf("books.xml"));
        drag(source("/library/book/author/name"), target("/writers/writer/name"));
        drag(source("/library/book/@title"), target("/writers/writer/work/title"));
        QCOMPARE(bench.solution(), "<writers><writer><name>Terry</name><work><title>Omens</title></work>"
                                   "<work><title>Mort</title></work></writer>"
                                   "<writer><name>Neil</name><work><title>Omens</title></work></writer></writers>");

        for (int step = 0; step < 12; ++step)
            press("Ctrl+Z");
        QCOMPARE(bench.text(), "espalier 1\n");
        QVERIFY(!QFile::exists(bench.pathOf("library.dtd")) && !QFile::exists(bench.pathOf("writers.xsd")));
        for (int step = 0; step < 12; ++step)
            press("Ctrl+Y");
        VERIFY_CONTAINS(bench.solution(), "<name>Neil</name>");
    }

    void drawsByKeyboardAlone()
    {
        Workbench bench;
        startDrawing(bench, "r", true);
        press("A");
        type("a b\n");
        press("N");
        type("c\n");
        press("O R Ctrl+Up");
        QCOMPARE(firstLineOf(bench.files().read("r.dtd")), "<!ELEMENT r (a, c*, b)>");
        press("Up |");
        type("x\n");
        press("@");
        type("id to?\n");
        press("Up K Down Space Up Space");
        choose({"Refer to @id"});
        QCOMPARE(selectedInDiagram(), "/r/x/@to");
        press("Home C F2");
        type("s\n");
        press("Right");
        QVERIFY(selectedInDiagram().startsWith("/s/"));
        VERIFY_CONTAINS(bench.files().read("r.dtd"), "<!ELEMENT s (a | x | c* | b)>");
        VERIFY_CONTAINS(bench.files().read("r.dtd"), "id ID #REQUIRED\n  to IDREF #IMPLIED");
        VERIFY_CONTAINS(bench.text(), "root s\n");

        press("Ctrl+F");
        type("b\n");
        press("Escape Del");
        QCOMPARE(firstLineOf(bench.files().read("r.dtd")), "<!ELEMENT s (a | x | c*)>");
    }

    void rearrangesByDragging()
    {
        Workbench bench;
        startDrawing(bench, "r", true);
        addChildren("/r", "a b c");
        dropOnto("/r/c", "/r/a", "Move before a");
        dropOnto("/r/b", "/r/a", "Move into a");
        QCOMPARE(firstLineOf(bench.files().read("r.dtd")), "<!ELEMENT r (c, a)>");
        dropOnto("/r/a", "/r/a/b", "Move into b");
        VERIFY_CONTAINS(shownText(), "cannot be moved into itself");
        dropOnto("/r/a", "/r/a/b", "Use It in b Too");
        VERIFY_CONTAINS(bench.files().read("r.dtd"), "<!ELEMENT b (a?)>");

        const auto nodeCount = [] { return shown<widgets::GraphView>().diagram().nodes.size(); };
        QCOMPARE(nodeCount(), 4U);
        clickTab("Tree");
        QCOMPARE(nodeCount(), 5U);
        doubleClick(inDiagram("/r/a/b/a"));
        QCOMPARE(nodeCount(), 6U);
    }

    void setsPropertiesInTheForm()
    {
        Workbench bench;
        startDrawing(bench, "r", false);
        addChildren("/r", "item* size");
        fillIn("Exact count", "2..5");
        fillIn("Only these", "S | extra large");
        fillIn("Description", "<b> & co");
        addChildren("/r/item", "@no");
        click(centreOf(shown<QComboBox>("Value")));
        press("Down Return");
        const auto& key = shown<QCheckBox>("Key");
        click({&shown<QCheckBox>("Key"), {8, key.height() / 2}});
        const std::string schema = bench.files().read("r.xsd");
        for (const char* part :
             {"maxOccurs=\"5\"", "value=\"extra large\"", "&lt;b&gt; &amp; co", "xs:integer", "xpath=\"@no\""})
            VERIFY_CONTAINS(schema, part);

        fillIn("Name", "no good");
        VERIFY_CONTAINS(shownText(), "is not a name that XML allows");
        QCOMPARE(shown<QLineEdit>("Name").text(), "no");
        QCOMPARE(bench.files().read("r.xsd"), schema);
    }

    void renamesInTheRulesOfACopyAndLeavesTheOriginal()
    {
        Workbench bench;
        bench.openExample("writers");
        const std::string original = "<!-- ours -->\n<!ENTITY % unused 'x'>\n" + bench.files().read("library.dtd");
        bench.files().write("library.dtd", original);
        const std::string text = bench.text();
        press("F5 Ctrl+2");
        click(inDiagram("/library/prize"));
        press("Del");
        VERIFY_CONTAINS(shownText(), "edit a copy");
        clickButton("Edit a Copy");
        doubleClick(inDiagram("/library/prize/winner"));
        type("laureate\n");
        VERIFY_CONTAINS(bench.text(), "/library/prize[@name = $prize, laureate = $name]");
        VERIFY_CONTAINS(bench.files().read("library-2.dtd"), "<!ELEMENT prize (laureate)>");
        QCOMPARE(bench.files().read("library.dtd"), original);
        press("Ctrl+Z Ctrl+Z");
        QCOMPARE(bench.text(), text);
    }

    void aLineFollowsAMoveAndIsAStubAfterADeletion()
    {
        Workbench bench;
        bench.files().write("in.xml", "<cats><cat><name>Tom</name><age>3</age></cat></cats>");
        bench.files().write("pets.dtd", "<!ELEMENT pets (pet*)> <!ELEMENT pet (label, facts)> <!ELEMENT facts (years)>"
                                        "<!ELEMENT label (#PCDATA)> <!ELEMENT years (#PCDATA)>");
        bench.files().write("p.esp", "espalier 1\nsource \"in.xml\"\ntarget \"pets.dtd\"\nrule pets {\n"
                                     "  from /cats/cat[name = $n, age = $a]\n"
                                     "  to   /pets/pet[label = $n, facts/years = $a]\n}\n");
        bench.open("p.esp");
        press("Ctrl+2 Ctrl+]");
        clickButton("Edit a Copy");
        dropOnto("/pets/pet/label", "/pets/pet/facts", "Move into facts");
        press("Ctrl+1");
        QCOMPARE(bench.solution(), "<pets><pet><facts><years>3</years><label>Tom</label></facts></pet></pets>");

        press("Ctrl+2");
        click(inDiagram("/pets/pet/facts/years"));
        press("Del Ctrl+1");
        const std::string broken = bench.text();
        const std::string mended = "<pets><pet><facts><label>Tom</label></facts></pet></pets>";
        clickButton("Remove the Connection");
        QCOMPARE(bench.solution(), mended);
        VERIFY_CONTAINS(bench.text(), "from /cats/cat[name = $n]\n");
        press("Ctrl+Z");
        QCOMPARE(bench.text(), broken);

        auto& gutter = shown<widgets::Gutter>();
        const Spot age = source("/cats/cat/age");
        click({&gutter, {24, gutter.mapFromGlobal(age.widget->mapToGlobal(age.point)).y()}});
        VERIFY_CONTAINS(gutter.accessibleDescription().toStdString(), "facts has no years any more");
        press("Del");
        QCOMPARE(bench.solution(), mended);
    }

    void aCopySaysWhatItLoses()
    {
        Workbench bench;
        bench.files().write("own.xsd", "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'>"
                                       "<xs:element name='note' type='xs:string' final='#all'/></xs:schema>");
        bench.files().write("p.esp", "espalier 1\nsource \"own.xsd\"\n");
        bench.open("p.esp");
        press("Ctrl+2");
        clickButton("Edit a Copy");
        VERIFY_CONTAINS(shownText(), "final is gone from note");
        clickButton("Go Back to the Original");
        QCOMPARE(bench.text(), "espalier 1\nsource \"own.xsd\"\n");
    }

    void closingWithoutSavingPutsTheFilesBack()
    {
        Workbench bench;
        startDrawing(bench, "r", true);
        addChildren("/r", "kept");
        press("Ctrl+S");
        addChildren("/r", "dropped");
        choose({"Schemas", "Save a Copy As", "XSD"});
        QVERIFY(QFile::exists(bench.pathOf("r.xsd")));
        closeAndDiscard();
        QCOMPARE(firstLineOf(bench.files().read("r.dtd")), "<!ELEMENT r (kept)>");
        QVERIFY(!QFile::exists(bench.pathOf("r.xsd")));
    }

    void leavesAloneWhatAnotherProgramWrote()
    {
        Workbench bench;
        startDrawing(bench, "r", true);
        addChildren("/r", "a");
        const std::string theirs = "<!ELEMENT  r  ANY>";
        bench.files().write("r.dtd", theirs);
        press("Ctrl+Z");
        VERIFY_CONTAINS(shownText(), "changed by another program");
        closeAndDiscard();
        QCOMPARE(bench.files().read("r.dtd"), theirs);
    }

    void findsAPartFarDownALargeSchema()
    {
        Workbench bench;
        QString dtd = "<!ELEMENT e90 EMPTY>";
        QString id;
        for (int level = 0; level < 90; ++level) {
            dtd += QString("<!ELEMENT e%1 (e%2, e%2?)>").arg(level).arg(level + 1);
            id += QString("/e%1").arg(level);
        }
        bench.files().write("s.dtd", dtd.toStdString());
        bench.files().write("p.esp", "espalier 1\nsource \"s.dtd\"\n");
        bench.open("p.esp");
        press("Ctrl+2");
        clickTab("Tree");
        press("Ctrl+F");
        type("e89\n");
        QCOMPARE(selectedInDiagram(), id);
        const auto& view = shown<widgets::GraphView>();
        QVERIFY(view.viewport()->rect().contains(view.positionOf(id)));
        QVERIFY(view.diagram().nodes.size() < 300);
    }

    void zoomsAndExports()
    {
        Workbench bench;
        bench.openExample("writers");
        press("Ctrl+2 - -");
        QVERIFY(shown<widgets::GraphView>().zoom() < 0.7);
        press("0");
        QCOMPARE(shown<widgets::GraphView>().zoom(), 1.0);
        for (const auto& [name, mark] : {std::pair("d.svg", ">winner<"), {"d.png", "PNG"}, {"d.pdf", "%PDF"}}) {
            withFile([] { clickButton("Export Picture…"); }, bench.pathOf(name));
            VERIFY_CONTAINS(bench.files().read(name), mark);
        }
        withFile([] { clickButton("Export Picture…"); }, bench.pathOf("d.gif"));
        VERIFY_CONTAINS(shownText(), "end it in .svg, .png or .pdf");
    }
};

} // namespace

ESPALIER_SUITE(SchemasTest);
#include "schemas_test.moc"
