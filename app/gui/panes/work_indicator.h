#pragma once

#include "base/monitor.h"

#include <QTimer>
#include <QWidget>

class QLabel;
class QProgressBar;

namespace espalier::gui {

/// Says how far some work has come, with a button to stop it. It stays hidden through quick work, so that the status
/// bar does not flicker at each edit.
class WorkIndicator : public QWidget {
    Q_OBJECT

public:
    explicit WorkIndicator(const QString& stopLabel);

    /// Also starts the wait anew. `subject` is put before each stage.
    void begin(const QString& subject = {});
    void advance(Stage stage, double fraction);
    void end();
    [[nodiscard]] QAction* stopAction() const { return m_stop; }

private:
    void say(const QString& activity, double fraction);

    QString m_subject;
    QLabel* m_words;
    QProgressBar* m_bar;
    QAction* m_stop;
    QTimer m_patience;
};

} // namespace espalier::gui
