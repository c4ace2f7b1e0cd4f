#include "gui/forms/pick_list.h"

#include "widgets/style/icons.h"
#include "widgets/style/strings.h"

#include <QBoxLayout>
#include <QCoreApplication>
#include <QHeaderView>
#include <QKeyEvent>
#include <QLabel>
#include <QLineEdit>

namespace espalier::gui {

PickList::PickList(const QString& title) : m_filter(new QLineEdit), m_list(new QTreeWidget)
{
    auto* label = new QLabel(title);
    label->setBuddy(m_filter);
    m_filter->setPlaceholderText(tr("Find"));
    m_filter->setAccessibleName(tr("Find: %1").arg(widgets::withoutMnemonic(title)));
    m_filter->addAction(widgets::icon("search"), QLineEdit::LeadingPosition);
    m_list->setAccessibleName(widgets::withoutMnemonic(title));
    m_list->setHeaderHidden(true);
    m_list->setRootIsDecorated(false);
    m_list->setUniformRowHeights(true);
    m_list->setFocusPolicy(Qt::TabFocus);
    m_list->setTextElideMode(Qt::ElideMiddle);
    m_list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    m_list->header()->setSectionResizeMode(QHeaderView::Stretch);

    auto* bar = new QHBoxLayout;
    bar->addWidget(label);
    bar->addWidget(m_filter, 1);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addLayout(bar);
    layout->addWidget(m_list);

    m_filter->installEventFilter(this);
    m_list->installEventFilter(this);
    connect(m_filter, &QLineEdit::textChanged, this, &PickList::showEntries);
    // Picking makes new entries, so the view must be done with its item first.
    connect(
        m_list, &QTreeWidget::itemClicked, this, [this] { pick(m_list->currentItem()); }, Qt::QueuedConnection);
}

void PickList::setEntries(std::vector<Entry> entries)
{
    const bool looksTheSame = std::ranges::equal(entries, m_entries, [](const Entry& one, const Entry& other) {
        return one.label == other.label && one.keywords == other.keywords;
    });
    m_entries = std::move(entries);
    if (!looksTheSame)
        showEntries();
}

bool PickList::eventFilter(QObject* watched, QEvent* event)
{
    const int key = event->type() == QEvent::KeyPress ? static_cast<QKeyEvent*>(event)->key() : 0;
    if (key == Qt::Key_Return || key == Qt::Key_Enter || (key == Qt::Key_Space && watched == m_list))
        pick(m_list->currentItem());
    else if (watched == m_filter && (key == Qt::Key_Down || key == Qt::Key_Up))
        QCoreApplication::sendEvent(m_list, event);
    else
        return false;
    return true;
}

void PickList::showEntries()
{
    m_list->clear();
    m_list->setColumnCount(std::ranges::all_of(m_entries, &QString::isEmpty, &Entry::detail) ? 1 : 2);
    const QString wanted = m_filter->text().trimmed();
    QTreeWidgetItem* best = nullptr;
    for (std::size_t index = 0; index < m_entries.size(); ++index) {
        const Entry& entry = m_entries[index];
        const auto holds = [&wanted](const QString& words) { return words.contains(wanted, Qt::CaseInsensitive); };
        if (!wanted.isEmpty() && !(entry.pick && (holds(entry.label) || holds(entry.detail) || holds(entry.keywords))))
            continue;
        auto* item = new QTreeWidgetItem(m_list, {entry.label, entry.detail});
        item->setData(0, Qt::UserRole, QVariant::fromValue(index));
        item->setToolTip(0, entry.toolTip.isEmpty() ? QString() : widgets::asRichText(entry.toolTip));
        item->setForeground(1, widgets::theme::color(widgets::theme::Ink::Muted));
        const auto endsSo = [&wanted](const QTreeWidgetItem& each) {
            return ('/' + each.text(0)).endsWith('/' + wanted, Qt::CaseInsensitive);
        };
        if (!entry.pick)
            item->setFlags(Qt::NoItemFlags);
        else if (!best || (endsSo(*item) && !endsSo(*best)))
            best = item;
    }
    if (!wanted.isEmpty())
        m_list->setCurrentItem(best);
}

void PickList::pick(const QTreeWidgetItem* item)
{
    if (item == nullptr)
        return;
    const std::function<void()> action = m_entries.at(item->data(0, Qt::UserRole).value<std::size_t>()).pick;
    m_list->setCurrentItem(nullptr);
    m_filter->clear();
    if (action)
        action();
}

} // namespace espalier::gui
