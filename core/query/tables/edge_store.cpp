#include "query/tables/edge_store.h"

#include "query/tables/sql_terms.h"

namespace espalier::query {

EdgeStore::EdgeStore(std::shared_ptr<const SchemaTree> tree, bool isReusable)
    : m_tree(std::move(tree)), m_tables(m_tree), m_isReusable(isReusable)
{
    defineQueryFunctions(m_database);
    if (!isReusable)
        m_database.executeScript("PRAGMA journal_mode = OFF");
}

void EdgeStore::load(const std::filesystem::path& document, const schema::ReadingOptions& options,
                     const Monitor& monitor)
{
    m_database.watch(monitor.stop);
    for (const std::string& table : m_database.tableNames()) {
        if (table.find('$') != std::string::npos)
            m_database.execute(sql::DropTable{table});
    }
    std::error_code ignored;
    const Version version{m_tables.fieldCount(), std::filesystem::last_write_time(document, ignored),
                          std::filesystem::file_size(document, ignored)};
    if (version == m_loaded) {
        for (const Diagnostic& each : m_warnings)
            monitor.report(each);
        return;
    }
    m_loaded.reset();
    m_warnings.clear();
    m_lines.clear();
    Monitor recording = monitor;
    recording.onDiagnostic = [&](const Diagnostic& each) {
        m_warnings.push_back(each);
        monitor.report(each);
    };
    loadEdges(document, m_tables, m_database, m_isReusable ? &m_lines : nullptr, options, recording);
    m_loaded = version;
}

std::size_t EdgeStore::rowCount(NodeId holder)
{
    return static_cast<std::size_t>(
        m_database.integer({.outputs = {{sql::call("count")}}, .from = {sql::table(m_tables.nameOf(holder))}}));
}

void EdgeStore::findLines(const std::filesystem::path& document, const schema::ReadingOptions& options,
                          const Monitor& monitor)
{
    if (m_lines.empty())
        loadEdges(document, EdgeTables(m_tree), m_database, &m_lines, options, {.stop = monitor.stop});
}

int EdgeStore::lineOf(std::int64_t element) const
{
    return element < std::ssize(m_lines) ? m_lines[static_cast<std::size_t>(element)] : 0;
}

} // namespace espalier::query
