#include "formats/folder.h"
#include "support/suite.h"

using namespace espalier::test;

namespace {

/// Packs in.xlsx without the product's writer. Style 1 is a date.
void packWorkbook(const Folder& folder, const std::string& properties, const std::string& rows)
{
    const std::string types = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    const auto relation = [&](const std::string& type, const std::string& target) {
        return "<Relationship Id='" + type + "' Type='" + types + '/' + type + "' Target='" + target + "'/>";
    };
    folder.write("_rels/.rels", "<Relationships>" + relation("officeDocument", "xl/book.xml") + "</Relationships>");
    folder.write("xl/_rels/book.xml.rels", "<Relationships>" + relation("worksheet", "sheet.xml") +
                                               relation("styles", "styles.xml") + "</Relationships>");
    folder.write("xl/book.xml", "<workbook xmlns:r='" + types + "'><workbookPr " + properties +
                                    "/><sheets><sheet name='Orders' r:id='worksheet'/></sheets></workbook>");
    folder.write("xl/styles.xml", "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/></cellXfs></styleSheet>");
    folder.write("xl/sheet.xml", "<worksheet><sheetData><row r='1'><c r='A1' t='inlineStr'><is><t>day</t></is></c>"
                                 "<c r='B1' t='inlineStr'><is><t>sum</t></is></c></row>" +
                                     rows + "</sheetData></worksheet>");
    QCOMPARE(folder.shell("python3 -m zipfile -c in.xlsx _rels xl"), "");
}

class WorkbookTest : public QObject {
    Q_OBJECT

private slots:
    void readsDatesOfBothSystemsAndStoredFormulas()
    {
        const std::string row = "<row r='2'><c r='A2' s='1'><v>45000</v></c>"
                                "<c r='B2'><f>0.1+0.2</f><v>0.30000000000000004</v></c></row>";
        const Folder folder;
        packWorkbook(folder, "", row);
        QCOMPARE(folder.treeOf("in.xlsx"), "<rows><row><day>2023-03-15</day><sum>0.3</sum></row></rows>");
        packWorkbook(folder, "date1904='1'", row);
        VERIFY_CONTAINS(folder.treeOf("in.xlsx"), "<day>2027-03-16</day>");
    }

    void namesTheSheetAndTheCell()
    {
        const Folder folder;
        packWorkbook(folder, "", "<row r='7'><c r='B7'><f>1+1</f></c></row>");
        VERIFY_CONTAINS(folder.treeOf("in.xlsx"), "sheet Orders, cell B7");
        VERIFY_CONTAINS(folder.treeOf("in.xlsx", "sheet \"Totals\""), "choose from: Orders");
    }

    void writesNumbersAndDatesAsSuchAndTextAsText()
    {
        const Folder folder;
        packWorkbook(folder, "", "<row r='2'><c r='A2' s='1'><v>45000</v></c><c r='B2'><v>1</v></c></row>");
        folder.write("in.csv", "day,sum\n2023-03-16,2.5\n=1+1,007\n");
        static_cast<void>(folder.produce(copying("in.csv", "in.xlsx"), "out.xlsx"));
        const std::string sheet =
            folder.shell("python3 -m zipfile -e out.xlsx out && cat out/xl/worksheets/sheet1.xml");
        VERIFY_CONTAINS(sheet, "<v>45001</v>");
        VERIFY_CONTAINS(sheet, "<v>2.5</v>");
        QVERIFY(sheet.find("<f>") == std::string::npos);
        QCOMPARE(folder.treeOf("out.xlsx"), folder.treeOf("in.csv"));
    }
};

} // namespace

ESPALIER_SUITE(WorkbookTest);
#include "workbook_test.moc"
