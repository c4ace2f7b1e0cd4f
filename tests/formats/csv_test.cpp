#include "formats/folder.h"
#include "support/suite.h"

#include <QStringEncoder>
#include <random>

using namespace espalier;
using namespace espalier::test;

namespace {

const std::string twoRows = "<rows><row><No.>007</No.><Name>Zoë</Name><Sum>1.50</Sum></row>"
                            "<row><No.>8</No.><Name>Ng</Name></row></rows>";

/// A table of awkward cells, in one of the ways that programs save it.
struct SavedTable {
    explicit SavedTable(unsigned seed) : random(seed)
    {
        std::vector<int> order{0, 1, 2};
        std::ranges::shuffle(order, random);
        const QString separator = oneOf({",", ";", "\t", "|"});
        const QString ending = oneOf({"\n", "\r\n"});
        QString text = oneOf({"", "A title" + ending + ending, "sep=" + separator + ending});
        const auto addRow = [&](const QStringList& cells) {
            QStringList spelt;
            for (const int column : order) {
                const bool needsQuotes = cells[column].contains(QRegularExpression("[\",;\t|\r\n]"));
                spelt << (needsQuotes || random() % 4 == 0 ? '"' + QString(cells[column]).replace('"', "\"\"") + '"'
                                                           : cells[column]);
            }
            text += spelt.join(separator) + ending + oneOf({"", "", ending, separator + separator + ending});
        };
        addRow({oneOf({"a", "A"}), oneOf({"b", "B"}), "c"});
        for (unsigned rows = 1 + random() % 5; rows > 0; --rows) {
            const QStringList cells{'x' + cell(), cell(), cell()};
            addRow(cells);
            tree += "<row>";
            for (int column = 0; column < 3; ++column) {
                const QString escaped = cells[column].toHtmlEscaped().replace("&quot;", "\"").replace('\r', "&#13;");
                tree += escaped.isEmpty() ? "" : QString("<%1>%2</%1>").arg(QChar('a' + column), escaped);
            }
            tree += "</row>";
        }
        const auto encoding = random() % 2 == 0 ? QStringEncoder::Utf8 : QStringEncoder::Utf16LE;
        const bool hasMark = encoding != QStringEncoder::Utf8 || random() % 2 == 0;
        bytes = QStringEncoder(encoding)(hasMark ? QChar::ByteOrderMark + text : text);
    }

    QString oneOf(const QStringList& choices) { return choices[static_cast<int>(random() % choices.size())]; }
    QString cell()
    {
        return oneOf({"", "007", "1.50", "1,5", "a;b", "say \"so\"", "two\nlines", "cr\r\nlf", "Zoë", "<&>", "=1+1",
                      "123456789012345678901234567"});
    }

    std::mt19937 random;
    QByteArray bytes;
    QString tree;
};

class CsvTest : public QObject {
    Q_OBJECT

private slots:
    void readsATableHoweverItIsSaved()
    {
        const Folder folder;
        folder.write("clean.csv", "a,b,c\n");
        for (unsigned seed = 1; seed <= 150; ++seed) {
            const SavedTable table(seed);
            folder.write("saved.csv", table.bytes.toStdString());
            QCOMPARE(std::to_string(seed) + folder.solve(copying("clean.csv", "clean.csv", "saved.csv")),
                     std::to_string(seed) + "<rows>" + table.tree.toStdString() + "</rows>");
        }
    }

    void worksOutTheReadingOfASample_data()
    {
        QTest::addColumn<QByteArray>("content");
        QTest::newRow("Windows-1252") << QByteArray("No.;Name;Sum\r\n007;Zo\xEB;1.50\r\n8;Ng;\r\n");
        QTest::newRow("title") << QByteArray("Orders, 2027\n\nNo.,Name,Sum\n007,Zoë,1.50\n,,\n8,Ng,");
        QTest::newRow("padded") << QByteArray("No., Name, Sum\n007, \"Zoë\", 1.50\n8, Ng, \n");
        QTest::newRow("short row") << QByteArray("No.,Name,Sum\r007,Zoë,1.50\r8,Ng\r");
    }

    void worksOutTheReadingOfASample()
    {
        QFETCH(const QByteArray, content);
        const Folder folder;
        folder.write("in.csv", content.toStdString());
        QCOMPARE(folder.treeOf("in.csv"), twoRows);
    }

    void namesTheCauseAndThePlace_data()
    {
        QTest::addColumn<QString>("content");
        QTest::addColumn<QString>("message");
        QTest::newRow("open quote") << "a,b\n1,2\n\"3,4\n5,6\n"
                                    << "in.csv:3: error: the quote that opens a cell";
        QTest::newRow("long row") << "a,b\n\"1\n1\",2\n3,4,5\n"
                                  << "in.csv:4";
        QTest::newRow("lacking column") << "a,c\n1,2\n"
                                        << "the header lacks the columns \"b\"";
        QTest::newRow("further column") << "a,b,c\n1,2,3\n"
                                        << "a copy would lose it";
        QTest::newRow("control character") << "a,b\n1,\x1B\n"
                                           << "in.csv:2 (column b)";
    }

    void namesTheCauseAndThePlace()
    {
        QFETCH(const QString, content);
        QFETCH(const QString, message);
        const Folder folder;
        folder.write("clean.csv", "a,b\n");
        folder.write("in.csv", content.toStdString());
        VERIFY_CONTAINS(folder.solve(copying("clean.csv", "clean.csv", "in.csv")), message.toStdString());
    }

    void aSettingSettlesAnAmbiguousFile()
    {
        const Folder folder;
        folder.write("in.csv", "a;b,c\n1;2,3\n");
        VERIFY_CONTAINS(folder.treeOf("in.csv"), "could be the separator; write separator");
        QCOMPARE(folder.treeOf("in.csv", "separator \";\""), "<rows><row><a>1</a><b_c>2,3</b_c></row></rows>");
    }

    void writesAsTheSampleIsWrittenAndNoFormula()
    {
        const Folder folder;
        folder.write("in.csv", "Order No.,Note\n-5,=1+1\n2,a;b\n");
        folder.write("sample.csv", "Note;Order No.\r\n");
        QCOMPARE(folder.produce(copying("in.csv", "sample.csv"), "out.csv"),
                 "Note;Order No.\r\n'=1+1;-5\r\n\"a;b\";2\r\n");
    }

    void refusesARowWithoutEnd()
    {
        const Folder folder;
        folder.write("clean.csv", "a,b\n");
        folder.write("in.csv", "a,b\n1,\"" + std::string(std::size_t{21} << 20U, 'x'));
        VERIFY_CONTAINS(folder.solve(copying("clean.csv", "clean.csv", "in.csv")), "size of a row");
    }
};

} // namespace

ESPALIER_SUITE(CsvTest);
#include "csv_test.moc"
