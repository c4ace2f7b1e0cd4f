#include "gui/kinds/kind_list.h"

#include "widgets/style/icons.h"
#include "widgets/style/strings.h"

#include <QHeaderView>

namespace espalier::gui {

using widgets::toQt;
using widgets::theme::Ink;

KindList::KindList(QWidget* parent) : QTreeWidget(parent)
{
    setAccessibleName(tr("Kinds"));
    setFrameShape(QFrame::NoFrame);
    setColumnCount(2);
    setHeaderHidden(true);
    setIndentation(14);
    header()->setStretchLastSection(false);
    header()->setSectionResizeMode(0, QHeaderView::Stretch);
    header()->setSectionResizeMode(1, QHeaderView::ResizeToContents);
}

void KindList::setAccount(KindsAccount account)
{
    const QSignalBlocker blocker(this);
    m_selections.clear();
    clear();
    m_account = std::move(account);
    addKinds(tr("Target"), m_account.target, false);
    if (m_account.hasMoreKinds)
        addItem(topLevelItem(0), tr("and more"), {}, {})->setDisabled(true);
    addKinds(tr("Source"), m_account.source, true);
    const auto used = std::ranges::find(m_account.target, KindAccount::State::Used, &KindAccount::state);
    if (QTreeWidgetItem* first = topLevelItem(0)->child(
            used == m_account.target.end() ? 0 : static_cast<int>(used - m_account.target.begin()))) {
        expandRecursively(indexFromItem(first));
        setCurrentItem(first);
    }
}

KindList::Selection KindList::selection() const
{
    const auto found = m_selections.find(currentItem());
    return found == m_selections.end() ? Selection() : found->second;
}

QTreeWidgetItem* KindList::addItem(QTreeWidgetItem* parent, const QString& label, const QString& note,
                                   Selection selection)
{
    auto* item = new QTreeWidgetItem(parent, {label, note});
    item->setToolTip(0, widgets::asRichText(label));
    item->setTextAlignment(1, Qt::AlignRight | Qt::AlignVCenter);
    m_selections[item] = selection;
    return item;
}

void KindList::addKinds(const QString& heading, const std::vector<KindAccount>& kinds, bool isOfSource)
{
    QTreeWidgetItem* group = addItem(invisibleRootItem(), heading, {},
                                     {kinds.empty() ? nullptr : &kinds.front(), nullptr, nullptr, isOfSource});
    QFont bold = font();
    bold.setBold(true);
    group->setFont(0, bold);
    group->setExpanded(true);
    for (const KindAccount& kind : kinds) {
        const bool isUsed = kind.state == KindAccount::State::Used;
        const bool hasFailed = kind.state == KindAccount::State::Failed;
        QTreeWidgetItem* item = addItem(group, tr("Kind %1").arg(group->childCount() + 1),
                                        isUsed      ? tr("used")
                                        : hasFailed ? tr("failed")
                                                    : QString(),
                                        {&kind, nullptr, nullptr, isOfSource});
        item->setToolTip(0, widgets::asRichText(toQt(kind.outline)));
        item->setIcon(0, isUsed      ? widgets::icon("check", Ink::Success)
                         : hasFailed ? widgets::icon("close", Ink::Error)
                                     : widgets::icon("schema"));
        for (const RuleAccount& rule : kind.rules)
            addRule(item, kind, rule);
    }
}

void KindList::addRule(QTreeWidgetItem* parent, const KindAccount& kind, const RuleAccount& rule)
{
    const QString name =
        rule.without.empty() ? toQt(rule.name) : tr("%1 without %2").arg(toQt(rule.name), toQt(rule.without));
    QTreeWidgetItem* item = addItem(parent, name, rule.ways.empty() ? tr("no way") : QString(), {&kind, &rule});
    item->setIcon(0, widgets::icon("rule"));
    for (const WayAccount& way : rule.ways) {
        QTreeWidgetItem* own = addItem(
            item, way.clause == "true" ? tr("always") : toQt(way.clause),
            kind.state == KindAccount::State::Used ? QString::number(way.firings) : QString(), {&kind, &rule, &way});
        own->setToolTip(1, tr("The firings that were matched in this way"));
    }
}

} // namespace espalier::gui
