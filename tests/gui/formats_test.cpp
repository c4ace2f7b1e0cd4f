#include "authoring/connections.h"
#include "gui/project/open_project.h"
#include "support/gui/workbench.h"
#include "support/suite.h"

#include <QComboBox>
#include <QLineEdit>

using namespace espalier::test;

namespace {

void fillIn(const QString& field, const QString& text)
{
    click(centreOf(shown<QLineEdit>(field)));
    press("Ctrl+A");
    type(text);
}

class FormatsTest : public QObject {
    Q_OBJECT

private slots:
    void goesFromAnAmbiguousFileAndTypedColumnsToAnExport()
    {
        Workbench bench;
        bench.files().write("in.csv", "name;sum,net\nNg;1,50\nAbe;2,00\n");
        withDialog([] { press("Ctrl+N"); },
                   [&] {
                       fillIn("Source", bench.pathOf("in.csv"));
                       QTRY_VERIFY(shownText().find("could be the separator") != std::string::npos);
                       shown<QComboBox>("Separator").setFocus();
                       press("S");
                       QTRY_COMPARE(gridCalled("First rows"), "name|sum,net;Ng|1,50;Abe|2,00");
                       fillIn("Columns", "Who, Note");
                       shown<QComboBox>("Format of the columns").setFocus();
                       press("C");
                       fillIn("Save the project as", bench.pathOf("p.esp"));
                       press("Return");
                   });
        VERIFY_CONTAINS(bench.text(), "in.csv\" separator \";\"");
        drag(source("/rows/row/name"), target("/rows/row/Who"));
        QTRY_COMPARE(gridCalled("Rows of the solution"), "Who|Note;Ng|;Abe|");

        auto& grid = shown<QAbstractItemView>("Rows of the solution");
        click(spotOf(grid, grid.model()->index(1, 0)));
        VERIFY_CONTAINS(shownText(), "column name");

        withFile([] { choose({"File", "Export", "Solution as CSV…"}); }, bench.pathOf("out.csv"));
        VERIFY_CONTAINS(bench.files().read("out.csv"), "Abe,");
    }

    void aLineConvertsWhatCanBeReadInJustOneWay()
    {
        Workbench bench;
        bench.files().write("in.csv", "day;sum;iban;vague\n04.01.2027;2.450,00;DE02 1005;01/02/2027\n");
        bench.files().write(
            "out.xsd",
            "<schema xmlns='http://www.w3.org/2001/XMLSchema'><element name='all'><complexType>"
            "<sequence><element name='one' maxOccurs='unbounded'><complexType><attribute name='day' type='date'/>"
            "<attribute name='sum' type='decimal'/><attribute name='iban'><simpleType><restriction base='string'>"
            "<pattern value='[A-Z0-9]+'/></restriction></simpleType></attribute><attribute name='vague' type='date'/>"
            "</complexType></element></sequence></complexType></element></schema>");
        bench.files().write("p.esp", "espalier 1\nsource \"in.csv\"\ntarget \"out.xsd\"\n");
        bench.open("p.esp");
        for (const std::string name : {"day", "sum", "iban"})
            drag(source("/rows/row/" + name), target("/all/one/@" + name));
        QCOMPARE(bench.solution(), "<all><one day=\"2027-01-04\" sum=\"2450\" iban=\"DE021005\"/></all>");
        drag(source("/rows/row/vague"), target("/all/one/@vague"));
        VERIFY_CONTAINS(shownText(), "can be read in several ways");
    }

    void aRequiredChoiceIsUnfedUntilAnyBranchIsConnected()
    {
        Workbench bench;
        bench.files().write("in.csv", "no\n1\n");
        bench.files().write("out.dtd", "<!ELEMENT ids (id+)><!ELEMENT id (iban | other)>"
                                       "<!ELEMENT iban (#PCDATA)><!ELEMENT other (#PCDATA)>");
        bench.files().write("p.esp", "espalier 1\nsource \"in.csv\"\ntarget \"out.dtd\"\n");
        bench.open("p.esp");
        const auto unfed = [&] {
            return espalier::authoring::Marker(*bench.project().lastCheck(), espalier::authoring::Side::Target).unfed();
        };
        QCOMPARE(unfed(), std::vector<std::string>{"/ids/id/iban"});
        drag(source("/rows/row/no"), target("/ids/id/other"));
        QVERIFY(unfed().empty());
    }

    void drawsFromAFurtherSource()
    {
        Workbench bench;
        bench.files().write("sales.csv", "no,name\n1,Ng\n");
        bench.files().write("towns.json", "[{\"town\":\"Ulm\"},{\"town\":\"Graz\"}]");
        bench.files().write("out.json", "{\"towns\":[\"x\"]}");
        bench.files().write("p.esp", "espalier 1\nsource \"sales.csv\"\ntarget \"out.json\"\n");
        bench.open("p.esp");
        withFile([] { choose({"Mapping", "Add a Further Source…"}); }, bench.pathOf("towns.json"));
        VERIFY_CONTAINS(bench.text(), "source $towns \"towns.json\"");
        drag(source("/rows/$towns/json/item/town"), target("/json/towns"));
        withFile([] { press("Ctrl+E"); }, bench.pathOf("result.json"));
        QCOMPARE(bench.files().read("result.json"), "{\n  \"towns\": [\n    \"Ulm\",\n    \"Graz\"\n  ]\n}\n");
    }
};

} // namespace

ESPALIER_SUITE(FormatsTest);
#include "formats_test.moc"
