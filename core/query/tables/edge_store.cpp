#include "query/tables/edge_store.h"

#include "query/tables/sql_terms.h"

#include <algorithm>

namespace espalier::query {

DocumentStamps stampsOf(std::span<const Document> documents)
{
    DocumentStamps stamps;
    std::error_code ignored;
    for (const Document& each : documents)
        stamps.emplace_back(std::filesystem::last_write_time(each.file, ignored),
                            std::filesystem::file_size(each.file, ignored));
    return stamps;
}

EdgeStore::EdgeStore(std::shared_ptr<const SchemaTree> tree, bool isReusable)
    : m_tree(std::move(tree)), m_tables(m_tree), m_isReusable(isReusable)
{
    defineQueryFunctions(m_database);
    if (!isReusable)
        m_database.executeScript("PRAGMA journal_mode = OFF");
}

void EdgeStore::load(std::span<const Document> documents, const schema::ReadingOptions& options, const Monitor& monitor)
{
    m_database.watch(monitor.stop);
    for (const std::string& table : m_database.tableNames()) {
        if (table.find('$') != std::string::npos)
            m_database.execute(sql::DropTable{table});
    }
    const Version version{m_tables.fieldCount(), stampsOf(documents)};
    if (version == m_loaded) {
        for (const Diagnostic& each : m_warnings)
            monitor.report(each);
        return;
    }
    m_loaded.reset();
    m_warnings.clear();
    m_lines = {};
    Monitor recording = monitor;
    recording.onDiagnostic = [&](const Diagnostic& each) {
        m_warnings.push_back(each);
        monitor.report(each);
    };
    loadEdges(documents, m_tables, m_database, m_isReusable ? &m_lines : nullptr, options, recording);
    m_loaded = version;
}

std::size_t EdgeStore::rowCount(NodeId holder)
{
    return static_cast<std::size_t>(
        m_database.integer({.outputs = {{sql::call("count")}}, .from = {sql::table(m_tables.nameOf(holder))}}));
}

void EdgeStore::findLines(std::span<const Document> documents, const schema::ReadingOptions& options,
                          const Monitor& monitor)
{
    if (m_lines.roots.empty())
        loadEdges(documents, EdgeTables(m_tree), m_database, &m_lines, options, {.stop = monitor.stop});
}

Span EdgeStore::placeOf(std::int64_t element, std::span<const Document> documents) const
{
    const auto started = std::ranges::upper_bound(m_lines.roots, element) - m_lines.roots.begin();
    const Document& document = documents[started > 0 ? static_cast<std::size_t>(started) - 1 : 0];
    const bool hasLine = document.isOriginal && element < std::ssize(m_lines.ofElements);
    return {document.name, hasLine ? m_lines.ofElements[static_cast<std::size_t>(element)] : 0};
}

} // namespace espalier::query
