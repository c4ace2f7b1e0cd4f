#include "project/tables.h"

#include "project/detail/requests.h"
#include "relational/sql_printer.h"
#include "storage/documents/documents.h"
#include "storage/edge/edge_scheme.h"
#include "storage/lilo/derivation/ilog.h"
#include "storage/lilo/derivation/transformations.h"

#include <algorithm>

namespace espalier {

struct TableDesign::Parts {
    Scheme scheme;
    std::unique_ptr<const storage::TableScheme> tables;

    [[nodiscard]] const storage::Grammar& grammar() const
    {
        return dynamic_cast<const storage::ValidatingScheme&>(*tables).grammar();
    }
};

TableDesign::TableDesign(const Project& project, TableSide side, Scheme scheme)
    : m_parts(std::make_shared<const Parts>(
          Parts{scheme, storage::makeScheme(schemeName(scheme), detail::schemaOf(project, side == TableSide::Source))}))
{
}

Scheme TableDesign::scheme() const
{
    return m_parts->scheme;
}

const std::vector<TableInfo>& TableDesign::tables() const
{
    return m_parts->tables->tables();
}

const TableInfo* TableDesign::table(std::string_view name) const
{
    const auto found = std::ranges::find(tables(), name, &TableInfo::name);
    return found == tables().end() ? nullptr : &*found;
}

std::optional<Residence> TableDesign::locate(const SchemaPath& path) const
{
    return m_parts->tables->locate(path);
}

std::string TableDesign::declarations() const
{
    return storage::createTables(tables());
}

std::string TableDesign::ddl() const
{
    return m_parts->tables->ddl();
}

struct LiloHistory::Parts {
    TableDesign design;
    storage::LiloLayout layout;
    std::vector<storage::Step> history;
    std::vector<LiloStep> steps;
};

LiloHistory::LiloHistory(const TableDesign& design)
{
    const storage::Grammar& grammar = design.m_parts->grammar();
    Parts parts{design};
    parts.layout = storage::Derivation::derive(grammar, &parts.history);
    for (const storage::Step& step : parts.history) {
        const bool isOfText = step.transformation == &storage::inlineCdata;
        const std::vector<storage::Part>& row = parts.layout.tables.at(step.site.table).parts;
        const std::string factor = isOfText ? std::string(storage::nameOf(row[step.products.front().part].label).local)
                                            : describe(grammar, step.site.factor());
        const std::string head = (isOfText ? factor : step.site.subject) + " ← ";
        parts.steps.push_back({step.transformation ? std::string(step.transformation->name) : "", step.site.subject,
                               factor, step.isApplied, step.why,
                               head + (isOfText ? "#PCDATA" : describe(grammar, step.site.rule)),
                               head + (isOfText ? "()" : describe(grammar, step.after))});
    }
    for (const TableInfo& table : design.tables()) {
        if (table.step > 0)
            parts.steps[table.step - 1].added.push_back(table.name);
        for (const ColumnInfo& column : table.columns) {
            if (column.step != table.step)
                parts.steps[column.step - 1].added.push_back(table.name + '.' + column.name);
        }
    }
    m_parts = std::make_shared<const Parts>(std::move(parts));
}

const std::vector<LiloStep>& LiloHistory::steps() const
{
    return m_parts->steps;
}

std::vector<TableInfo> LiloHistory::tablesAfter(std::size_t step) const
{
    std::vector<TableInfo> tables;
    if (step == 0 || step < steps().size())
        tables = storage::EdgeScheme::edgeTables();
    for (const TableInfo& table : m_parts->design.tables()) {
        if (step == 0 || table.step > step)
            continue;
        TableInfo mapped = table;
        std::erase_if(mapped.columns, [&](const ColumnInfo& column) { return column.step > step; });
        // A mapped table can have the name of one of Edge++, which it then stands in for.
        std::erase_if(tables, [&](const TableInfo& each) { return each.name == table.name; });
        tables.push_back(std::move(mapped));
    }
    return tables;
}

std::pair<std::string, std::string> LiloHistory::programs(std::size_t step) const
{
    const storage::Grammar& grammar = m_parts->design.m_parts->grammar();
    storage::Programs programs = step == 0 ? rootPrograms(grammar, m_parts->layout)
                                           : programsOf(grammar, m_parts->layout, m_parts->history.at(step - 1));
    return {std::move(programs.alpha), std::move(programs.beta)};
}

std::string explainTables(const TableDesign& design)
{
    std::string steps;
    if (design.scheme() == Scheme::Lilo) {
        const LiloHistory history(design);
        for (const LiloStep& step : history.steps()) {
            steps += sql::comment(text("%1%2(%3, %4): %5", step.isApplied ? "" : "not ",
                                       step.transformation.empty() ? "transformed" : step.transformation, step.subject,
                                       step.factor, step.why.str())
                                      .str());
        }
    }
    return (steps.empty() ? "" : steps + '\n') + design.declarations();
}

} // namespace espalier
