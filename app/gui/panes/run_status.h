#pragma once

#include "gui/project/preview.h"
#include "widgets/style/notices.h"

#include <QStatusBar>

class QToolButton;

namespace espalier::gui {

class WorkIndicator;

/// The status bar: what the last run gave, and how far a long one has come.
class RunStatus : public QStatusBar {
    Q_OBJECT

public:
    RunStatus(OpenProject& project, Preview& preview);

    [[nodiscard]] QAction* stopAction() const;

private:
    void showState();
    void showValues();
    void showSamples();
    void say(const QString& iconName, widgets::theme::Ink ink, const QString& words);
    [[nodiscard]] QString verdict() const;
    [[nodiscard]] QString summary() const;

    OpenProject& m_project;
    Preview& m_preview;
    widgets::IconLabel* m_sign;
    widgets::InkLabel* m_words;
    WorkIndicator* m_work;
    QToolButton* m_strict;
    QToolButton* m_values;
    QToolButton* m_samples;
};

} // namespace espalier::gui
