#include "gui/tables/table_store.h"

#include "ir/program.h"
#include "widgets/style/strings.h"

namespace espalier::gui {
namespace {

/// The one that most likely holds the document's records: the first of those with the most rows.
std::string fullestTable(const TableDesign& design, const CopyContents& contents)
{
    const auto sizeOf = [&](const TableInfo& table) { return contents.rowCounts.at(table.name); };
    return std::ranges::max_element(design.tables(), {}, sizeOf)->name;
}

} // namespace

bool TableStore::Origin::sameAs(const Origin& other) const
{
    return std::tie(shapes, root, document, written, isLenient) ==
               std::tie(other.shapes, other.root, other.document, other.written, other.isLenient) &&
           (solution == other.solution || (solution && other.solution && solution->xml == other.solution->xml));
}

TableStore::TableStore(OpenProject& project, Preview& preview) : m_project(project), m_preview(preview) {}

QString TableStore::titleOf(Scheme scheme)
{
    return scheme == Scheme::Inline ? tr("Inline") : scheme == Scheme::Edge ? tr("Edge++") : tr("LILO");
}

void TableStore::choose(TableSide side, Scheme scheme)
{
    m_side = side;
    m_scheme = scheme;
    bringUpToDate(scheme);
    announce(entry(scheme), true);
}

void TableStore::selectTable(const std::string& name)
{
    if (!current().design || !current().design->table(name))
        return;
    m_isTableChosen = true;
    if (std::exchange(m_table, name) != name)
        emit tableChanged();
}

TableStore::Origin TableStore::presentOrigin() const
{
    const CheckedProject& project = *m_project.picture();
    Origin origin;
    if (const auto& type = m_side == TableSide::Source ? project.mapping().source : project.mapping().target)
        origin = {type->shapes, type->root};
    if (m_side == TableSide::Target) {
        origin.solution = m_preview.state() == Preview::State::Solved ? m_preview.lastRun().solution : nullptr;
    } else if (const auto document = project.document()) {
        std::error_code missing;
        origin.document = *document;
        origin.written = std::filesystem::last_write_time(*document, missing);
        origin.isLenient = m_preview.isLenient();
    }
    return origin;
}

void TableStore::bringUpToDate(Scheme scheme)
{
    Entry& own = entry(scheme);
    if (!m_project.picture() || (own.origin && m_preview.state() == Preview::State::Running))
        return;
    const Origin origin = presentOrigin();
    const bool isOutdated = !own.origin || !own.origin->sameAs(origin);
    if (own.shown.isEdited) {
        own.shown.isOutdated = isOutdated;
        emit anyChanged();
    } else if (isOutdated) {
        own = {.shown = {.hint = tr("Laying out the tables…")}, .origin = origin};
        loadDesign(own, scheme);
        announce(own, true);
    }
}

void TableStore::storeAgain()
{
    entry(m_scheme) = {};
    bringUpToDate(m_scheme);
}

void TableStore::loadDesign(Entry& entry, Scheme scheme)
{
    const Project project = wrap(*m_project.picture());
    entry.loading = m_worker.run(
        [project, side = m_side, scheme](const Monitor& /*monitor*/) { return TableDesign(project, side, scheme); },
        [this, &entry, project, side = m_side](Result<TableDesign> result) {
            entry.shown.design = std::move(result.value);
            if (entry.shown.design)
                loadCopy(entry, project, side);
            else
                entry.shown.hint = widgets::translated(result.diagnostics.front());
            announce(entry, true);
        });
}

void TableStore::loadCopy(Entry& entry, const Project& project, TableSide side)
{
    const Origin origin = *entry.origin;
    if (!origin.solution && origin.document.empty()) {
        entry.shown.hint = side == TableSide::Source ? tr("Give the project a sample to see its rows.")
                                                     : tr("Rows appear once the project has a solution.");
        return;
    }
    using Loaded = std::pair<std::shared_ptr<StoredCopy>, std::shared_ptr<const CopyContents>>;
    entry.shown.hint = tr("Storing the document…");
    entry.loading = m_worker.run(
        [project, origin, scheme = entry.shown.design->scheme()](const Monitor& monitor) {
            const RunOptions options{.reading = {.lenient = origin.isLenient}};
            const auto copy = origin.solution ? std::make_shared<StoredCopy>(project, scheme, *origin.solution, monitor)
                                              : std::make_shared<StoredCopy>(project, scheme, options, monitor);
            return Loaded(copy, copy->contents(monitor));
        },
        [this, &entry](const Result<Loaded>& result) {
            if (result.value)
                std::tie(entry.copy, entry.shown.contents) = *result.value;
            else
                entry.shown.hint = widgets::translated(result.diagnostics.front());
            announce(entry, false);
        });
}

void TableStore::announce(const Entry& entry, bool isNewDesign)
{
    if (&entry.shown == &current()) {
        const std::optional<TableDesign>& design = entry.shown.design;
        if (design && !design->table(m_table)) {
            m_table = design->tables().front().name;
            m_isTableChosen = false;
        }
        const std::string before = m_table;
        if (entry.shown.contents && !entry.shown.isEdited && !m_isTableChosen)
            m_table = fullestTable(*design, *entry.shown.contents);
        if (isNewDesign)
            emit designChanged();
        emit contentsChanged();
        if (m_table != before)
            emit tableChanged();
    }
    emit anyChanged();
}

void TableStore::change(std::function<void(StoredCopy&)> change)
{
    using Contents = std::shared_ptr<const CopyContents>;
    Entry& own = entry(m_scheme);
    if (!own.copy)
        return;
    own.changes.push_back(ask(
        [change = std::move(change)](StoredCopy& copy, const Monitor& monitor) {
            change(copy);
            return copy.contents(monitor);
        },
        [this, &own](const Result<Contents>& result) {
            own.changes.pop_front();
            if (!result.value) {
                emit refused(result.diagnostics);
            } else if (own.shown.contents != *result.value) {
                own.shown.contents = *result.value;
                own.shown.isEdited = true;
                announce(own, false);
                emit accepted();
            }
        }));
}

void TableStore::adoptChange()
{
    change([](StoredCopy& /*copy*/) {});
}

} // namespace espalier::gui
