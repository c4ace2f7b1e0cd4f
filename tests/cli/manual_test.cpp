#include "project/setting.h"
#include "support/suite.h"

#include <QDirIterator>
#include <QProcess>
#include <QRegularExpression>

using namespace espalier::test;

/// Runs the commands and the projects that the manual shows, each page in a folder with the bundled examples' files.
class ManualTest : public QObject {
    Q_OBJECT

    struct Block {
        QString language;
        QString code;
    };

    static QString contentOf(const QString& path)
    {
        QFile file(path);
        return file.open(QFile::ReadOnly) ? QString::fromUtf8(file.readAll()) : QString();
    }

    static std::vector<Block> blocksOf(const QString& page)
    {
        static const QRegularExpression fenced("^```(\\w*)\n(.*?)^```$",
                                               QRegularExpression::MultilineOption |
                                                   QRegularExpression::DotMatchesEverythingOption);
        std::vector<Block> blocks;
        for (const QRegularExpressionMatch& match : fenced.globalMatch(contentOf(page)))
            blocks.push_back({match.captured(1), match.captured(2)});
        return blocks;
    }

    /// What it printed, after "failed: " if it did.
    static std::string outputOf(const QString& command, const Scratch& folder)
    {
        QProcess bash;
        bash.setWorkingDirectory(folder.path("").c_str());
        bash.start("bash", {"-c", "PATH=" + QCoreApplication::applicationDirPath() + ":$PATH; " + command});
        bash.waitForFinished(-1);
        return bash.exitCode() == 0 ? bash.readAllStandardOutput().toStdString()
                                    : "failed: " + (command + '\n' + bash.readAllStandardError()).toStdString();
    }

    static void verifySucceeds(const QString& command, const Scratch& folder)
    {
        const std::string output = outputOf(command, folder);
        QVERIFY2(!output.starts_with("failed"), output.c_str());
    }

    /// A recipe stands between its target and its solution, and has no finding. Other statements are about the example
    /// "writers".
    static void verifyProject(const std::vector<Block>& blocks, std::size_t index, const Scratch& folder)
    {
        const bool isRecipe = index > 0 && blocks[index - 1].language == "dtd";
        const QString& code = blocks[index].code;
        const QString head = "espalier 1\nsource \"library.dtd\"\ndocument \"library.xml\"\ntarget \"%1\"\n";
        folder.write("shown.esp",
                     (code.startsWith("espalier") ? code : head.arg(isRecipe ? "shown.dtd" : "writers.dtd") + code)
                         .toStdString());
        verifySucceeds("espalier-cli check shown.esp", folder);
        static const QRegularExpression query("^(?:query|sql) (\\w+)", QRegularExpression::MultilineOption);
        for (const QRegularExpressionMatch& match : query.globalMatch(code))
            verifySucceeds("espalier-cli answer shown.esp " + match.captured(1), folder);
        if (isRecipe)
            QCOMPARE(compact(outputOf("espalier-cli run shown.esp --strict", folder)),
                     compact(blocks.at(index + 1).code.toStdString()));
    }

    /// Each line under a command must be in what it prints. An ellipsis stands for any text.
    static void verifyTranscript(const QString& transcript, const Scratch& folder)
    {
        std::string output;
        for (const QString& line : transcript.split('\n', Qt::SkipEmptyParts)) {
            if (line.startsWith("$ ")) {
                output = outputOf(line.mid(2) + " 2>&1 || true", folder);
                continue;
            }
            for (const QString& piece : line.split(u'…'))
                VERIFY_CONTAINS(output, piece.toStdString());
        }
    }

    /// A query asks the page's document, or else the library. A script changes that document's LILO tables, and its
    /// comments are what it prints.
    static void verifySql(const QString& code, bool hasDocument, const Scratch& folder)
    {
        folder.write("shown.sql", code.toStdString());
        const QString document = hasDocument ? "shown.xml --schema shown.dtd" : "library.xml";
        if (code.startsWith("select")) {
            verifySucceeds("espalier-cli sql " + document + " -e \"$(cat shown.sql)\" | sed 1d | grep .", folder);
            return;
        }
        verifySucceeds("espalier-cli shred " + document + " --scheme lilo -o shown.db", folder);
        const std::string output = outputOf("sqlite3 shown.db <shown.sql 2>&1; espalier-cli publish shown.db", folder);
        for (const QString& line : code.split('\n').filter(QRegularExpression("^-- ")))
            VERIFY_CONTAINS(output, line.mid(3).toStdString());
    }

    /// It must be well-formed, and load if it is a schema.
    static void verifyXml(const QString& code, const Scratch& folder)
    {
        folder.write("shown.xml", code.toStdString());
        verifySucceeds("xmllint --noout shown.xml", folder);
        if (code.startsWith("<xs:schema")) {
            folder.write("shown.xsd", code.toStdString());
            folder.write("shown.esp", "espalier 1 source \"library.dtd\" target \"shown.xsd\"");
            verifySucceeds("espalier-cli check shown.esp", folder);
        }
    }

private slots:
    void examplesWork_data()
    {
        QTest::addColumn<QString>("page");
        QTest::newRow("README.md") << ESPALIER_SOURCE_DIR "/README.md";
        for (const QFileInfo& page : QDir(ESPALIER_SOURCE_DIR "/docs").entryInfoList({"*.md"}))
            QTest::newRow(qPrintable(page.fileName())) << page.filePath();
    }
    void examplesWork()
    {
        QFETCH(QString, page);
        const Scratch folder;
        for (QDirIterator files(ESPALIER_SOURCE_DIR "/resources/examples", QDir::Files, QDirIterator::Subdirectories);
             files.hasNext();) {
            const QFileInfo file = files.nextFileInfo();
            folder.write(file.fileName().toStdString(), contentOf(file.filePath()).toStdString());
        }
        const std::vector<Block> blocks = blocksOf(page);
        for (std::size_t i = 0; i < blocks.size(); ++i) {
            if (blocks[i].language == "dtd")
                folder.write("shown.dtd", blocks[i].code.toStdString());
            else if (blocks[i].language == "esp")
                verifyProject(blocks, i, folder);
            else if (blocks[i].language == "console")
                verifyTranscript(blocks[i].code, folder);
            else if (blocks[i].language == "xml")
                verifyXml(blocks[i].code, folder);
            else if (blocks[i].language == "sql")
                verifySql(blocks[i].code, i > 0 && blocks[i - 1].language == "xml", folder);
            for (QString line : blocks[i].language == "sh" ? blocks[i].code.split('\n') : QStringList()) {
                line.remove("build/bin/").remove("resources/examples/writers/");
                // The tests of PostgreSQL have a server of their own.
                if (line.startsWith("espalier-cli") && !line.contains("--database"))
                    verifySucceeds(line.section(" | ", 0, 0), folder);
            }
        }
    }

    void linksLeadSomewhere_data() { examplesWork_data(); }
    void linksLeadSomewhere()
    {
        QFETCH(QString, page);
        static const QRegularExpression link("\\]\\(([-\\w/]+\\.(?:md|png))");
        for (const QRegularExpressionMatch& match : link.globalMatch(contentOf(page)))
            QVERIFY2(QFileInfo(page).dir().exists(match.captured(1)), qPrintable(match.captured(1)));
    }
};

ESPALIER_SUITE(ManualTest);
#include "manual_test.moc"
