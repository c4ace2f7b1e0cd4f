#include "exchange/sql/row_table.h"

namespace espalier::exchange {

RowTable::RowTable(const std::string& name, std::vector<sql::Select> sources, bool merges)
    : table(sql::table(name)), matches(sql::table(merges ? name + "$matches" : name)), m_sources(std::move(sources))
{
    if (!merges)
        linkColumns = {"node"};
}

sql::Expr RowTable::select(const sql::Exprs& bySource, const std::string& wish, sql::ColumnType type)
{
    const std::vector<sql::Output>& known = m_sources.front().outputs;
    for (std::size_t i = 0; i < known.size() && m_sources.size() == 1 && wish.empty(); ++i) {
        if (known[i].value == bySource.front() && !m_noted.contains(known[i].name) &&
            !m_gathered.contains(known[i].name))
            return table[known[i].name];
    }
    const std::string name = m_names.take(wish.empty() ? "same" : wish);
    for (std::size_t i = 0; i < m_sources.size(); ++i)
        m_sources[i].outputs.push_back({bySource[i], name, type});
    return table[name];
}

void RowTable::note(const sql::Exprs& bySource, const std::string& name)
{
    for (std::size_t i = 0; i < m_sources.size(); ++i)
        m_sources[i].outputs.push_back({bySource[i], name, sql::ColumnType::Id});
    m_noted.insert(name);
}

sql::Expr RowTable::gather(const sql::Expr& ofSource, const std::string& wish)
{
    sql::Expr column = select({ofSource}, wish);
    m_gathered.insert(column.text);
    return column;
}

sql::Expr RowTable::addColumn(const std::string& wish, sql::ColumnType type)
{
    return table[m_computed.emplace_back(sql::Column{m_names.take(wish), type}).name];
}

sql::Expr RowTable::compute(sql::Expr value, const std::string& wish)
{
    if (value.operands.empty())
        return value;
    // Columns that need nothing of each other share one UPDATE.
    std::size_t at = m_filteredAfter;
    for (const sql::Expr& used : sql::freeColumns(value))
        at = std::max(at, m_readyAfter[used.text]);
    const auto isPlain = [](const Step& step) {
        return std::holds_alternative<sql::Update>(step) && std::get<sql::Update>(step).from.empty();
    };
    while (at < m_steps.size() && !isPlain(m_steps[at]))
        ++at;
    if (at == m_steps.size())
        m_steps.emplace_back(sql::Update{table.table});
    sql::Expr column = addColumn(wish, sql::ColumnType::Value);
    std::get<sql::Update>(m_steps[at]).assignments.push_back({std::move(value), column.text});
    m_readyAfter[column.text] = at + 1;
    return column;
}

void RowTable::run(sql::Update update)
{
    m_readyAfter[update.assignments.front().name] = m_steps.size() + 1;
    m_steps.emplace_back(std::move(update));
}

sql::Expr RowTable::receive(sql::Expr value, sql::Source from, sql::Exprs link, const std::string& wish)
{
    sql::Expr column = addColumn(wish, sql::ColumnType::Value);
    run({table.table, {{std::move(value), column.text}}, {std::move(from)}, std::move(link)});
    return column;
}

sql::Update RowTable::summing(const sql::Expr& column, const sql::Expr& value, bool isByParent) const
{
    const sql::Expr sum =
        sql::runningSum(value, table["node"], isByParent ? std::optional(table["parent"]) : std::nullopt);
    const sql::Source sums =
        sql::derived({.outputs = {{table["node"], "node"}, {sum, "sum"}}, .from = {table}}, "running");
    return {table.table, {{sums["sum"], column.text}}, {sums}, {sql::equal(table["node"], sums["node"])}};
}

sql::Expr RowTable::runningSum(const sql::Expr& value, bool isByParent, const std::string& wish)
{
    sql::Expr column = addColumn(wish, sql::ColumnType::Id);
    run(summing(column, value, isByParent));
    return column;
}

void RowTable::keepOnly(const sql::Expr& condition)
{
    m_steps.emplace_back(sql::Delete{table.table, {sql::infix("IS NOT", {condition, sql::integer(1)})}});
    m_filteredAfter = m_steps.size();
}

void RowTable::await(std::function<Procedure()> others)
{
    m_steps.emplace_back(std::move(others));
}

std::vector<sql::Select> RowTable::sources() const
{
    std::vector<sql::Select> all = m_sources;
    for (sql::Select& rows : all) {
        if (rows.outputs.size() == m_noted.size())
            rows.outputs.push_back({sql::integer(1), "matched", sql::ColumnType::Id});
    }
    return all;
}

/// The first of the matches that agree in the link columns. Beside min(), SQLite takes the others from that row.
sql::Select RowTable::firstMatches() const
{
    sql::Select first{.outputs = {{sql::call("min", {matches["node"]}), "node", sql::ColumnType::Key}},
                      .from = {matches}};
    for (const sql::Output& column : m_sources.front().outputs) {
        const sql::Expr value = matches[column.name];
        if (!m_noted.contains(column.name))
            first.outputs.push_back({m_gathered.contains(column.name) ? sql::gathered(value, matches["node"]) : value,
                                     column.name, column.type});
    }
    for (const std::string& link : linkColumns)
        first.groupBy.push_back(matches[link]);
    if (linkColumns.empty()) {
        first.outputs.front().value = matches["node"];
        first.orderBy = {matches["node"]};
        first.limit = 1;
    }
    return first;
}

sql::CreateTable RowTable::definition() const
{
    sql::CreateTable own = sql::tableFor(table.table, merges() ? firstMatches() : sources().front());
    if (!merges())
        own.columns.insert(own.columns.begin(), {"node", sql::ColumnType::Key});
    std::ranges::copy(m_computed, std::back_inserter(own.columns));
    return own;
}

Procedure RowTable::filling() const
{
    Procedure program;
    const std::vector<sql::Select> all = sources();
    sql::CreateTable found = merges() ? sql::tableFor(matches.table, all.front()) : definition();
    if (merges())
        found.columns.insert(found.columns.begin(), {"node", sql::ColumnType::Key});
    program.create(found);
    for (const sql::Select& rows : all)
        program.insert(matches.table, rows);
    if (merges()) {
        program.create(definition());
        program.insert(table.table, firstMatches());
    }
    for (const Step& step : m_steps) {
        if (const auto* others = std::get_if<std::function<Procedure()>>(&step))
            program.append((*others)());
        else
            program.run(std::holds_alternative<sql::Update>(step) ? sql::Statement(std::get<sql::Update>(step))
                                                                  : std::get<sql::Delete>(step));
    }
    return program;
}

std::optional<sql::Select> RowTable::query() const
{
    const bool isPlain = m_sources.size() == 1 && !merges() && m_steps.empty() && m_computed.empty();
    return isPlain ? std::optional(sources().front()) : std::nullopt;
}

} // namespace espalier::exchange
