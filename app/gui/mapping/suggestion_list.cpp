#include "gui/mapping/suggestion_list.h"

#include "gui/learning/example_difference.h"
#include "widgets/style/notices.h"
#include "widgets/style/pane.h"
#include "widgets/style/strings.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QHeaderView>
#include <QKeyEvent>
#include <QPushButton>
#include <QStyledItemDelegate>
#include <QTreeWidget>

namespace espalier::gui {
namespace {

constexpr int mostSuggestionsInSight = 7;

/// All paths start with the root, so it is left out.
QString belowRoot(const authoring::NodePath& path)
{
    const QString whole = widgets::toQt(path);
    return whole.count('/') > 1 ? whole.section('/', 2) : whole;
}

/// A path is known by its end, but a sentence by its start.
class SentenceDelegate : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

protected:
    void initStyleOption(QStyleOptionViewItem* option, const QModelIndex& index) const override
    {
        QStyledItemDelegate::initStyleOption(option, index);
        option->textElideMode = Qt::ElideRight;
    }
};

} // namespace

SuggestionList::SuggestionList(OpenProject& project, Suggester& suggester)
    : m_suggester(suggester), m_all(new QCheckBox), m_status(new widgets::InkLabel), m_accept(new QPushButton),
      m_close(new QPushButton), m_rows(new QTreeWidget), m_difference(new ExampleDifference(project))
{
    m_all->setAccessibleName(tr("Tick all"));
    m_all->setToolTip(tr("Tick all, or none"));
    m_rows->setAccessibleName(tr("Suggestions"));
    m_rows->setColumnCount(4);
    m_rows->setHeaderHidden(true);
    m_rows->header()->setSectionResizeMode(QHeaderView::Stretch);
    m_rows->header()->setSectionResizeMode(2, QHeaderView::ResizeToContents);
    m_rows->setFrameShape(QFrame::NoFrame);
    m_rows->setRootIsDecorated(false);
    m_rows->setUniformRowHeights(true);
    m_rows->setTextElideMode(Qt::ElideLeft);
    m_rows->setItemDelegateForColumn(3, new SentenceDelegate(m_rows));
    auto* bar = new widgets::Bar;
    bar->add(m_all);
    bar->addTitle(tr("Suggestions"));
    bar->add(m_status, 1);
    bar->add(m_accept);
    bar->add(m_close);
    auto* lists = new QWidget;
    auto* sideBySide = new QHBoxLayout(lists);
    sideBySide->setContentsMargins({});
    sideBySide->addWidget(m_rows, 3);
    sideBySide->addWidget(m_difference, 2);
    widgets::stack(this, {bar, lists});
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Maximum);
    hide();

    connect(&suggester, &Suggester::changed, this, &SuggestionList::showState);
    connect(&suggester, &Suggester::progressed, this, [this](double fraction) {
        m_status->setText(tr("Learning from the examples: %L1%").arg(qRound(100 * fraction)));
    });
    connect(m_all, &QCheckBox::clicked, this,
            [this] { m_suggester.setTicked(m_listed, m_suggester.suggestions().size() < m_listed.size()); });
    connect(m_accept, &QPushButton::clicked, this, [this] { m_suggester.accept(m_suggester.suggestions()); });
    connect(m_close, &QPushButton::clicked, this, [this] { m_suggester.setOn(false); });
    connect(m_rows, &QTreeWidget::itemChanged, this, [this](QTreeWidgetItem* row) {
        m_suggester.setTicked({m_listed[m_rows->indexOfTopLevelItem(row)]}, row->checkState(0) == Qt::Checked);
    });
    connect(m_rows, &QTreeWidget::currentItemChanged, this, [this](QTreeWidgetItem* row) {
        if (row != nullptr)
            emit pointedAt(m_listed[m_rows->indexOfTopLevelItem(row)]);
    });
}

void SuggestionList::keyPressEvent(QKeyEvent* event)
{
    if (event->key() == Qt::Key_Escape)
        m_close->click();
    else if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter)
        m_accept->click();
    else
        QWidget::keyPressEvent(event);
}

void SuggestionList::showState()
{
    const Suggester::State state = m_suggester.state();
    const std::size_t ticked = m_suggester.suggestions().size();
    const bool isFirstList = m_listed.empty() && !m_suggester.found().empty();
    if (state == Suggester::State::Off && isAncestorOf(window()->focusWidget()))
        parentWidget()->setFocus();
    const bool opens = isHidden() && state != Suggester::State::Off;
    setHidden(state == Suggester::State::Off);
    showRows();
    m_difference->compareWith(m_suggester.lesson());
    m_difference->setMinimumHeight(mostSuggestionsInSight * fontMetrics().lineSpacing());
    m_status->setText(status());
    QStringList remarks;
    for (const Diagnostic& remark : m_suggester.lesson() ? m_suggester.lesson()->remarks() : Diagnostics())
        remarks << widgets::translated(remark);
    m_status->setToolTip(remarks.isEmpty() ? QString() : widgets::asRichText(remarks.mid(0, 20).join('\n')));
    m_all->setVisible(!m_listed.empty());
    m_all->setCheckState(ticked == 0 ? Qt::Unchecked : ticked < m_listed.size() ? Qt::PartiallyChecked : Qt::Checked);
    m_accept->setVisible(!m_listed.empty());
    m_accept->setEnabled(state == Suggester::State::Ready && ticked > 0);
    m_accept->setText(ticked == m_listed.size() ? tr("Accept All") : tr("Accept %L1").arg(ticked));
    m_close->setText(state == Suggester::State::Ready ? tr("Close") : tr("Cancel"));
    if (opens)
        m_close->setFocus();
    else if (isFirstList && m_close->hasFocus())
        m_rows->setFocus();
}

void SuggestionList::showRows()
{
    const QSignalBlocker quiet(m_rows);
    if (m_listed != m_suggester.found()) {
        m_listed = m_suggester.found();
        m_rows->clear();
        for (const learn::Suggestion& each : m_listed) {
            const QString confidence =
                (each.isSure() ? tr("%L1%") : tr("%L1%, doubtful")).arg(qRound(100 * each.confidence));
            auto* row = new QTreeWidgetItem(
                m_rows, {belowRoot(each.source), belowRoot(each.target), confidence, widgets::translated(each.reason)});
            const QString story = widgets::toQt(each.source) + "\n→ " + widgets::toQt(each.target) + '\n' +
                                  widgets::asSentence(each.reason);
            for (const int column : {0, 1, 2, 3})
                row->setToolTip(column, widgets::asRichText(story));
        }
    }
    // The ticked ones are in the order of the list.
    auto ticked = m_suggester.suggestions().begin();
    for (std::size_t row = 0; row < m_listed.size(); ++row) {
        const bool isTicked = ticked != m_suggester.suggestions().end() && *ticked == m_listed[row];
        m_rows->topLevelItem(static_cast<int>(row))->setCheckState(0, isTicked ? Qt::Checked : Qt::Unchecked);
        ticked += isTicked ? 1 : 0;
    }
    m_rows->setHidden(m_listed.empty());
    if (!m_listed.empty())
        m_rows->setFixedHeight((m_suggester.lesson() ? mostSuggestionsInSight + 2
                                                     : std::min(m_rows->topLevelItemCount(), mostSuggestionsInSight)) *
                               m_rows->sizeHintForRow(0));
}

QString SuggestionList::status() const
{
    switch (m_suggester.state()) {
    case Suggester::State::Off: return {};
    case Suggester::State::Looking: return tr("Comparing the two schemas…");
    case Suggester::State::Connecting: return tr("Connecting…");
    case Suggester::State::Ready: break;
    }
    if (m_listed.empty())
        return tr("Nothing more to suggest. Right-click a node to filter, group or compute.");
    return (m_suggester.lesson() ? tr("%L1 of %L2 ticked. They are learned from the examples.")
                                 : tr("%L1 of %L2 ticked. They go by names, so check each."))
        .arg(m_suggester.suggestions().size())
        .arg(m_listed.size());
}

} // namespace espalier::gui
