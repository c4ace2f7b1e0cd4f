#pragma once

#include <QTextLayout>
#include <QWidget>

#include <optional>

class QInputMethodEvent;

namespace espalier::widgets {

/// The unfinished text of an input method, such as the ´ before an é. It lies over an editor, and is hidden while
/// empty.
class Composition : public QWidget {
    Q_OBJECT

public:
    explicit Composition(QWidget* parent);

    void follow(const QInputMethodEvent& event);
    [[nodiscard]] QString text() const { return m_layout.text(); }

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QTextLayout m_layout;
    std::optional<int> m_caret;
};

} // namespace espalier::widgets
