#pragma once

#include <QAbstractItemView>
#include <QApplication>

#include <functional>
#include <stdexcept>

/// A user's hands and eyes. Events enter through the top-level window, as those of a real mouse and keyboard do, and
/// each action waits for the background work that it starts. What cannot be found on the screen is an exception.
namespace espalier::test {

/// A point of a widget.
struct Spot {
    QWidget* widget = nullptr;
    QPoint point;
};

/// The open menu, else the open dialog, else the main window.
QWidget& frontWindow();

/// The first visible widget of the type in the front window; with a name, the one with that accessible name.
template <typename Widget>
Widget& shown(const QString& name = {})
{
    for (Widget* widget : frontWindow().findChildren<Widget*>()) {
        if (widget->isVisible() && (name.isEmpty() || widget->accessibleName() == name))
            return *widget;
    }
    throw std::runtime_error(std::string("not shown: ") + Widget::staticMetaObject.className() + ' ' +
                             name.toStdString());
}

/// The text of the front window's visible labels, notices, explanations and lists, a line for each.
std::string shownText();
/// The headings and the rows of that grid, with | between cells and ; between rows.
std::string gridCalled(const QString& name);

Spot centreOf(QWidget& widget);
/// Scrolls the item into view.
Spot spotOf(QAbstractItemView& view, const QModelIndex& index);
/// The first item, at any depth, whose text in the column starts with this.
Spot itemOf(QAbstractItemView& view, const QString& text, int column = 0);

void settle();
void click(const Spot& spot, Qt::MouseButton button = Qt::LeftButton);
void doubleClick(const Spot& spot);
void drag(const Spot& from, const Spot& to);
/// Such as "Ctrl+S", or several: "Down Down Return".
void press(const QString& keys);
void type(const QString& text);
/// One event of an input method: what it has finished, what it still composes, and how many units before the caret it
/// takes back.
void compose(const QString& committed, const QString& unfinished, int takenBack = 0);

// Labels are given without their & and their shortcut.
void clickButton(const QString& label);
void clickTab(const QString& label);
/// Clicks the items in turn, starting in the open menu, or else in the menu bar.
void choose(const QStringList& labels);
/// Follows the link of that text in an explanation.
void clickLink(const QString& text);

/// Runs `answer` in the modal dialog that `action` opens and waits for.
void withDialog(const std::function<void()>& action, const std::function<void()>& answer);
/// Types the path into the open file dialog, and confirms it.
void enterPath(const QString& path);
/// Types the path into the file dialog that `action` opens.
void withFile(const std::function<void()>& action, const QString& path);

} // namespace espalier::test
