#include "gui/panes/run_status.h"

#include "gui/panes/work_indicator.h"
#include "gui/project/review.h"
#include "ir/program.h"
#include "widgets/style/icons.h"
#include "widgets/style/strings.h"

#include <QAction>
#include <QToolButton>

#include <numeric>

namespace espalier::gui {
namespace {

using widgets::theme::Ink;

int clamped(std::size_t count)
{
    return static_cast<int>(std::min<std::size_t>(count, std::numeric_limits<int>::max()));
}

QToolButton* makeStatusButton(const QString& toolTip)
{
    auto* button = new QToolButton;
    button->setToolTip(toolTip);
    button->setAutoRaise(true);
    button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    button->hide();
    return button;
}

std::size_t countOf(const std::vector<Finding>& findings, Finding::Kind kind)
{
    std::size_t count = 0;
    for (const Finding& finding : findings)
        count += finding.kind == kind ? finding.count : 0;
    return count;
}

} // namespace

RunStatus::RunStatus(OpenProject& project, Preview& preview)
    : m_project(project), m_preview(preview), m_sign(new widgets::IconLabel),
      m_words(new widgets::InkLabel({}, Ink::Text)), m_work(new WorkIndicator(tr("S&top"))),
      m_strict(makeStatusButton(tr("Click to insist again that the document fits its schema"))),
      m_values(makeStatusButton(tr("Click to list the values that no rule reads"))),
      m_samples(makeStatusButton(tr("Click to list each sample with its verdict")))
{
    setSizeGripEnabled(false);
    setFixedHeight(fontMetrics().height() + 14);
    stopAction()->setShortcut(Qt::SHIFT | Qt::Key_F5);
    m_strict->setIcon(widgets::icon("warning", Ink::Warning));
    m_strict->setText(tr("Skipping what does not fit"));
    addWidget(m_sign);
    addWidget(m_words, 1);
    addPermanentWidget(m_work);
    for (QToolButton* button : {m_strict, m_values, m_samples})
        addPermanentWidget(button);

    connect(&project, &OpenProject::textReplaced, this, [this] { m_work->begin(); });
    connect(&preview, &Preview::progressed, m_work, &WorkIndicator::advance);
    connect(stopAction(), &QAction::triggered, &preview, &Preview::stop);
    connect(m_strict, &QToolButton::clicked, this, [this] { m_preview.setLenient(false); });
    connect(&preview, &Preview::changed, this, &RunStatus::showState);
    connect(&preview.review(), &Review::valuesChanged, this, &RunStatus::showValues);
    connect(&preview.review(), &Review::samplesChanged, this, &RunStatus::showSamples);
    connect(m_values, &QToolButton::clicked, &project.navigator(), &Navigator::unusedValuesWanted);
    connect(m_samples, &QToolButton::clicked, &project.navigator(), &Navigator::samplesWanted);
    showState();
}

QAction* RunStatus::stopAction() const
{
    return m_work->stopAction();
}

void RunStatus::showState()
{
    using State = Preview::State;
    m_strict->setVisible(m_preview.isLenient());
    if (m_preview.isCompletingSample())
        m_work->begin(tr("The whole document"));
    else if (m_preview.state() == State::Running)
        m_work->begin();
    else
        m_work->end();
    switch (m_preview.state()) {
    case State::Running: break;
    case State::Solved:
        if (std::ranges::any_of(m_preview.findings(), &Finding::stops))
            say("error", Ink::Error, summary());
        else if (m_preview.isSample() || std::ranges::any_of(m_preview.findings(), distortsRecords))
            say("warning", Ink::Warning, summary());
        else
            say("check", Ink::Success, summary());
        break;
    case State::Unsound: say("error", Ink::Error, tr("Not run: the project has errors")); break;
    case State::NoTarget: say("note", Ink::Accent, tr("Ready for queries. A mapping needs a target.")); break;
    case State::NoDocument: say("note", Ink::Accent, tr("Not run: there is no sample document")); break;
    case State::NoParameter: say("note", Ink::Accent, tr("Not run: a parameter needs a value")); break;
    case State::NoSolution: say("error", Ink::Error, tr("No solution")); break;
    case State::Failed: say("error", Ink::Error, tr("The run failed")); break;
    case State::Stopped: say("note", Ink::Accent, tr("Stopped. F5 runs again.")); break;
    }
}

void RunStatus::showValues()
{
    std::size_t all = 0;
    std::size_t unread = 0;
    for (const RunReport::Values& values : m_preview.review().values()) {
        all += values.count;
        unread += values.unread;
    }
    m_values->setText(tr("%L1 of %Ln source value(s) used", nullptr, clamped(all)).arg(all - unread));
    m_values->setVisible(all > 0);
}

void RunStatus::showSamples()
{
    using Sample = Review::Sample;
    const std::vector<Sample>& samples = m_preview.review().samples();
    const int all = clamped(samples.size());
    const auto tests = std::ranges::count_if(samples, [](const Sample& each) { return !each.test.empty(); });
    const auto failing = static_cast<int>(std::ranges::count_if(samples, &Sample::fails));
    const bool isSettled = std::ranges::none_of(samples, &Sample::isStale);
    const bool isWarned = std::ranges::count(samples, Sample::Verdict::Warned, &Sample::verdict) > 0;
    const bool areTests = tests == all;
    if (failing > 0) {
        m_samples->setIcon(widgets::severityIcon(Severity::Error));
        m_samples->setText((areTests ? tr("%Ln of %L1 tests fail(s)", nullptr, failing)
                                     : tr("%Ln of %L1 samples fail(s)", nullptr, failing))
                               .arg(all));
    } else if (isSettled && !isWarned) {
        m_samples->setIcon(widgets::icon("check", Ink::Success));
        m_samples->setText(areTests ? tr("%Ln test(s) pass", nullptr, all) : tr("%Ln sample(s) valid", nullptr, all));
    } else {
        m_samples->setIcon(isWarned ? widgets::severityIcon(Severity::Warning) : widgets::icon("document"));
        m_samples->setText(tr("%Ln sample(s)", nullptr, all));
    }
    m_samples->setVisible(all > 1 || tests > 0);
}

void RunStatus::say(const QString& iconName, Ink ink, const QString& words)
{
    m_sign->setIcon(widgets::icon(iconName, ink));
    m_words->setText(words);
}

QString RunStatus::verdict() const
{
    const std::vector<Finding> findings = m_preview.findings();
    const std::size_t madeUp = countOf(findings, Finding::Kind::Placeholder);
    const std::size_t unconverted = countOf(findings, Finding::Kind::Unconverted);
    QStringList faults;
    if (madeUp > 0)
        faults << tr("%Ln value(s) made up", nullptr, clamped(madeUp));
    if (unconverted > 0)
        faults << tr("%Ln value(s) not converted", nullptr, clamped(unconverted));
    if (!faults.empty())
        return tr("Not ready to export: %1").arg(faults.join(", "));
    if (m_preview.isSample())
        return tr("Only a sample of the document");
    QStringList parts{
        tr("Valid against %1").arg(widgets::toQt(m_project.lastCheck()->mapping().target->schema().title()))};
    if (const std::size_t skipped = countOf(findings, Finding::Kind::Skipped); skipped > 0)
        parts << tr("%Ln record(s) skipped", nullptr, clamped(skipped));
    if (const std::size_t multiplied = countOf(findings, Finding::Kind::Multiplied); multiplied > 0)
        parts << tr("%Ln record(s) multiplied", nullptr, clamped(multiplied));
    return parts.join("  ·  ");
}

QString RunStatus::summary() const
{
    const RunSummary& run = m_preview.lastRun().solution->summary;
    return QStringList{
        verdict(),
        tr("%Ln firing(s)", nullptr, clamped(std::reduce(run.firings.begin(), run.firings.end()))),
        tr("%Ln element(s)", nullptr, clamped(run.elements)),
        tr("%Ln null(s)", nullptr, clamped(run.nulls)),
        tr("%L1 ms").arg(m_preview.lastRun().milliseconds),
    }
        .join("  ·  ");
}

} // namespace espalier::gui
