#pragma once

#include "base/diagnostic.h"
#include "widgets/style/theme.h"

#include <QIcon>
#include <QLabel>
#include <QStackedWidget>
#include <QTimer>

#include <functional>

class QBoxLayout;

/// Ways to tell the user something in place, without a modal box.
namespace espalier::widgets {

/// A button on a notice.
struct Offer {
    QString label;
    std::function<void()> accept;
};

/// Plain text in one of the theme's inks. Unless it wraps, it is cut short rather than widen its parent.
class InkLabel : public QLabel {
    Q_OBJECT

public:
    explicit InkLabel(const QString& text = {}, theme::Ink ink = theme::Ink::Muted, QWidget* parent = nullptr);

    void setInk(theme::Ink ink);
    [[nodiscard]] QSize minimumSizeHint() const override;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    theme::Ink m_ink;
};

/// A small icon that follows the palette.
class IconLabel : public QWidget {
    Q_OBJECT

public:
    explicit IconLabel(QWidget* parent = nullptr);

    void setIcon(const QIcon& icon);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QIcon m_icon;
};

/// A tinted strip with a sentence and buttons. It is hidden until it has something to say.
class Banner : public QWidget {
    Q_OBJECT

public:
    explicit Banner(QWidget* parent = nullptr);

    /// Taking any offer hides the banner.
    void present(Severity severity, const QString& message, const std::vector<Offer>& offers = {});

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    Severity m_severity = Severity::Note;
    QLabel* m_message;
    QBoxLayout* m_buttons;
};

/// A banner that goes away once there has been time to read it. It has a place in a layout, so it covers nothing.
class Toast : public Banner {
    Q_OBJECT

public:
    explicit Toast(QWidget* parent = nullptr);

    /// An empty message hides it.
    void say(Severity severity, const QString& message);

private:
    QTimer m_readingTime;
};

/// Shows its content, or in its place a hint that says what to do next.
class Placeholder : public QStackedWidget {
    Q_OBJECT

public:
    explicit Placeholder(QWidget* content, QWidget* parent = nullptr);

    void showContent();
    void showHint(const QString& hint, const std::vector<Offer>& offers = {});

private:
    QLabel* m_hint;
    QBoxLayout* m_buttons;
};

} // namespace espalier::widgets
