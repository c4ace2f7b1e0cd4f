#include "gui/kinds/kind_facts.h"

#include "widgets/style/notices.h"
#include "widgets/style/pane.h"
#include "widgets/style/strings.h"

#include <QBoxLayout>

namespace espalier::gui {

using widgets::toQt;

KindFacts::KindFacts(QWidget* parent)
    : QWidget(parent), m_sentence(new widgets::InkLabel({}, widgets::theme::Ink::Text)), m_table(new QTreeWidget)
{
    m_sentence->setWordWrap(true);
    m_sentence->setContentsMargins(10, 6, 10, 6);
    m_table->setAccessibleName(tr("Constants"));
    m_table->setFrameShape(QFrame::NoFrame);
    m_table->setRootIsDecorated(false);
    widgets::stack(this, {m_sentence, m_table})->setStretch(1, 1);
    connect(m_table, &QTreeWidget::itemActivated, this, [this](QTreeWidgetItem* item) {
        if (const Span place = m_places[static_cast<std::size_t>(m_table->indexOfTopLevelItem(item))];
            !place.file.empty())
            emit placeWanted(place);
    });
}

QString KindFacts::sentenceFor(const KindList::Selection& selection)
{
    constexpr qsizetype mostClauses = 8;
    if (selection.way)
        return selection.way->clause == "true"
                   ? tr("Any firing can be matched in this way.")
                   : tr("A firing can be matched in this way if %1.").arg(toQt(selection.way->clause));
    if (selection.rule) {
        QStringList clauses;
        for (const WayAccount& way : selection.rule->ways)
            clauses << '(' + toQt(way.clause) + ')';
        if (clauses.size() > mostClauses)
            clauses = clauses.first(mostClauses) << "…";
        return clauses.isEmpty()
                   ? tr("The rule has no way to match this kind.")
                   : tr("Each firing must meet the rule's potential expression: %1").arg(clauses.join(" or "));
    }
    if (selection.kind && !selection.kind->verdict.empty())
        return widgets::asSentence(selection.kind->verdict) + '.';
    return selection.isOfSource ? tr("A source of this kind has each boxed node once. What stands in its ports varies.")
                                : tr("All firings share the boxed nodes, and must agree on their constants. In a port "
                                     "each adds its own.");
}

void KindFacts::describe(const KindList::Selection& selection)
{
    m_sentence->setText(sentenceFor(selection));
    m_table->clear();
    m_places.clear();
    const bool showsReasons = selection.kind && !selection.rule && !selection.kind->remarks.empty();
    const QStringList headings = showsReasons ? QStringList{tr("Where"), tr("Why it failed")}
                                              : QStringList{tr("Constant"), tr("Place"), tr("Value"), tr("From")};
    m_table->setColumnCount(static_cast<int>(headings.size()));
    m_table->setHeaderLabels(headings);
    if (showsReasons) {
        for (const Remark& remark : selection.kind->remarks)
            addRow({widgets::shortPlace(remark.where), widgets::translated(remark.what)}, remark.where);
    } else if (selection.kind) {
        for (const ConstantAccount& constant : selection.kind->constants) {
            const QString origin = constant.origin.empty() ? QString()
                                                           : widgets::shortPlace(constant.where) + ", " +
                                                                 widgets::translated(constant.origin);
            addRow({toQt(constant.name), toQt(constant.place), toQt(constant.value), origin}, constant.where);
        }
    }
    for (int column = 0; column < m_table->columnCount(); ++column)
        m_table->resizeColumnToContents(column);
}

void KindFacts::addRow(const QStringList& cells, const Span& place)
{
    m_table->addTopLevelItem(new QTreeWidgetItem(cells));
    m_places.push_back(place);
}

} // namespace espalier::gui
