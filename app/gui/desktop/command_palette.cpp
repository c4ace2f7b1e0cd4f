#include "gui/desktop/command_palette.h"

#include "widgets/style/icons.h"
#include "widgets/style/strings.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QKeyEvent>
#include <QLineEdit>
#include <QMenuBar>
#include <QTimer>
#include <QTreeWidget>

#include <map>

namespace espalier::gui {

using widgets::withoutMnemonic;

CommandPalette::CommandPalette(QMenuBar& menus)
    : QDialog(menus.window()), m_words(new QLineEdit), m_list(new QTreeWidget)
{
    setWindowTitle(tr("Commands"));
    setAttribute(Qt::WA_DeleteOnClose);
    resize(fontMetrics().averageCharWidth() * 90, fontMetrics().height() * 26);
    m_words->setAccessibleName(tr("Command"));
    m_words->setPlaceholderText(tr("Type a part of a command's name"));
    m_words->addAction(widgets::icon("search"), QLineEdit::LeadingPosition);
    m_list->setAccessibleName(tr("Commands"));
    m_list->setColumnCount(3);
    m_list->setHeaderHidden(true);
    m_list->setRootIsDecorated(false);
    m_list->setFocusPolicy(Qt::NoFocus);
    m_list->header()->setStretchLastSection(false);
    m_list->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    m_list->header()->setSectionResizeMode(0, QHeaderView::Stretch);
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(m_words);
    layout->addWidget(m_list);

    for (const QAction* title : menus.actions()) {
        if (title->isVisible() && title->isEnabled())
            collect(*title->menu(), withoutMnemonic(title->text()));
    }
    showMatches();
    connect(m_words, &QLineEdit::textChanged, this, &CommandPalette::showMatches);
    connect(m_words, &QLineEdit::returnPressed, this, &CommandPalette::runCurrent);
    connect(m_list, &QTreeWidget::itemClicked, this, &CommandPalette::runCurrent);
}

void CommandPalette::keyPressEvent(QKeyEvent* event)
{
    const int key = event->key();
    if (key == Qt::Key_Up || key == Qt::Key_Down || key == Qt::Key_PageUp || key == Qt::Key_PageDown)
        static_cast<QObject*>(m_list)->event(event); // Not sent, as what the list ignores would come back here.
    else
        QDialog::keyPressEvent(event);
}

void CommandPalette::collect(QMenu& menu, const QString& path)
{
    emit menu.aboutToShow(); // Some menus fill or enable their items only then.
    for (QAction* action : menu.actions()) {
        if (action->isSeparator() || !action->isVisible() || !action->isEnabled())
            continue;
        if (action->menu() != nullptr)
            collect(*action->menu(), path + u" › "_qs + withoutMnemonic(action->text()));
        else
            m_commands.push_back({action, withoutMnemonic(action->text()).section('\t', 0, 0), path});
    }
}

void CommandPalette::showMatches()
{
    const QStringList words = m_words->text().split(' ', Qt::SkipEmptyParts);
    const auto holdsAll = [&words](const QString& text) {
        return std::ranges::all_of(words,
                                   [&](const QString& word) { return text.contains(word, Qt::CaseInsensitive); });
    };
    std::multimap<int, std::size_t> ranked;
    for (std::size_t i = 0; i < m_commands.size(); ++i) {
        const Command& command = m_commands[i];
        if (command.action && holdsAll(command.menu + ' ' + command.name))
            ranked.emplace(command.name.startsWith(words.join(' '), Qt::CaseInsensitive) ? 0
                           : holdsAll(command.name)                                      ? 1
                                                                                         : 2,
                           i);
    }
    m_list->clear();
    for (const auto& entry : ranked) {
        const Command& command = m_commands[entry.second];
        // Keys that are only shown follow a tab in the text.
        const QString keys =
            command.action->shortcut().toString(QKeySequence::NativeText) + command.action->text().section('\t', 1);
        auto* row = new QTreeWidgetItem(m_list, {command.name, command.menu, keys});
        row->setData(0, Qt::UserRole, qulonglong{entry.second});
        row->setForeground(1, widgets::theme::color(widgets::theme::Ink::Muted));
        row->setTextAlignment(2, Qt::AlignRight | Qt::AlignVCenter);
    }
    m_list->setCurrentItem(m_list->topLevelItem(0));
}

void CommandPalette::runCurrent()
{
    if (m_list->currentItem() == nullptr)
        return;
    // The command may open a dialog of its own, so this one must be gone first.
    if (QAction* action = m_commands[m_list->currentItem()->data(0, Qt::UserRole).toULongLong()].action)
        QTimer::singleShot(0, action, &QAction::trigger);
    accept();
}

} // namespace espalier::gui
