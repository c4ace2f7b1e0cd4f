#include "gui/panes/run_status.h"

#include "language/mapping.h"
#include "widgets/style/icons.h"
#include "widgets/style/strings.h"

#include <QAction>
#include <QProgressBar>
#include <QToolButton>

#include <numeric>

namespace espalier::gui {
namespace {

using widgets::theme::Ink;

QToolButton* makeButton(QAction* action)
{
    auto* button = new QToolButton;
    button->setDefaultAction(action);
    button->setAutoRaise(true);
    button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    return button;
}

int clamped(std::size_t count)
{
    return static_cast<int>(std::min<std::size_t>(count, std::numeric_limits<int>::max()));
}

} // namespace

RunStatus::RunStatus(OpenProject& project, Preview& preview)
    : m_project(project), m_preview(preview), m_sign(new QAction(this)), m_words(new widgets::InkLabel({}, Ink::Text)),
      m_progress(new QProgressBar),
      m_stop(makeButton(new QAction(widgets::icon("stop", Ink::Error), tr("Stop"), this))),
      m_strict(makeButton(new QAction(widgets::icon("warning", Ink::Warning), tr("Skipping what does not fit"), this)))
{
    setSizeGripEnabled(false);
    setFixedHeight(fontMetrics().height() + 14);
    m_words->setAccessibleName(tr("Status"));
    m_progress->setTextVisible(false);
    m_progress->setFixedSize(160, 8);
    m_stop->defaultAction()->setShortcut(Qt::SHIFT | Qt::Key_F5);
    m_strict->setToolTip(tr("Click to insist again that the document fits its schema"));
    QToolButton* sign = makeButton(m_sign);
    sign->setToolButtonStyle(Qt::ToolButtonIconOnly);
    sign->setFocusPolicy(Qt::NoFocus);
    sign->setAttribute(Qt::WA_TransparentForMouseEvents);
    addWidget(sign);
    addWidget(m_words, 1);
    addPermanentWidget(m_progress);
    addPermanentWidget(m_stop);
    addPermanentWidget(m_strict);

    m_patience.setSingleShot(true);
    m_patience.setInterval(400);
    connect(&m_patience, &QTimer::timeout, this, [this] { showWork(tr("Working…"), -1); });
    connect(&project, &OpenProject::textReplaced, this, [this] {
        if (m_patience.isActive())
            m_patience.start();
    });
    connect(&project.worker(), &Worker::progressed, this, [this](Stage stage, double fraction) {
        if (m_preview.state() == Preview::State::Running && !m_patience.isActive())
            showWork(stage == Stage::Reading   ? tr("Reading…")
                     : stage == Stage::Chasing ? tr("Applying the rules…")
                                               : tr("Writing the solution…"),
                     fraction);
    });
    connect(m_stop, &QToolButton::triggered, &preview, &Preview::stop);
    connect(m_strict, &QToolButton::triggered, this, [this] { m_preview.setLenient(false); });
    connect(&preview, &Preview::changed, this, &RunStatus::showState);
    showState();
}

void RunStatus::showState()
{
    using State = Preview::State;
    m_progress->hide();
    m_stop->hide();
    m_strict->setVisible(m_preview.isLenient());
    m_patience.stop();
    switch (m_preview.state()) {
    case State::Running: m_patience.start(); break;
    case State::Solved: say("check", Ink::Success, summary()); break;
    case State::Unsound: say("error", Ink::Error, tr("Not run: the project has errors")); break;
    case State::NoDocument: say("note", Ink::Accent, tr("Not run: there is no sample document")); break;
    case State::NoSolution: say("error", Ink::Error, tr("No solution")); break;
    case State::Failed: say("error", Ink::Error, tr("The run failed")); break;
    case State::Stopped: say("note", Ink::Accent, tr("Stopped. F5 runs again.")); break;
    }
}

void RunStatus::showWork(const QString& activity, double fraction)
{
    constexpr int steps = 1000;
    say("run", Ink::Accent, activity);
    m_progress->setMaximum(fraction < 0 ? 0 : steps);
    m_progress->setValue(qRound(fraction * steps));
    m_progress->show();
    m_stop->show();
}

void RunStatus::say(const QString& iconName, Ink ink, const QString& words)
{
    m_sign->setIcon(widgets::icon(iconName, ink));
    m_words->setText(words);
}

QString RunStatus::summary() const
{
    const RunSummary& run = m_preview.lastRun().solution->summary;
    const std::string schema = m_project.lastCheck()->mapping().target->schema().title();
    return QStringList{
        tr("Valid against %1").arg(widgets::toQt(schema)),
        tr("%Ln firing(s)", nullptr, clamped(std::reduce(run.firings.begin(), run.firings.end()))),
        tr("%Ln element(s)", nullptr, clamped(run.elements)),
        tr("%Ln null(s)", nullptr, clamped(run.nulls)),
        tr("%L1 ms").arg(m_preview.lastRun().milliseconds),
    }
        .join("  ·  ");
}

} // namespace espalier::gui
