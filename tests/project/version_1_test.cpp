#include "base/input_file.h"
#include "project/sql.h"
#include "support/suite.h"

using namespace espalier;

/// The project and its results are from the first release. They must never be made again.
class Version1Test : public QObject {
    Q_OBJECT

    static std::filesystem::path frozen(std::string_view name)
    {
        return std::filesystem::path(ESPALIER_SOURCE_DIR "/tests/project/version-1") / name;
    }

private slots:
    void givesTheSameSolution()
    {
        const Project project = Project::open(frozen("catalogue.esp"));
        QVERIFY(project.diagnostics().empty());
        StringSink solution;
        run(project, solution);
        QCOMPARE(solution.content(), readBytes(frozen("solution.xml"), limits::projectSize));
    }

    void givesTheSameAnswers()
    {
        const Project project = Project::open(frozen("catalogue.esp"));
        StringSink answers;
        printRows(answer(project, "regions"), answers, RowFormat::Csv);
        answerTree(project, "offers", answers);
        for (const StoredSql& query : storedSql(project))
            answerSql(project, query, answers);
        QCOMPARE(answers.content(), readBytes(frozen("answers.txt"), limits::projectSize));
    }
};

ESPALIER_SUITE(Version1Test);
#include "version_1_test.moc"
