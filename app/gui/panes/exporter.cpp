#include "gui/panes/exporter.h"

#include "gui/panes/work_indicator.h"
#include "project/explain.h"
#include "project/report.h"
#include "project/row_printer.h"
#include "project/specification.h"
#include "project/xslt.h"
#include "widgets/style/icons.h"
#include "widgets/style/strings.h"

#include <QDir>
#include <array>

namespace espalier::gui {

using Kind = FileDialogs::Kind;

Exporter::Exporter(OpenProject& project, Preview& preview, const AnswersTab& answers, QWidget* parent)
    : QMenu(tr("&Export"), parent), m_project(project), m_preview(preview), m_answers(answers),
      m_indicator(new WorkIndicator(tr("Cancel"))),
      m_solutionCommand(addAction(QString(), Qt::CTRL | Qt::Key_E, this, &Exporter::exportSolution)),
      m_answersCommand(addAction(QString(), this, &Exporter::exportAnswers)),
      m_xqueryCommand(addAction(tr("Rules as &XQuery…"), this,
                                [this] {
                                    write(tr("Export the Rules as XQuery"), Kind::XQuery, ".xq",
                                          [](const Project& each, Sink& sink, const auto&...) {
                                              sink.write(compileToXQuery(each));
                                          });
                                })),
      m_xsltCommand(addAction(tr("Rules as XS&LT…"), this, &Exporter::exportStylesheet)),
      m_sqlCommand(addAction(tr("Rules as S&QL…"), this, [this] {
          write(tr("Export the Rules as SQL"), Kind::Sql, ".sql",
                [](const Project& each, Sink& sink, const auto&...) { sink.write(compileToSql(each)); });
      }))
{
    addSeparator();
    m_reportCommand = addAction(tr("&Report of the Run…"), this, &Exporter::exportReport);
    m_specificationCommand = addAction(tr("S&pecification…"), this, &Exporter::exportSpecification);
    setIcon(widgets::icon("export", widgets::theme::Ink::Accent));
    connect(&project, &OpenProject::checked, this, &Exporter::enableCommands);
    connect(&preview, &Preview::changed, this, &Exporter::enableCommands);
    connect(this, &QMenu::aboutToShow, this, &Exporter::enableCommands);
    connect(&m_worker, &Worker::progressed, m_indicator, &WorkIndicator::advance);
    connect(m_indicator->stopAction(), &QAction::triggered, this, [this] {
        m_jobs.clear();
        m_indicator->end();
    });
    enableCommands();
}

void Exporter::runOnServer()
{
    m_project.whenChecked([this](const CheckedProject& project) {
        const RunOptions options = m_preview.options();
        if (options.database.empty() || hasErrors(project.diagnostics()))
            return;
        launch("PostgreSQL", tr("The run on the server failed: %1"), [project, options](const Monitor& monitor) {
            DiscardingSink nowhere;
            return tr("The server found a solution of %L1 elements.")
                .arg(run(wrap(project), nowhere, options, monitor).elements);
        });
    });
}

void Exporter::enableCommands()
{
    const bool isSound = m_project.isChecked() && !hasErrors(m_project.lastCheck()->diagnostics()) &&
                         m_project.lastCheck()->mapping().target;
    const bool mayRun = isSound && m_project.lastCheck()->document() && m_preview.state() != Preview::State::NoSolution;
    m_solutionCommand->setEnabled(mayRun);
    const formats::Kind kind =
        isSound ? formats::kindOf(m_project.lastCheck()->mapping().target->schema()) : formats::Kind::Xml;
    m_solutionCommand->setText(tr("&Solution as %1…").arg(widgets::toQt(nameOf(kind))));
    m_reportCommand->setEnabled(isSound && m_project.lastCheck()->document());
    m_specificationCommand->setEnabled(isSound);
    m_answersCommand->setEnabled(mayRun && !m_answers.query().empty());
    m_answersCommand->setText(isSound && m_project.lastCheck()->buildsTree(m_answers.query())
                                  ? tr("&Built Tree as XML…")
                                  : tr("&Answers as CSV…"));
    m_xqueryCommand->setEnabled(isSound);
    m_xsltCommand->setEnabled(isSound);
    m_sqlCommand->setEnabled(isSound);
}

bool Exporter::isRefused(bool isOfAnswers) const
{
    // Without a preview of the present text, the export's own run stops at such a finding.
    const Preview::State state = m_preview.state();
    return (state == Preview::State::Solved || state == Preview::State::NoParameter) &&
           m_preview.refusesExport(isOfAnswers);
}

void Exporter::exportSolution()
{
    if (isRefused(false))
        return;
    // In the order of the formats.
    constexpr std::array kinds{Kind::Document, Kind::Table, Kind::Workbook, Kind::Json, Kind::Json, Kind::Database};
    const CheckedProject& project = *m_project.lastCheck();
    write(tr("Export the Solution"),
          kinds.at(static_cast<std::size_t>(formats::kindOf(project.mapping().target->schema()))),
          "-solution" + widgets::toQt(wrap(project).resultExtension()), [](auto&&... all) { run(all...); });
}

void Exporter::exportStylesheet()
{
    write(tr("Export the Rules as XSLT"), Kind::Xslt, ".xsl",
          [](const Project& each, Sink& sink, const auto&...) { sink.write(compileToXslt(each)); });
}

void Exporter::exportAnswers()
{
    if (isRefused(true))
        return;
    const std::string query = m_answers.query();
    const bool isTree = m_project.lastCheck()->buildsTree(query);
    write(tr("Export the Answers"), isTree ? Kind::Document : Kind::Table,
          '-' + widgets::toQt(query) + (isTree ? ".xml" : ".csv"),
          [query, isTree](const Project& project, Sink& sink, const RunOptions& options, const Monitor& monitor) {
              if (isTree)
                  answerTree(project, query, sink, options, monitor);
              else
                  printRows(answer(project, query, options, monitor), sink, rowFormatFor(options.resultName), monitor);
          });
}

void Exporter::exportReport()
{
    if (m_preview.state() == Preview::State::NoParameter && m_preview.refusesExport())
        return;
    writeByName(tr("Export the Report"), Kind::Report, "-report.html", [](const QString& path) {
        const ReportFormat format =
            path.endsWith(".json", Qt::CaseInsensitive) ? ReportFormat::Json : ReportFormat::Html;
        return [format](const Project& project, Sink& sink, const RunOptions& options, const Monitor& monitor) {
            DiscardingSink nowhere;
            printReport(runWithReport(project, nowhere, options, monitor), sink, format);
        };
    });
}

void Exporter::exportSpecification()
{
    writeByName(tr("Export the Specification"), Kind::Specification, "-specification.html", [](const QString& path) {
        return [isTable = formats::kindOf(widgets::toPath(path)).has_value()](
                   const Project& project, Sink& sink, const RunOptions& options, const Monitor& monitor) {
            if (isTable)
                printRows(rowsOf(specify(project)), sink, rowFormatFor(options.resultName), monitor);
            else
                printSpecificationPage(specify(project), sink);
        };
    });
}

void Exporter::write(const QString& title, Kind kind, const QString& ending, const Producer& produce)
{
    writeByName(title, kind, ending, [&produce](const QString& /*path*/) { return produce; });
}

void Exporter::writeByName(const QString& title, Kind kind, const QString& ending,
                           const std::function<Producer(const QString& path)>& producerFor)
{
    const Project project = wrap(*m_project.lastCheck());
    const QFileInfo own(m_project.path());
    const QString path =
        FileDialogs::toSave(parentWidget(), title, kind, own.dir().filePath(own.completeBaseName() + ending));
    if (path.isEmpty())
        return;
    RunOptions options = m_preview.options();
    options.resultName = kind == Kind::Report ? "" : widgets::toPath(path);
    launch(QFileInfo(path).fileName(), tr("Nothing was exported: %1"),
           [project, produce = producerFor(path), path, options](const Monitor& monitor) {
               refuseToOverwrite(widgets::toPath(path), project.inputs());
               Output output(widgets::toPath(path));
               produce(project, output, options, monitor);
               monitor.throwIfStopped();
               output.commit();
               return tr("Exported to %1").arg(QDir::toNativeSeparators(path));
           });
}

void Exporter::launch(const QString& subject, const QString& failure, std::function<QString(const Monitor&)> work)
{
    m_indicator->begin(subject);
    m_jobs.push_back(m_worker.run(std::move(work), [this, failure](const Result<QString>& result) {
        m_jobs.pop_front();
        if (m_jobs.empty())
            m_indicator->end();
        if (!result.value) {
            emit failed(failure.arg(widgets::translated(result.diagnostics.front())));
            return;
        }
        emit m_project.navigator().remarked(Severity::Note, widgets::withNotes(*result.value, result.diagnostics));
    }));
}

} // namespace espalier::gui
