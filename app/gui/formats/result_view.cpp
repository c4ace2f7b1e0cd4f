#include "gui/formats/result_view.h"

#include "formats/table/table_format.h"
#include "gui/formats/node_grid.h"
#include "project/detail/wrapping.h"
#include "widgets/preview/paged_text.h"
#include "widgets/style/notices.h"
#include "widgets/style/pane.h"
#include "widgets/style/strings.h"

namespace espalier::gui {

ResultView::ResultView()
    : m_grid(new NodeGrid(tr("Rows of the solution"))), m_cut(new widgets::Banner),
      m_json(new widgets::PagedText(widgets::CodeView::Syntax::Plain))
{
    m_json->view().setAccessibleName(tr("Solution as JSON"));
    auto* table = new QWidget;
    widgets::stack(table, {m_grid, m_cut});
    addWidget(table);
    addWidget(m_json);
    connect(m_grid, &NodeGrid::nodePicked, this, &ResultView::nodePicked);
}

QString ResultView::titleFor(const CheckedProject& project)
{
    const formats::Kind kind =
        project.mapping().target ? formats::kindOf(project.mapping().target->schema()) : formats::Kind::Xml;
    return isTable(kind)                                                     ? tr("Grid")
           : kind == formats::Kind::Json || kind == formats::Kind::JsonLines ? "JSON"
                                                                             : QString();
}

void ResultView::setSolution(std::shared_ptr<const Solution> solution, const CheckedProject& project)
{
    m_job = {};
    if (!solution || titleFor(project).isEmpty())
        return;
    const formats::Columns columns = formats::columnsOf(project.mapping().target->schema());
    setCurrentIndex(columns.empty() ? 1 : 0);
    if (!columns.empty()) {
        m_job =
            m_worker.run([solution, columns](const Monitor& /*monitor*/) { return NodeTable::of(*solution, columns); },
                         [this](Result<NodeTable> result) {
                             if (result.value->isCutShort)
                                 m_cut->present(Severity::Note, tr("These are the first rows. Export writes all."));
                             else
                                 m_cut->hide();
                             m_grid->setTable(std::move(*result.value));
                         });
        return;
    }
    m_job = m_worker.run(
        [solution = std::move(solution), project](const Monitor& monitor) {
            StringSink sink;
            writeSolution(wrap(project), solution->xml, sink, {}, monitor);
            return sink.content();
        },
        [this](Result<std::string> result) {
            m_json->setText(std::make_shared<const std::string>(
                result.value ? std::move(*result.value)
                             : widgets::translated(result.diagnostics.front()).toStdString()));
        });
}

void ResultView::selectNode(std::size_t node)
{
    m_grid->selectNodes({node});
}

} // namespace espalier::gui
