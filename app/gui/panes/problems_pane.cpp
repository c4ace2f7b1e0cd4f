#include "gui/panes/problems_pane.h"

#include "authoring/findings.h"
#include "authoring/repair/broken_lines.h"
#include "gui/project/project_commands.h"
#include "gui/project/review.h"
#include "widgets/style/icons.h"
#include "widgets/style/strings.h"

#include <QAction>
#include <QHeaderView>
#include <QToolButton>
#include <QTreeWidget>

namespace espalier::gui {
namespace {

constexpr std::size_t mostListed = 1000;

QTreeWidgetItem* makeRow(const QString& message, const Span& where)
{
    auto* row = new QTreeWidgetItem({message.simplified(), widgets::shortPlace(where) + ' '});
    row->setToolTip(0, widgets::asRichText(message));
    row->setToolTip(1, widgets::asRichText(widgets::toQt(describe(where))));
    row->setTextAlignment(1, Qt::AlignRight | Qt::AlignVCenter);
    return row;
}

} // namespace

ProblemsPane::ProblemsPane(OpenProject& project, Preview& preview)
    : Pane(tr("Problems")), m_project(project), m_preview(preview), m_list(new QTreeWidget),
      m_fix(new QAction(widgets::icon("fix", widgets::theme::Ink::Warning), {}, this)),
      m_fixButton(bar().addButton(m_fix)),
      m_goTo(new QAction(widgets::icon("search", widgets::theme::Ink::Accent), tr("Go to It"), this)),
      m_allow(new QAction(widgets::icon("check", widgets::theme::Ink::Accent), tr("Allow"), this)),
      m_findingButtons{bar().addButton(m_goTo), bar().addButton(m_allow)},
      m_disconnect(new QAction(widgets::icon("close", widgets::theme::Ink::Error), tr("Remove the Connection"), this)),
      m_disconnectButton(bar().addButton(m_disconnect))
{
    m_list->setAccessibleName(tr("Problems"));
    m_list->setFrameShape(QFrame::NoFrame);
    m_list->setColumnCount(2);
    m_list->setHeaderHidden(true);
    m_list->setUniformRowHeights(true);
    m_list->header()->setStretchLastSection(false);
    m_list->header()->setSectionResizeMode(0, QHeaderView::Stretch);
    m_list->header()->setSectionResizeMode(1, QHeaderView::ResizeToContents);
    m_list->setMinimumHeight(fontMetrics().height() + 8);
    addPage(m_list);
    setCollapsed(true);

    connect(m_list, &QTreeWidget::clicked, this, &ProblemsPane::visit);
    connect(m_list, &QTreeWidget::activated, this, &ProblemsPane::visit);
    connect(m_list, &QTreeWidget::currentItemChanged, this, &ProblemsPane::offerFix);
    connect(m_fix, &QAction::triggered, this, [this] {
        if (const Diagnostic* problem = fixable())
            ProjectCommands(m_project, this).applyFix(Diagnostic(*problem));
        else if (const std::optional<std::string> line = offeredLine())
            ProjectCommands(m_project, this).addOfferedLine(*line);
    });
    connect(m_disconnect, &QAction::triggered, this, [this] {
        m_project.perform([offset = m_problems.at(currentRow()).where.offset](const CheckedProject& project) {
            return authoring::removeBrokenLine(project, offset);
        });
    });
    m_goTo->setToolTip(tr("Show the node that the selected problem is about"));
    m_allow->setToolTip(tr("Say in the project that this is meant, so that it is not reported again"));
    connect(m_goTo, &QAction::triggered, this,
            [this] { visit(m_list->model()->index(static_cast<int>(currentRow()), 0)); });
    connect(m_allow, &QAction::triggered, this,
            [this] { ProjectCommands(m_project, this).allow({m_findings.at(currentRow())}); });
    connect(&project, &OpenProject::outdated, this, &ProblemsPane::offerFix);
    connect(&project, &OpenProject::checked, this, &ProblemsPane::rebuild);
    const auto follow = [this] {
        if (m_project.isChecked())
            rebuild();
    };
    connect(&preview, &Preview::changed, this, follow);
    connect(&preview.review(), &Review::consistencyChanged, this, follow);
    rebuild();
}

void ProblemsPane::rebuild()
{
    m_list->clear();
    m_problems = m_preview.problems();
    m_findings = m_preview.findings();
    // Of a project with errors, or a sample without a solution, it would say nothing new.
    if (const auto& consistency = m_preview.review().consistency();
        consistency && consistency->clash && !hasErrors(m_problems)) {
        m_problems.push_back(warning(consistency->doubt->code, consistency->doubt->where, consistency->doubt->what,
                                     text("click to see one, and why")));
    }
    // The findings are gone for as long as a run lasts, and the pane must not flap with each edit.
    if (!m_problems.empty() || m_preview.state() != Preview::State::Running) {
        setTitle(m_problems.empty() ? tr("No problems.") : tr("Problems (%L1)").arg(m_problems.size()));
        setCollapsed(m_problems.empty());
    }
    m_problems.resize(std::min(m_problems.size(), mostListed));
    for (const Diagnostic& problem : m_problems) {
        QTreeWidgetItem* row = makeRow(widgets::translated(problem), problem.where);
        row->setIcon(0, widgets::severityIcon(problem.severity));
        if (const auto index = static_cast<std::size_t>(m_list->topLevelItemCount()); index < m_findings.size())
            row->setText(1, QString("%L1 ×   ").arg(m_findings[index].count) + row->text(1));
        for (const Remark& remark : problem.remarks)
            row->addChild(makeRow(widgets::translated(remark.what), remark.where));
        m_list->addTopLevelItem(row);
    }
    offerFix();
}

void ProblemsPane::visit(const QModelIndex& index)
{
    const bool isRemark = index.parent().isValid();
    if (!isRemark && std::cmp_less(index.row(), m_findings.size())) {
        emit m_project.navigator().findingWanted(Finding(m_findings[index.row()]));
        return;
    }
    const Diagnostic problem = m_problems[isRemark ? index.parent().row() : index.row()];
    if (problem.code == "not-absolutely-consistent") {
        emit m_project.navigator().verdictWanted();
        return;
    }
    emit m_project.navigator().placeWanted(isRemark ? problem.remarks[index.row()].where : problem.where);
    if (problem.code == Preview::idleRuleCode)
        emit m_project.navigator().survivorsWanted();
    if (problem.code == Preview::parameterCode)
        emit m_project.navigator().parameterWanted(problem.what.arguments.front());
}

void ProblemsPane::offerFix()
{
    for (QWidget* button : m_findingButtons)
        button->setVisible(m_project.isChecked() && currentRow() < m_findings.size());
    m_disconnectButton->setVisible(isBrokenLine());
    const Diagnostic* problem = fixable();
    const std::optional<std::string> line = offeredLine();
    m_fixButton->setVisible(problem != nullptr || line);
    if (problem != nullptr)
        m_fix->setIconText(tr("Change to “%1”").arg(widgets::oneLine(*problem->replacement, 60)));
    else if (line)
        m_fix->setIconText(tr("Add “%1”").arg(widgets::oneLine(*line, 60)));
}

bool ProblemsPane::isBrokenLine() const
{
    const std::size_t row = currentRow();
    const auto isIt = [&](const authoring::BrokenLine& line) {
        return line.name.begin == m_problems[row].where.offset;
    };
    return m_project.isChecked() && row < m_problems.size() && m_project.contains(m_problems[row].where) &&
           std::ranges::any_of(authoring::brokenLinesOf(*m_project.lastCheck()), isIt);
}

std::optional<std::string> ProblemsPane::offeredLine() const
{
    const std::size_t row = currentRow();
    return m_project.isChecked() && row < m_problems.size() ? authoring::offeredLine(m_problems[row]) : std::nullopt;
}

std::size_t ProblemsPane::currentRow() const
{
    const QModelIndex current = m_list->currentIndex();
    return static_cast<std::size_t>(std::max((current.parent().isValid() ? current.parent() : current).row(), 0));
}

const Diagnostic* ProblemsPane::fixable() const
{
    const auto row = currentRow();
    const bool isFixable = m_project.isChecked() && row < m_problems.size() && m_problems[row].replacement &&
                           m_project.contains(m_problems[row].where);
    return isFixable ? &m_problems[row] : nullptr;
}

} // namespace espalier::gui
