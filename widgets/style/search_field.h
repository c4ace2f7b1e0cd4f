#pragma once

#include <QLineEdit>

namespace espalier::widgets {

/// The field above a view that searches it, and counts the matches.
///
/// Up and Down go from match to match, Enter goes on to the view, and Esc clears the field. In the view, Ctrl+F or a
/// letter comes here, and F3 goes to the next match.
class SearchField : public QLineEdit {
    Q_OBJECT

public:
    explicit SearchField(QWidget& view, QWidget* parent = nullptr);

    /// Such as "3 of 27". It stands at the field's far end.
    void setTally(const QString& tally);
    [[nodiscard]] const QString& tally() const { return m_tally; }
    [[nodiscard]] QSize sizeHint() const override;

signals:
    /// By 1 or -1.
    void stepped(int direction);

protected:
    bool event(QEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    /// Whether the key means the same here and in the view, in place of any shortcut of the window.
    [[nodiscard]] bool claims(const QKeyEvent& key) const;
    void obey(const QKeyEvent& key);

    QWidget& m_view;
    QString m_tally;
};

} // namespace espalier::widgets
