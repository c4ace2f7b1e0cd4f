#include "query/tables/edge_store.h"

#include "query/tables/edge_derivation.h"
#include "query/tables/sql_terms.h"
#include "storage/shredder.h"

#include <algorithm>
#include <utility>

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

std::vector<std::string> namesOf(std::span<const Document> documents)
{
    std::vector<std::string> names;
    std::ranges::transform(documents, std::back_inserter(names), &Document::name);
    return names;
}

EdgeStore::EdgeStore(std::shared_ptr<const SchemaTree> tree, bool isReusable, EdgeTables::Form form)
    : m_tree(std::move(tree)), m_tables(m_tree, SqlClient::Espalier, form), m_isReusable(isReusable)
{
    defineQueryFunctions(m_database);
    if (!isReusable)
        m_database.executeScript("PRAGMA journal_mode = OFF");
}

const std::shared_ptr<const storage::InlineLayout>& EdgeStore::layout()
{
    if (!m_layout)
        m_layout = std::make_shared<const storage::InlineLayout>(m_tree->declaredType());
    return m_layout;
}

storage::Projection& EdgeStore::projection()
{
    return m_wanted ? *m_wanted : m_wanted.emplace(layout());
}

void EdgeStore::read(const storage::Projection& columns, bool keepsLines, std::span<const Document> documents,
                     const schema::ReadingOptions& options, const Monitor& monitor)
{
    for (const sql::CreateTable& table : columns.tables())
        m_database.execute(sql::DropTable{table.table});
    storage::Shredder shredder(columns, m_database, m_database, keepsLines ? &m_lines : nullptr);
    shredder.applyElementDefaults();
    m_roots.clear();
    for (const Document& document : documents) {
        if (keepsLines)
            m_roots.push_back(std::ssize(m_lines));
        schema::readValidated(document.file, m_tree->declaredType(), shredder, options, monitor);
    }
}

void EdgeStore::load(std::span<const Document> documents, const schema::ReadingOptions& options, const Monitor& monitor)
{
    m_database.watch(monitor.stop);
    for (const std::string& table : m_database.tableNames()) {
        if (table.starts_with("query$"))
            m_database.execute(sql::DropTable{table});
    }
    if (const DocumentStamps stamps = stampsOf(documents); std::exchange(m_stamps, stamps) != stamps) {
        m_loaded.reset();
        m_filledColumns.clear();
    }
    std::set<NodeId> holders;
    for (const auto& entry : m_tables.tables())
        holders.insert(entry.first);
    const auto widthOf = [this](NodeId holder) { return m_tables.tables().at(holder).columns.size(); };
    const EdgeDerivation derivation(m_tables, projection(), holders, namesOf(documents),
                                    [&](NodeId holder) { return m_filledColumns[holder] == widthOf(holder); });

    if (m_loaded && m_loaded->covers(projection())) {
        for (const Diagnostic& each : m_warnings)
            monitor.report(each);
    } else {
        m_loaded.reset();
        m_warnings.clear();
        Monitor recording = monitor;
        recording.onDiagnostic = [&](const Diagnostic& each) {
            m_warnings.push_back(each);
            monitor.report(each);
        };
        read(projection(), m_isReusable, documents, options, recording);
        m_loaded = projection();
    }

    // The same SQL runs on a stored file, which it must not give indexes, so it leaves those to SQLite.
    m_database.executeScript("PRAGMA automatic_index = ON");
    for (const EdgeDerivation::Step& step : derivation.steps) {
        for (const sql::CreateTable& table : step.tables) {
            m_database.execute(sql::DropTable{table.table});
            m_database.execute(table);
        }
        for (const std::string& statement : step.statements)
            m_database.executeScript(statement);
        if (step.holder)
            m_filledColumns[*step.holder] = widthOf(*step.holder);
    }
    m_database.executeScript("PRAGMA automatic_index = OFF");
}

std::size_t EdgeStore::rowCount(NodeId holder)
{
    return static_cast<std::size_t>(
        m_database.integer({.outputs = {{sql::call("count")}}, .from = {sql::table(m_tables.nameOf(holder))}}));
}

void EdgeStore::findLines(std::span<const Document> documents, const schema::ReadingOptions& options,
                          const Monitor& monitor)
{
    if (m_roots.empty())
        read(storage::Projection(layout()), true, documents, options, {.stop = monitor.stop});
}

Span EdgeStore::placeOf(std::int64_t element, std::span<const Document> documents) const
{
    const auto started = std::ranges::upper_bound(m_roots, element) - m_roots.begin();
    const Document& document = documents[started > 0 ? static_cast<std::size_t>(started) - 1 : 0];
    const bool hasLine = document.isOriginal && element < std::ssize(m_lines);
    return hasLine ? m_lines.of(static_cast<std::size_t>(element), document.name) : Span{document.name};
}

} // namespace espalier::query
