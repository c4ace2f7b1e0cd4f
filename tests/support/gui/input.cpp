#include "support/gui/input.h"

#include "gui/project/worker.h"
#include "widgets/graph/graph_view.h"
#include "widgets/style/overlays.h"
#include "widgets/style/strings.h"

#include <QAbstractButton>
#include <QLabel>
#include <QLineEdit>
#include <QMainWindow>
#include <QMenuBar>
#include <QTabBar>
#include <QTest>
#include <QTextBrowser>
#include <QThread>
#include <QTreeWidget>

namespace espalier::test {
namespace {

constexpr int patienceMs = 60'000;

/// Work that has opened a dialog ends only with it.
bool isAnswering = false;

/// A dialog that no test answers would block in its own event loop for ever. This fails the test and closes it.
void restartDialogWatch()
{
    constexpr int unansweredMs = 5'000;
    static QTimer* const watch = [] {
        auto* timer = new QTimer(qApp);
        QObject::connect(timer, &QTimer::timeout, [] {
            QWidget* dialog = QApplication::activeModalWidget();
            if (dialog == nullptr || QThread::currentThread()->loopLevel() == 0)
                return;
            const std::string words = dialog->windowTitle().toStdString() + '\n' + shownText();
            dialog->close();
            QFAIL(("nothing answers the dialog " + words).c_str());
        });
        return timer;
    }();
    watch->start(unansweredMs);
}

[[noreturn]] void missing(const QString& what)
{
    throw std::runtime_error("not shown: " + what.toStdString() + '\n' + shownText());
}

bool isIdle()
{
    return gui::Worker::allAreIdle() && std::ranges::none_of(QApplication::allWidgets(), [](const QWidget* widget) {
               const auto* view = qobject_cast<const widgets::GraphView*>(widget);
               return view != nullptr && view->isBusy();
           });
}

QPoint inWindow(const Spot& spot)
{
    return spot.widget->mapTo(spot.widget->window(), spot.point);
}

QWindow* windowOf(const Spot& spot)
{
    return spot.widget->window()->windowHandle();
}

template <typename Menu>
void clickItem(Menu& menu, const QString& label)
{
    for (QAction* action : menu.actions()) {
        if (widgets::withoutMnemonic(action->text()) == label && action->isVisible() && action->isEnabled()) {
            click({&menu, menu.actionGeometry(action).center()});
            return;
        }
    }
    missing("the menu item " + label);
}

} // namespace

QWidget& frontWindow()
{
    for (QWidget* window : {QApplication::activePopupWidget(), QApplication::activeModalWidget()}) {
        if (window != nullptr)
            return *window;
    }
    for (QWidget* window : QApplication::topLevelWidgets()) {
        if (window->isVisible() && window->windowType() == Qt::Window)
            return *window;
    }
    throw std::runtime_error("no window is shown");
}

std::string shownText()
{
    QStringList lines;
    for (QWidget* widget : frontWindow().findChildren<QWidget*>()) {
        if (!widget->isVisible())
            continue;
        if (const auto* label = qobject_cast<QLabel*>(widget)) {
            lines << label->text();
        } else if (const auto* overlay = qobject_cast<widgets::Overlay*>(widget)) {
            lines << overlay->message();
        } else if (const auto* browser = qobject_cast<QTextBrowser*>(widget)) {
            lines << browser->toPlainText();
        } else if (auto* list = qobject_cast<QTreeWidget*>(widget)) {
            for (QTreeWidgetItemIterator item(list); *item != nullptr; ++item)
                lines << ((*item)->text(0) + ' ' + (*item)->text(1)).simplified();
        }
    }
    return lines.join('\n').toStdString() + '\n';
}

std::string gridCalled(const QString& name)
{
    const QAbstractItemModel& model = *shown<QAbstractItemView>(name).model();
    QStringList rows;
    for (int row = -1; row < model.rowCount(); ++row) {
        QStringList cells;
        for (int column = 0; column < model.columnCount(); ++column)
            cells << (row < 0 ? model.headerData(column, Qt::Horizontal) : model.index(row, column).data()).toString();
        rows << cells.join('|');
    }
    return rows.join(';').toStdString();
}

Spot centreOf(QWidget& widget)
{
    return {&widget, widget.rect().center()};
}

Spot spotOf(QAbstractItemView& view, const QModelIndex& index)
{
    if (!index.isValid())
        missing("an item of " + view.accessibleName());
    view.scrollTo(index);
    const QRect cell = view.visualRect(index);
    return {view.viewport(), {cell.left() + std::min(cell.width() / 2, 26), cell.center().y()}};
}

Spot itemOf(QAbstractItemView& view, const QString& text, int column)
{
    const QAbstractItemModel& model = *view.model();
    for (QModelIndexList open{QModelIndex()}; !open.isEmpty();) {
        const QModelIndex parent = open.takeFirst();
        for (int row = 0; row < model.rowCount(parent); ++row) {
            if (const QModelIndex cell = model.index(row, column, parent); cell.data().toString().startsWith(text))
                return spotOf(view, cell);
            open << model.index(row, 0, parent);
        }
    }
    missing("the item " + text);
}

void settle()
{
    for (const QDeadlineTimer deadline(patienceMs); !deadline.hasExpired(); QTest::qSleep(1)) {
        restartDialogWatch();
        const bool wasIdle = isIdle();
        QCoreApplication::processEvents();
        if (isAnswering || (wasIdle && isIdle())) {
            // A window manager would do this when a dialog opens or closes.
            if (QApplication::activePopupWidget() == nullptr && QApplication::activeWindow() != &frontWindow())
                frontWindow().activateWindow();
            QCoreApplication::processEvents();
            return;
        }
    }
    throw std::runtime_error("background work does not end");
}

void click(const Spot& spot, Qt::MouseButton button)
{
    QTest::mouseMove(windowOf(spot), inWindow(spot));
    QTest::mouseClick(windowOf(spot), button, {}, inWindow(spot));
    settle();
}

void doubleClick(const Spot& spot)
{
    QTest::mouseDClick(windowOf(spot), Qt::LeftButton, {}, inWindow(spot));
    settle();
}

void drag(const Spot& from, const Spot& to)
{
    QWindow* window = windowOf(from);
    QTest::mousePress(window, Qt::LeftButton, {}, inWindow(from));
    for (const QPoint point : {inWindow(from) + QPoint(15, 0), (inWindow(from) + inWindow(to)) / 2, inWindow(to)})
        QTest::mouseMove(window, point);
    QTest::mouseRelease(window, Qt::LeftButton, {}, inWindow(to));
    settle();
}

void press(const QString& keys)
{
    for (const QString& name : keys.split(' ')) {
        const QKeyCombination key = QKeySequence(name)[0];
        QTest::keyClick(frontWindow().windowHandle(), key.key(), key.keyboardModifiers());
        settle();
    }
}

void type(const QString& text)
{
    for (const QChar character : text) {
        const auto key = character == '\n' ? Qt::Key_Return : static_cast<Qt::Key>(character.toUpper().unicode());
        QTest::sendKeyEvent(QTest::Click, frontWindow().windowHandle(), key, character == '\n' ? u'\r' : character, {});
    }
    settle();
}

void compose(const QString& committed, const QString& unfinished, int takenBack)
{
    QInputMethodEvent event(unfinished, {});
    event.setCommitString(committed, -takenBack, takenBack);
    QCoreApplication::sendEvent(QGuiApplication::focusObject(), &event);
    settle();
}

void clickButton(const QString& label)
{
    for (QAbstractButton* button : frontWindow().findChildren<QAbstractButton*>()) {
        if (button->isVisible() && button->isEnabled() &&
            (widgets::withoutMnemonic(button->text()) == label || button->accessibleName() == label)) {
            click(centreOf(*button));
            return;
        }
    }
    missing("the button " + label);
}

void clickTab(const QString& label)
{
    for (QTabBar* tabs : frontWindow().findChildren<QTabBar*>()) {
        for (int tab = 0; tabs->isVisible() && tab < tabs->count(); ++tab) {
            if (tabs->tabText(tab) == label) {
                click({tabs, tabs->tabRect(tab).center()});
                return;
            }
        }
    }
    missing("the tab " + label);
}

void choose(const QStringList& labels)
{
    for (const QString& label : labels) {
        if (auto* menu = qobject_cast<QMenu*>(&frontWindow()))
            clickItem(*menu, label);
        else
            clickItem(shown<QMenuBar>(), label);
    }
}

void clickLink(const QString& text)
{
    auto& browser = shown<QTextBrowser>();
    QTextCursor cursor = browser.document()->find(text);
    if (cursor.isNull())
        missing("the link " + text);
    cursor.setPosition(cursor.selectionStart() + 2);
    browser.setTextCursor(cursor);
    click({browser.viewport(), browser.cursorRect().center()});
}

void withDialog(const std::function<void()>& action, const std::function<void()>& answer)
{
    std::exception_ptr fault = std::make_exception_ptr(std::runtime_error("no dialog opened"));
    const QWidget* outer = QApplication::activeModalWidget();
    QTimer watch;
    QObject::connect(&watch, &QTimer::timeout, [&] {
        const QPointer<QWidget> dialog = QApplication::activeModalWidget();
        if (!dialog || dialog == outer)
            return;
        watch.stop();
        const bool wasAnswering = std::exchange(isAnswering, true);
        try {
            settle();
            answer();
            // A dialog may close only once its work is done.
            std::ignore = QTest::qWaitFor([&] { return !dialog || !dialog->isVisible() || isIdle(); });
            fault = nullptr;
        } catch (const std::exception&) {
            fault = std::current_exception();
        }
        isAnswering = wasAnswering;
        if (dialog && dialog->isVisible())
            dialog->close();
    });
    watch.start(0);
    action();
    settle();
    if (fault)
        std::rethrow_exception(fault);
}

void enterPath(const QString& path)
{
    // Without a display, a list of completions takes the focus when it comes. Qt's dialog then keeps a folder selected
    // that was typed on the way, and Return opens that.
    frontWindow().findChild<QLineEdit*>("fileNameEdit")->setCompleter(nullptr);
    press("Ctrl+A");
    type(path);
    press("Return");
}

void withFile(const std::function<void()>& action, const QString& path)
{
    withDialog(action, [&path] { enterPath(path); });
}

} // namespace espalier::test
