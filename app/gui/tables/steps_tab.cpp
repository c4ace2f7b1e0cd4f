#include "gui/tables/steps_tab.h"

#include "base/text_tools.h"
#include "gui/desktop/settings.h"
#include "gui/modes/diagram_commands.h"
#include "sketch/table_diagram.h"
#include "widgets/style/icons.h"
#include "widgets/style/strings.h"

#include <QHeaderView>
#include <QSplitter>
#include <QTreeWidget>

namespace espalier::gui {

using widgets::toQt;
using widgets::theme::Ink;

StepsTab::StepsTab(OpenProject& project, TableStore& store)
    : m_store(store), m_list(new QTreeWidget), m_account(new widgets::InkLabel({}, Ink::Text)),
      m_diagram(new widgets::GraphView), m_alpha(new widgets::PagedText(widgets::CodeView::Syntax::Plain)),
      m_beta(new widgets::PagedText(widgets::CodeView::Syntax::Plain))
{
    m_list->setAccessibleName(tr("Steps of LILO"));
    m_list->setHeaderLabels({tr("Transformation"), tr("Of"), tr("In")});
    m_list->setRootIsDecorated(false);
    m_list->setUniformRowHeights(true);
    m_list->setFrameShape(QFrame::NoFrame);
    m_account->setWordWrap(true);
    m_account->setContentsMargins(10, 8, 10, 8);
    m_account->setAlignment(Qt::AlignTop);
    m_account->setMinimumHeight(4 * fontMetrics().lineSpacing() + 20);
    m_diagram->setAccessibleName(tr("Tables after this step"));
    m_alpha->view().setAccessibleName(tr("Program α"));
    m_beta->view().setAccessibleName(tr("Program β"));

    auto* views = new widgets::Pane;
    views->addPage(withPictureButtons(project, m_diagram), tr("Tables"),
                   tr("The tables after this step, with what it added in colour"));
    views->addPage(m_alpha, tr("Forward α"), tr("The wrec-ILOG program that moves the data into the new tables"));
    views->addPage(m_beta, tr("Back β"), tr("The wrec-ILOG program that undoes α, so that nothing is lost"));
    for (const int direction : {-1, 1}) {
        auto* move = new QAction(widgets::icon(direction < 0 ? "up" : "down"),
                                 direction < 0 ? tr("Previous Step") : tr("Next Step"), this);
        views->bar().addButton(move);
        connect(move, &QAction::triggered, this, [this, direction] {
            if (QTreeWidgetItem* item = m_list->topLevelItem(m_list->currentIndex().row() + direction))
                m_list->setCurrentItem(item);
        });
    }
    auto* details = new QWidget;
    widgets::stack(details, {m_account, views})->setStretch(1, 1);
    auto* halves = new QSplitter;
    halves->addWidget(m_list);
    halves->addWidget(details);
    halves->setFocusProxy(m_list);
    settings::keepProportions(*halves, "lilo-steps", {3300, 6700});
    m_placeholder = new widgets::Placeholder(halves);
    widgets::stack(this, {m_placeholder});
    setFocusProxy(m_placeholder);

    connect(&store, &TableStore::anyChanged, this, &StepsTab::refresh);
    connect(m_list, &QTreeWidget::currentItemChanged, this, &StepsTab::showStep);
}

void StepsTab::showEvent(QShowEvent* /*event*/)
{
    refresh();
}

void StepsTab::refresh()
{
    if (!isVisible())
        return;
    const TableStore::Stored& stored = m_store.stored(Scheme::Lilo);
    if (stored.design && m_design && &stored.design->tables() == &m_design->tables())
        return;
    m_design = stored.design;
    m_job = {};
    m_placeholder->showHint(m_design ? tr("Laying out the tables…") : stored.hint);
    if (!m_design)
        return;
    m_job = m_worker.run([design = *m_design](const Monitor& /*monitor*/) { return LiloHistory(design); },
                         [this](Result<LiloHistory> result) {
                             m_history = std::move(result.value);
                             if (m_history)
                                 list();
                             else
                                 m_placeholder->showHint(widgets::translated(result.diagnostics.front()));
                         });
}

void StepsTab::list()
{
    m_list->clear();
    QList<QTreeWidgetItem*> items{new QTreeWidgetItem({tr("Start from Edge++")})};
    for (const LiloStep& step : m_history->steps()) {
        auto* item = new QTreeWidgetItem({step.transformation.empty() ? tr("None") : toQt(step.transformation),
                                          widgets::oneLine(step.factor, 60), toQt(step.subject)});
        item->setIcon(0, step.isApplied ? widgets::icon("check", Ink::Success) : widgets::icon("close"));
        item->setData(0, Qt::AccessibleDescriptionRole, step.isApplied ? tr("applied") : tr("not applied"));
        items << item;
    }
    m_list->addTopLevelItems(items);
    m_list->resizeColumnToContents(0);
    m_list->setCurrentItem(items.front());
    m_placeholder->showContent();
}

QString StepsTab::describe(std::size_t number) const
{
    if (number == 0)
        return tr(
            "Edge++ keeps every element in the same few tables, and checks each content model with an automaton. "
            "Each step from here moves a part of one content model into tables and columns of its own, and can be "
            "undone. Press Down to go on.");
    const LiloStep& step = m_history->steps()[number - 1];
    QStringList lines{(step.isApplied ? tr("Step %1 of %2 applies: %3.") : tr("Step %1 of %2 does not apply: %3."))
                          .arg(number)
                          .arg(m_history->steps().size())
                          .arg(widgets::translated(step.why)),
                      tr("Rule to check: %1").arg(widgets::oneLine(step.ruleBefore))};
    if (step.isApplied)
        lines << tr("Left to check: %1").arg(widgets::oneLine(step.ruleAfter));
    if (!step.added.empty())
        lines << tr("Added: %1").arg(toQt(listed(step.added)));
    return lines.join('\n');
}

void StepsTab::showStep()
{
    if (!m_list->currentItem())
        return;
    const auto number = static_cast<std::size_t>(m_list->indexOfTopLevelItem(m_list->currentItem()));
    m_account->setText(describe(number));
    // A step that adds nothing stays with what the last one added.
    std::string focus;
    for (std::size_t earlier = number; earlier > 0 && focus.empty(); --earlier) {
        if (const std::vector<std::string>& added = m_history->steps()[earlier - 1].added; !added.empty())
            focus = added.front();
    }
    m_job = m_worker.run(
        [history = *m_history, number, focus](const Monitor& /*monitor*/) {
            return std::pair(sketch::diagramOfTables(history.tablesAfter(number), sketch::fromTableId(focus).first,
                                                     number, inUsersLanguage),
                             history.programs(number));
        },
        [this, focus, isMidway = number > 0 && number < m_history->steps().size()](auto result) {
            if (!result.value)
                return;
            const auto show = [](widgets::PagedText* view, const std::string& program) {
                view->setText(std::make_shared<const std::string>(
                    program.empty() ? tr("No data moves in this step.").toStdString() : program));
            };
            diagram::Diagram& picture = result.value->first;
            if (isMidway) {
                picture.panels.push_back({tr("Still in Edge++").toStdString(), picture.panels.front().direction});
                for (diagram::Node& node : picture.nodes)
                    node.panel = m_design->table(node.title) ? 0 : 1;
            }
            m_diagram->setDiagram(std::move(picture));
            m_diagram->select(toQt(focus));
            show(m_alpha, result.value->second.first);
            show(m_beta, result.value->second.second);
        });
}

} // namespace espalier::gui
