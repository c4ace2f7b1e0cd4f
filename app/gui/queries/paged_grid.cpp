#include "gui/queries/paged_grid.h"

namespace espalier::gui {

PagedGrid::PagedGrid(SqlRunner& runner, const QString& name) : m_runner(runner)
{
    setAccessibleName(name);
    connect(&rows(), &widgets::RowsModel::pageWanted, this, [this](std::size_t first) {
        if (m_reader && !m_pending.contains(first))
            fetch(first, [this, first](Rows page) { rows().addPage(first, std::move(page)); });
    });
}

void PagedGrid::start(std::size_t total, Reader reader)
{
    freeze();
    m_reader = std::move(reader);
    fetch(0, [this, total](Rows page) { rows().start(std::move(page), total); });
}

void PagedGrid::showRows(Rows all)
{
    freeze();
    const std::size_t total = all.rows.size();
    rows().start(std::move(all), total);
}

void PagedGrid::freeze()
{
    m_reader = nullptr;
    m_pending.clear();
}

void PagedGrid::fetch(std::size_t first, std::function<void(Rows)> take)
{
    m_pending[first] = m_runner.ask(
        [first, reader = m_reader](SqlSession& session, const Monitor& monitor) {
            return reader(session, first, widgets::RowsModel::pageSize, monitor);
        },
        [this, first, take = std::move(take)](Result<Rows> page) {
            if (!page.value)
                return;
            take(std::move(*page.value));
            m_pending.erase(first);
        });
}

} // namespace espalier::gui
