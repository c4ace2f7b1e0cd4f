#include "gui/panes/exporter.h"

#include "base/text_tools.h"
#include "project/explain.h"
#include "widgets/style/icons.h"
#include "widgets/style/strings.h"

#include <QDir>

namespace espalier::gui {
namespace {

using Kind = FileDialogs::Kind;

std::string spreadsheetCsv(const Rows& rows)
{
    // Without the byte-order mark, spreadsheets take UTF-8 for a legacy code page.
    std::string csv = "\xEF\xBB\xBF" + csvLine(rows.columns);
    for (const std::vector<Cell>& row : rows.rows) {
        std::vector<std::string> cells(row.size());
        std::ranges::transform(row, cells.begin(), widgets::spreadsheetSafe, &Cell::text);
        csv += csvLine(cells);
    }
    return csv;
}

bool isReadBy(const Project& project, const QString& path)
{
    std::vector<std::filesystem::path> inputs = project.schemaFiles();
    inputs.insert(inputs.end(), {project.file(), project.document().value_or("")});
    return std::ranges::any_of(inputs, [&path](const std::filesystem::path& input) {
        std::error_code missing;
        return std::filesystem::equivalent(input, widgets::toPath(path), missing);
    });
}

} // namespace

Exporter::Exporter(OpenProject& project, Preview& preview, const AnswersTab& answers, QWidget* parent)
    : QMenu(tr("&Export"), parent), m_project(project), m_preview(preview), m_answers(answers),
      m_solutionCommand(addAction(tr("&Solution as XML…"), Qt::CTRL | Qt::Key_E, this, &Exporter::exportSolution)),
      m_answersCommand(addAction(tr("&Answers as CSV…"), this, &Exporter::exportAnswers)),
      m_xqueryCommand(addAction(tr("Rules as &XQuery…"), this, &Exporter::exportXQuery)),
      m_sqlCommand(addAction(tr("Rules as S&QL…"), this, &Exporter::exportSql))
{
    setIcon(widgets::icon("export", widgets::theme::Ink::Accent));
    connect(&preview, &Preview::changed, this, &Exporter::enableCommands);
    connect(this, &QMenu::aboutToShow, this, &Exporter::enableCommands);
    enableCommands();
}

void Exporter::enableCommands()
{
    const bool isSolved = m_preview.state() == Preview::State::Solved;
    m_solutionCommand->setEnabled(isSolved);
    m_answersCommand->setEnabled(isSolved && !m_answers.query().empty());
    m_sqlCommand->setEnabled(m_project.isChecked() && !hasErrors(m_project.lastCheck()->diagnostics()));
    m_xqueryCommand->setEnabled(m_sqlCommand->isEnabled());
}

void Exporter::exportSolution()
{
    const std::shared_ptr<const Solution> solution = m_preview.lastRun().solution;
    write(askForPath(tr("Export the Solution"), Kind::Document, "-solution.xml"),
          [solution] { return std::shared_ptr<const std::string>(solution, &solution->xml); });
}

void Exporter::exportAnswers()
{
    const std::string query = m_answers.query();
    m_answering = m_preview.ask(
        [query](Session& session, const Monitor& monitor) {
            return std::make_shared<const std::string>(spreadsheetCsv(session.answer(query, monitor)));
        },
        [this, query](const auto& result) {
            if (!result.value) {
                emit m_project.navigator().remarked(Severity::Error, widgets::translated(result.diagnostics.front()));
                return;
            }
            write(askForPath(tr("Export the Answers"), Kind::Table, '-' + widgets::toQt(query) + ".csv"),
                  [csv = *result.value] { return csv; });
        });
}

void Exporter::exportXQuery()
{
    const Project project = *m_project.lastCheck();
    write(askForPath(tr("Export the Rules as XQuery"), Kind::XQuery, ".xq"),
          [project] { return std::make_shared<const std::string>(compileToXQuery(project)); });
}

void Exporter::exportSql()
{
    const Project project = *m_project.lastCheck();
    write(askForPath(tr("Export the Rules as SQL"), Kind::Sql, ".sql"),
          [project] { return std::make_shared<const std::string>(compileToSql(project)); });
}

QString Exporter::askForPath(const QString& title, Kind kind, const QString& ending)
{
    const QFileInfo project(m_project.path());
    const QString path =
        FileDialogs::toSave(parentWidget(), title, kind, project.dir().filePath(project.completeBaseName() + ending));
    if (path.isEmpty() || !isReadBy(*m_project.lastCheck(), path))
        return path;
    emit m_project.navigator().remarked(
        Severity::Error,
        tr("Nothing was exported: the project reads %1. Choose another name.").arg(QFileInfo(path).fileName()));
    return {};
}

void Exporter::write(const QString& path, std::function<std::shared_ptr<const std::string>()> content)
{
    if (path.isEmpty())
        return;
    m_writes.push_back(m_writer.run(
        [path, content = std::move(content)](const Monitor& /*monitor*/) {
            writeFile(widgets::toPath(path), *content());
            return QDir::toNativeSeparators(path);
        },
        [this](const Result<QString>& result) {
            emit m_project.navigator().remarked(
                result.value ? Severity::Note : Severity::Error,
                result.value ? tr("Exported to %1").arg(*result.value)
                             : tr("Nothing was exported: %1").arg(widgets::translated(result.diagnostics.front())));
        }));
}

} // namespace espalier::gui
