#include "fuzz/targets.h"
#include "support/suite.h"

#include <QDir>

using namespace espalier;

/// The inputs that the fuzzers start from, among which are all that they have found faults with.
class CorpusTest : public QObject {
    Q_OBJECT

private slots:
    void givesAResultOrAClearRefusal_data()
    {
        QTest::addColumn<QFileInfo>("input");
        for (const QFileInfo& target : QDir(ESPALIER_SOURCE_DIR "/tests/fuzz/corpus").entryInfoList({"[a-z]*"})) {
            for (const QFileInfo& input : QDir(target.filePath()).entryInfoList(QDir::Files))
                QTest::newRow(qPrintable(target.fileName() + '/' + input.fileName())) << input;
        }
    }
    void givesAResultOrAClearRefusal()
    {
        QFETCH(QFileInfo, input);
        const std::map<QString, void (*)(std::string_view)> targets{
            {"document", fuzz::document}, {"project", fuzz::project}, {"sql", fuzz::sql}, {"solution", fuzz::solution}};
        QFile file(input.filePath());
        QVERIFY(file.open(QFile::ReadOnly));
        QVERIFY_THROWS_NO_EXCEPTION(targets.at(input.dir().dirName())(file.readAll().toStdString()));
    }
};

ESPALIER_SUITE(CorpusTest);
#include "corpus_test.moc"
