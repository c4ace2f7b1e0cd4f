#include "gui/queries/answering.h"

#include "gui/desktop/file_dialogs.h"
#include "widgets/preview/solution_model.h"
#include "widgets/style/strings.h"

namespace espalier::gui {
namespace {

constexpr std::size_t mostWitnesses = 50;

struct SqlOutcome {
    SqlResult result;
    std::shared_ptr<const std::string> xml;
};

struct PatternOutcome {
    SqlTranslation translation;
    Rows certain;
    std::vector<DroppedRow> dropped;
    std::shared_ptr<const std::string> xml;
};

} // namespace

Answering::Answering(Preview& preview, SqlRunner& runner, ResultPage& result, StagesPane& stages)
    : m_preview(preview), m_runner(runner), m_result(result), m_stages(stages)
{
    connect(&result, &ResultPage::rowPicked, this, &Answering::explainRow);
}

void Answering::stop()
{
    m_job = {};
    m_explaining = {};
    m_inspecting = {};
    if (std::exchange(m_isBusy, false))
        finish(Kind::None, tr("Stopped"));
}

void Answering::begin()
{
    m_explaining = {};
    m_result.grid().freeze();
    m_inspecting = {};
    m_stages.showSteps({}, {});
    m_kind = Kind::None;
    m_isBusy = true;
    emit changed(tr("Running…"));
}

void Answering::finish(Kind kind, const QString& status)
{
    m_kind = kind;
    m_isBusy = false;
    const bool isOfSample = kind != Kind::None && m_subject == SqlSubject::Solution && m_preview.isSample();
    emit changed(isOfSample ? tr("Of a sample: %1").arg(status) : status);
}

void Answering::fail(const Diagnostics& diagnostics)
{
    const auto placeOf = [](const Span& where) {
        return where.line > 0 ? widgets::shortPlace(where) + ": " : QString();
    };
    QStringList lines;
    for (const Diagnostic& each : diagnostics) {
        if (each.severity != Severity::Error)
            continue;
        lines << placeOf(each.where) + widgets::translated(each);
        for (const Remark& remark : each.remarks)
            lines << placeOf(remark.where) + widgets::translated(remark.what);
    }
    m_result.showHint(lines.join('\n'));
    finish(Kind::None, {});
}

void Answering::askSql(const std::string& text, SqlSubject subject)
{
    m_job = {};
    m_subject = subject;
    begin();
    if (!m_runner.attach(subject)) {
        m_result.showHint(tr("Queries need the project's schema. Mend its problems first."));
        finish(Kind::None, {});
        return;
    }
    m_job =
        m_runner.ask([text](SqlSession& session, const Monitor& monitor) { return session.translate({text}, monitor); },
                     [this, text, subject](const Result<SqlTranslation>& translation) {
                         if (translation.value) {
                             emit translated(*translation.value);
                             runSql(text, subject);
                             return;
                         }
                         emit refused(translation.diagnostics);
                         finish(Kind::None, tr("Stale: the query has an error"));
                     });
}

void Answering::runSql(const std::string& text, SqlSubject subject)
{
    if (!m_runner.hasDocument()) {
        m_result.showHint(subject == SqlSubject::Source ? tr("Give the project a sample document to see results.")
                                                        : tr("There is no solution to ask yet."));
        finish(Kind::None, {});
        return;
    }
    const auto run = [text](SqlSession& session, const Monitor& monitor) {
        SqlOutcome outcome{session.run({text}, monitor)};
        if (outcome.result.isTree) {
            StringSink sink;
            session.write(sink, RowFormat::Csv, monitor);
            outcome.xml = std::make_shared<const std::string>(sink.content());
        }
        return outcome;
    };
    m_job = m_runner.ask(run, [this](const Result<SqlOutcome>& outcome) {
        if (!outcome.value) {
            fail(outcome.diagnostics);
            return;
        }
        const SqlResult& result = outcome.value->result;
        double milliseconds = 0;
        for (const SqlStep& step : result.steps)
            milliseconds += step.milliseconds;
        const QString time = tr("%L1 ms").arg(std::max(1, qRound(milliseconds)));
        m_stages.showSteps(result.steps, [this](std::size_t step) {
            return pagesOf(m_runner,
                           [step](SqlSession& session, std::size_t first, std::size_t count, const Monitor& monitor) {
                               return session.rowsOfStep(step, first, count, monitor);
                           });
        });
        Diagnostics notices = outcome.diagnostics;
        for (const Finding& finding : m_preview.findings()) {
            if (m_subject == SqlSubject::Solution && finding.stops())
                notices.push_back(finding.diagnostic);
        }
        m_result.showNotice(notices);
        if (result.isTree) {
            m_result.showXml(outcome.value->xml);
            finish(Kind::Xml, time);
        } else {
            m_result.grid().start(result.rows, pagesOf(m_runner, &SqlSession::rows));
            m_result.showGrid();
            finish(Kind::SqlRows, tr("%Ln row(s)", nullptr, static_cast<int>(result.rows)) + " · " + time);
        }
    });
}

void Answering::askPatterns(const CheckedProject& project, const std::string& name, bool withDropped)
{
    m_job = {};
    begin();
    const bool isOnSource = std::ranges::any_of(
        project.mapping().queries, [&](const ir::Query& each) { return each.name == name && each.isOnSource; });
    m_subject = isOnSource ? SqlSubject::Source : SqlSubject::Solution;
    m_patternQuery = name;
    if (m_preview.state() == Preview::State::Running)
        return;
    if (isOnSource && !project.document() && m_preview.state() != Preview::State::Unsound) {
        m_result.showHint(tr("Give the project a sample document to see results."));
        finish(Kind::None, {});
        return;
    }
    if (isOnSource ? m_preview.state() == Preview::State::Unsound : m_preview.state() != Preview::State::Solved) {
        if (m_preview.state() != Preview::State::Unsound)
            m_result.showHint(tr("Answers need a solution."));
        finish(Kind::None,
               m_preview.state() == Preview::State::Unsound ? tr("Stale: the project has an error") : QString());
        return;
    }
    withDropped = withDropped && !isOnSource;
    const auto ask = [name, withDropped, isOnSource, asked = wrap(project),
                      options = m_preview.options()](Session& session, const Monitor& monitor) {
        constexpr std::size_t mostDropped = 10'000;
        const bool isTree = asked.buildsTree(name);
        if (isOnSource)
            session.aimAtSource(asked, options);
        PatternOutcome outcome{session.translate(name, monitor)};
        if (isTree)
            outcome.xml = std::make_shared<const std::string>(session.answerTree(name, monitor).xml);
        else
            outcome.certain = session.answer(name, monitor);
        if (!isTree && withDropped)
            outcome.dropped = session.droppedAnswers(name, mostDropped, monitor);
        return outcome;
    };
    m_job = m_preview.ask(ask, [this, withDropped](Result<PatternOutcome> outcome) {
        if (!outcome.value) {
            fail(outcome.diagnostics);
            return;
        }
        emit translated(outcome.value->translation);
        inspectPatterns();
        m_result.showNotice(outcome.diagnostics);
        if (outcome.value->xml) {
            m_result.showXml(outcome.value->xml);
            finish(Kind::Xml, tr("Built"));
            return;
        }
        m_certain = std::make_shared<const Rows>(outcome.value->certain);
        const auto count = static_cast<int>(m_certain->rows.size());
        QString status = m_subject == SqlSubject::Source ? tr("%Ln row(s)", nullptr, count)
                                                         : tr("%Ln certain answer(s)", nullptr, count);
        Rows& shown = outcome.value->certain;
        if (withDropped) {
            shown.columns.push_back(tr("Why it was dropped").toStdString());
            for (DroppedRow& row : outcome.value->dropped) {
                row.cells.push_back({Cell::Kind::Null, widgets::translated(row.why).toStdString()});
                shown.rows.push_back(std::move(row.cells));
            }
            for (std::vector<Cell>& row : shown.rows)
                row.resize(shown.columns.size());
            status += " · " + tr("%Ln dropped", nullptr, static_cast<int>(outcome.value->dropped.size()));
        }
        m_result.grid().showRows(std::move(shown));
        m_result.showGrid();
        finish(Kind::CertainRows, status);
    });
}

void Answering::inspectPatterns()
{
    const auto pagesOfStep = [this, name = m_patternQuery](std::size_t step) {
        return pagesOf(m_preview,
                       [name, step](Session& session, std::size_t first, std::size_t count, const Monitor& monitor) {
                           return session.rowsOfStep(name, step, first, count, monitor);
                       });
    };
    m_inspecting = m_preview.ask(
        [name = m_patternQuery](Session& session, const Monitor& monitor) { return session.steps(name, monitor); },
        [this, pagesOfStep](Result<std::vector<SqlStep>> steps) {
            m_stages.showSteps(std::move(steps.value).value_or(std::vector<SqlStep>()), pagesOfStep);
        });
}

void Answering::explainRow(int row)
{
    if (m_kind == Kind::CertainRows)
        explainAnswer(static_cast<std::size_t>(row));
    if (m_kind != Kind::SqlRows)
        return;
    m_explaining = m_runner.ask(
        [row](SqlSession& session, const Monitor& monitor) { return session.nodesBehind(row, mostWitnesses, monitor); },
        [this](const Result<std::vector<SourceNode>>& nodes) {
            std::vector<ResultPage::Witness> witnesses;
            for (const SourceNode& node : nodes.value.value_or(std::vector<SourceNode>()))
                witnesses.push_back(
                    {tr("%1, line %2").arg(widgets::toQt(node.path), QString::number(node.where.line)), node.where});
            m_result.showWitnesses(std::move(witnesses));
        });
}

void Answering::explainAnswer(std::size_t row)
{
    m_explaining = {};
    if (row >= m_certain->rows.size() || m_preview.state() != Preview::State::Solved) {
        m_result.showWitnesses({});
        return;
    }
    std::vector<std::string> answer(m_certain->columns.size());
    std::ranges::transform(m_certain->rows[row], answer.begin(), &Cell::text);
    m_explaining =
        m_preview.ask([answer, name = m_patternQuery](
                          Session& session, const Monitor& monitor) { return session.evidence(name, answer, monitor); },
                      [this, solution = m_preview.lastRun().solution](const Result<std::vector<std::size_t>>& nodes) {
                          std::vector<ResultPage::Witness> witnesses;
                          for (const std::size_t index : nodes.value.value_or(std::vector<std::size_t>())) {
                              const std::string& value = solution->nodes[index].value;
                              witnesses.push_back({widgets::pathOf(*solution, index) +
                                                   (value.empty() ? "" : " = " + widgets::oneLine(value))});
                          }
                          m_result.showWitnesses(std::move(witnesses));
                      });
}

void Answering::exportTo(const std::filesystem::path& path, const std::function<void(const Diagnostics&)>& done)
{
    const auto write = [path, kind = m_kind, xml = m_result.xml(), certain = m_certain](SqlSession* session,
                                                                                        const Monitor& monitor) {
        Output output(path);
        if (kind == Kind::Xml)
            output.write(*xml);
        else if (kind == Kind::CertainRows)
            printRows(*certain, output, rowFormatFor(path), monitor);
        else
            session->write(output, rowFormatFor(path), monitor);
        output.commit();
        return true;
    };
    m_exports.push_back(m_runner.run(write, [done](const Result<bool>& result) { done(result.diagnostics); }));
}

} // namespace espalier::gui
