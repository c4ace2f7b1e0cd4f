#include "gui/queries/paged_grid.h"

namespace espalier::gui {

PagedGrid::PagedGrid(const QString& name)
{
    setAccessibleName(name);
    connect(&rows(), &widgets::RowsModel::pageWanted, this, [this](std::size_t first) {
        if (m_pages && !m_pending.contains(first))
            fetch(first, [this, first](Rows page) { rows().addPage(first, std::move(page)); });
    });
}

void PagedGrid::start(std::size_t total, Pages pages)
{
    freeze();
    m_pages = std::move(pages);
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
    m_pages = nullptr;
    m_pending.clear();
}

void PagedGrid::fetch(std::size_t first, std::function<void(Rows)> take)
{
    m_pending[first] = m_pages(first, [this, first, take = std::move(take)](Result<Rows> page) {
        if (!page.value)
            return;
        take(std::move(*page.value));
        m_pending.erase(first);
    });
}

} // namespace espalier::gui
