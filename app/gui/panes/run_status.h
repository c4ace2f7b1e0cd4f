#pragma once

#include "gui/project/preview.h"
#include "widgets/style/notices.h"

#include <QStatusBar>

class QProgressBar;
class QToolButton;

namespace espalier::gui {

/// The status bar: what the last run gave, or how far a long one has come, with a button to stop it.
class RunStatus : public QStatusBar {
    Q_OBJECT

public:
    RunStatus(OpenProject& project, Preview& preview);

private:
    void showState();
    void showWork(const QString& activity, double fraction);
    void say(const QString& iconName, widgets::theme::Ink ink, const QString& words);
    [[nodiscard]] QString summary() const;

    OpenProject& m_project;
    Preview& m_preview;
    QAction* m_sign;
    widgets::InkLabel* m_words;
    QProgressBar* m_progress;
    QToolButton* m_stop;
    QToolButton* m_strict;
    QTimer m_patience; ///< A quick run shows no progress, so the bar does not flicker at each edit.
};

} // namespace espalier::gui
