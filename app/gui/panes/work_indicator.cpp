#include "gui/panes/work_indicator.h"

#include "widgets/style/icons.h"
#include "widgets/style/notices.h"

#include <QAction>
#include <QBoxLayout>
#include <QProgressBar>
#include <QToolButton>

namespace espalier::gui {

WorkIndicator::WorkIndicator(const QString& stopLabel)
    : m_words(new widgets::InkLabel), m_bar(new QProgressBar),
      m_stop(new QAction(widgets::icon("stop", widgets::theme::Ink::Error), stopLabel, this))
{
    m_bar->setTextVisible(false);
    m_bar->setFixedSize(140, 8);
    auto* button = new QToolButton;
    button->setDefaultAction(m_stop);
    button->setAutoRaise(true);
    button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    for (QWidget* part : std::initializer_list<QWidget*>{m_words, m_bar, button})
        row->addWidget(part);
    m_patience.setSingleShot(true);
    m_patience.setInterval(400);
    connect(&m_patience, &QTimer::timeout, this, &QWidget::show);
    end();
}

void WorkIndicator::begin(const QString& subject)
{
    m_subject = subject;
    say(tr("Working…"), -1);
    m_stop->setEnabled(true);
    m_patience.start();
}

void WorkIndicator::advance(Stage stage, double fraction)
{
    say(stage == Stage::Reading   ? tr("Reading…")
        : stage == Stage::Chasing ? tr("Applying the rules…")
                                  : tr("Writing the solution…"),
        fraction);
}

void WorkIndicator::end()
{
    m_patience.stop();
    m_stop->setEnabled(false);
    hide();
}

void WorkIndicator::say(const QString& activity, double fraction)
{
    constexpr int steps = 1000;
    m_words->setText(m_subject.isEmpty() ? activity : tr("%1: %2").arg(m_subject, activity));
    m_bar->setAccessibleName(m_words->text());
    m_bar->setMaximum(fraction < 0 ? 0 : steps);
    m_bar->setValue(qRound(fraction * steps));
}

} // namespace espalier::gui
