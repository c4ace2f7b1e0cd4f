#pragma once

#include "base/diagnostic.h"

#include <QTimer>
#include <QWidget>

namespace espalier::widgets {

/// A sentence in a box that floats near the bottom of another widget, moves nothing, and lets the mouse through.
class Overlay : public QWidget {
    Q_OBJECT

public:
    enum class Kind {
        Toast, ///< Goes away once there has been time to read it.
        Veil,  ///< Stays, and pales all that is under it, to mark that as stale.
    };

    Overlay(Kind kind, QWidget& covered);

    /// An empty message hides it.
    void present(Severity severity, const QString& message);
    [[nodiscard]] const QString& message() const { return m_message; }

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    [[nodiscard]] QRect box() const;
    void place();

    Kind m_kind;
    Severity m_severity = Severity::Note;
    QString m_message;
    QTimer m_readingTime;
};

} // namespace espalier::widgets
