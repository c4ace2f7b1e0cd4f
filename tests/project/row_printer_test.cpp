#include "project/row_printer.h"

#include "support/suite.h"

using namespace espalier;

class RowPrinterTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void marksOnlyWhatASpreadsheetWouldRun()
    {
        for (const std::string formula : {"=1", "@x", "+A1", "-1+1", "-2*3", "+1+2"})
            QCOMPARE(spreadsheetSafe(formula), '\'' + formula);
        for (const std::string harmless : {"-1.5", "+49 (30) 12-34/5", "-1,5", "-", "a=b", ""})
            QCOMPARE(spreadsheetSafe(harmless), harmless);
    }

    void countsTheMarkedCellsUnlessExact()
    {
        const auto printed = [](RowFormat format) {
            StringSink sink;
            printRows({{"@id", "n"}, {{{.text = "=a,b"}, {.text = "-5"}}}}, sink, format,
                      {.onDiagnostic = [&](const Diagnostic& note) { sink.write(note.what.arguments.at(0)); }});
            return sink.content();
        };
        QCOMPARE(printed(RowFormat::Csv), "'@id,n\n\"'=a,b\",-5\n2");
        QCOMPARE(printed(RowFormat::ExactCsv), "@id,n\n\"=a,b\",-5\n");
    }
};

ESPALIER_SUITE(RowPrinterTest);
#include "row_printer_test.moc"
