#include "query/tables/sql_program.h"

#include "query/tables/join_translator.h"
#include "query/tables/thinning.h"
#include "relational/join_planner.h"
#include "relational/sql_printer.h"

#include <algorithm>

namespace espalier::query {
namespace {

sql::ColumnType sqlTypeOf(const Term& term)
{
    return term.type == Type::Node ? sql::ColumnType::Id : sql::ColumnType::Text;
}

SqlFacts factsOfRows(const Columns& columns, SqlClient client = SqlClient::Espalier)
{
    return {[&columns](const Term& fact) { return sql::column(rowsAlias, rowColumn(columns, fact)); }, client};
}

std::string keyColumnAt(std::size_t index)
{
    return "key" + std::to_string(index + 1);
}

void addFacts(const Term& term, std::vector<Term>& facts)
{
    if (term.isColumn()) {
        // A column's node is always kept, as it says where a value came from.
        for (const Term& fact : {factOf(Term::Kind::Identity, term.column), term}) {
            if (fact.kind != Term::Kind::Order && std::ranges::count(facts, fact) == 0)
                facts.push_back(fact);
        }
    }
    for (const Term& operand : term.operands)
        addFacts(operand, facts);
}

sql::CreateTable numberedTable(std::string name, const sql::Select& rows)
{
    sql::CreateTable table = sql::tableFor(std::move(name), rows);
    table.columns.insert(table.columns.begin(), {sql::keyColumn, sql::ColumnType::Key});
    return table;
}

void addOrder(const std::vector<Block::Ordering>& order, const SqlFacts& facts, sql::Select& select)
{
    for (const Block::Ordering& each : order) {
        for (const sql::Expr& key : sortKeysOf(each.key, facts))
            select.orderBy.push_back(each.isDescending ? sql::descending(key) : key);
    }
}

sql::Select groupsOf(const Plan& plan, const Block& block, const std::vector<Term>& keys, const std::string& rowsTable,
                     const std::string& parentTable, SqlClient client)
{
    const SqlFacts facts = factsOfRows(plan.query, client);
    const sql::Source rows = sql::table(rowsTable, rowsAlias);
    sql::Select select{.from = {rows}};
    const std::size_t inherited = keys.size() - block.keys.size();
    if (block.parent) {
        const sql::Source parent = sql::table(parentTable, "p");
        select.from.push_back(parent);
        select.outputs.push_back({parent[sql::keyColumn], sql::parentColumn, sql::ColumnType::Id});
        select.groupBy = select.orderBy = {parent[sql::keyColumn]};
        for (std::size_t i = 0; i < inherited; ++i)
            select.where.push_back(sql::infix("IS", {parent[keyColumnAt(i)], toSql(keys[i], facts)}));
    }
    for (std::size_t i = 0; i < block.values.size(); ++i)
        select.outputs.push_back({toSql(block.values[i], facts), valueColumn(i), sqlTypeOf(block.values[i])});
    for (std::size_t i = 0; i < keys.size(); ++i) {
        select.outputs.push_back({toSql(keys[i], facts), keyColumnAt(i), sqlTypeOf(keys[i])});
        if (i >= inherited && !plan.rowsAreGroups)
            select.groupBy.push_back(select.outputs.back().value);
    }
    for (const Term& filter : block.filters)
        select.where.push_back(toSql(filter, facts));
    for (const Term& condition : block.having)
        (plan.rowsAreGroups ? select.where : select.having).push_back(toSql(condition, facts));
    addOrder(block.order, facts, select);
    if (plan.rowsAreGroups)
        select.orderBy.push_back(rows[sql::keyColumn]);
    else if (!keys.empty())
        select.orderBy.push_back(sql::call("min", {rows[sql::keyColumn]}));
    else // One group, even of no rows.
        select.outputs.push_back({sql::call("count"), "rows", sql::ColumnType::Id});
    return select;
}

/// The grouping key of one of the values in a table of groups.
sql::Expr keyOfValue(const Terms& values, const sql::Source& table, std::size_t index,
                     SqlClient client = SqlClient::Espalier)
{
    return toSql(groupingKeyOf(standInFor(values[index])),
                 {[&](const Term&) { return table[valueColumn(index)]; }, client});
}

/// The first values of a table's rows, in their order.
sql::Select valuesIn(const std::string& table, std::size_t count)
{
    const sql::Source groups = sql::table(table, "g");
    sql::Select select{.from = {groups}, .orderBy = {groups[sql::keyColumn]}};
    for (std::size_t i = 0; i < count; ++i)
        select.outputs.push_back({groups[valueColumn(i)], valueColumn(i), sql::ColumnType::Text});
    return select;
}

/// SQLite takes the outputs from the row that min() picks.
sql::Select distinctOf(const Terms& values, const std::string& table, SqlClient client)
{
    sql::Select select = valuesIn(table, values.size());
    select.orderBy = {sql::call("min", select.orderBy)};
    for (std::size_t i = 0; i < values.size(); ++i)
        select.groupBy.push_back(keyOfValue(values, select.from.front(), i, client));
    return select;
}

/// Notes a spelling of a computed value for each column that it is computed from.
void addSpelling(const sql::Expr& spelling, const Term& value, SqlProgram::Spellings& spellings)
{
    for (const ColumnId column : value.columns())
        spellings.emplace(sql::print(spelling), column);
}

class ProgramBuilder {
public:
    ProgramBuilder(SqlProgram& program, EdgeTables& tables) : m_program(program), m_tables(tables) {}

    /// The tables' names start with `stem`, and with `last` the result has that one.
    void addPlan(const CheckedPlan& plan, const std::string& stem, const std::optional<std::string>& last)
    {
        const Query& query = plan.query;
        Terms kept;
        for (const Block& block : query.blocks) {
            for (const Term* term : block.results())
                addFacts(*term, kept);
            for (const Term& key : block.keys)
                addFacts(key, kept);
        }
        SqlProgram::Part part{stem + "rows"};
        addRows(plan, kept, part.rowsTable, m_program.steps);

        const std::vector<std::string> tags = tagsOf(query);
        sql::NamePool names = sql::NamePool::forResults({"rows", "distinct"});
        for (std::size_t i = 0; i < query.blocks.size(); ++i) {
            const Block& block = query.blocks[i];
            const sql::Select groups = groupsOf(plan, block, query.allKeys(i), part.rowsTable,
                                                block.parent ? part.blockTables[*block.parent] : "", m_tables.client());
            part.blockTables.push_back(last && !query.isDistinct ? *last : stem + names.take(tags[i]));
            addStep(query.result ? text("A row for each <%1>", tags[i]) : text("A row for each group, in order"),
                    part.blockTables.back(), {groups});
            for (const Term& fact : kept)
                addSpelling(factsOfRows(query)(fact), fact, m_program.steps.back().spellings);
        }
        if (query.isDistinct) {
            addStep(text("The first of equal rows"), last.value_or(stem + "distinct"),
                    {distinctOf(query.blocks.front().values, part.blockTables.front(), m_tables.client())});
            traceValues(query);
        }
        for (std::size_t i = 0; last && i < query.blocks.front().values.size(); ++i)
            addSpelling(sql::column(*last, valueColumn(i)), query.blocks.front().values[i], m_cells);
        // In SQL-X a limit is for each parent, and publishing sees to it.
        if (!query.result)
            limitLastStep(query.blocks.front().limit, query.blocks.front().offset);
        part.resultTable = m_program.steps.back().table.table;
        for (const Check& check : plan.checks)
            part.sieves.push_back(sievesOf(plan, check, part.rowsTable));
        m_program.parts.push_back(std::move(part));
    }

    /// Lets the last step show which columns are behind the values that it takes from a table of groups.
    void traceValues(const Query& query)
    {
        for (std::size_t i = 0; i < query.headers.size(); ++i)
            addSpelling(sql::column("g", valueColumn(i)), query.blocks.front().values[i],
                        m_program.steps.back().spellings);
    }

    /// Names that had to be compared are shown as they were spelt.
    void addUnmarking(const Query& select)
    {
        const Terms& values = select.blocks.front().values;
        if (select.result || std::ranges::none_of(values, &Term::hasMarks))
            return;
        sql::Select spelt = valuesIn(m_program.steps.back().table.table, select.headers.size());
        for (std::size_t i = 0; i < spelt.outputs.size(); ++i) {
            if (values[i].hasMarks())
                spelt.outputs[i].value = asSpelt(spelt.outputs[i].value);
        }
        addStep(text("The same rows, with names as they are spelt"), "query$spelt", {spelt});
    }

    void addUnion(const Union& merging, std::span<const SqlProgram::Part> parts)
    {
        std::vector<sql::Select> all;
        for (const SqlProgram::Part& part : parts) {
            all.push_back(valuesIn(part.resultTable, merging.values.size()));
            if (static_cast<std::size_t>(&part - parts.data()) + 1 != merging.distinctParts)
                continue;
            addStep(text("The rows of the selects, one after the other"), "query$equal", all);
            all = {distinctOf(merging.values, "query$equal", m_tables.client())};
        }
        addStep(text("The rows of the union"), "query$union", all);
        if (merging.order.empty() && !merging.limit)
            return;
        sql::Select sorted = valuesIn("query$union", merging.values.size());
        const sql::Source table = sorted.from.front();
        sorted.orderBy.clear();
        for (const auto& [cell, isDescending] : merging.order) {
            const sql::Expr value = table[valueColumn(cell.cell)];
            addOrder({{standInFor(cell), isDescending}}, {[&](const Term&) { return value; }, m_tables.client()},
                     sorted);
        }
        sorted.orderBy.push_back(table[sql::keyColumn]);
        addStep(text("A row for each group, in order"), "query$result", {sorted});
        limitLastStep(merging.limit, merging.offset);
    }

private:
    /// For each block, the element that it is of.
    static std::vector<std::string> tagsOf(const Query& query)
    {
        std::vector<std::string> tags(query.blocks.size(), "result");
        const std::function<void(const Markup&)> findTags = [&](const Markup& markup) {
            if (markup.block)
                tags[*markup.block] = markup.name;
            std::ranges::for_each(markup.children, findTags);
        };
        if (query.result)
            findTags(*query.result);
        return tags;
    }

    void addStep(Text purpose, std::string name, std::vector<sql::Select> queries)
    {
        sql::CreateTable table = numberedTable(std::move(name), queries.front());
        m_program.steps.push_back({std::move(purpose), std::move(table), std::move(queries), m_cells});
    }

    void limitLastStep(std::optional<std::int64_t> limit, std::int64_t offset)
    {
        m_program.steps.back().queries.front().limit = limit;
        m_program.steps.back().queries.front().offset = offset;
    }

    /// Adds the steps that fill the tables of a plan's left joins, and returns their names.
    std::vector<std::string> addLeftTables(const Plan& plan, Terms facts, std::vector<SqlProgram::Step>& steps)
    {
        for (const Term& condition : plan.query.conditions)
            addFacts(condition, facts);
        for (const LeftJoin& join : plan.query.leftJoins)
            addFacts(junctionOf(Term::Kind::And, join.match), facts);
        std::vector<std::string> names;
        for (const Plan& table : plan.leftTables) {
            Terms own = facts;
            std::erase_if(own, [&](const Term& fact) { return !table.query.shown.contains(fact.column); });
            for (const ColumnId column : table.query.shown)
                addFacts(factOf(Term::Kind::Identity, column), own);
            names.push_back("query$left$" + std::to_string(++m_leftTableCount));
            addRows(table, own, names.back(), steps);
        }
        return names;
    }

    void addRows(const Plan& plan, const Terms& facts, const std::string& name, std::vector<SqlProgram::Step>& steps)
    {
        const std::vector<std::string> leftTables = addLeftTables(plan, facts, steps);
        SqlProgram::Step rows{
            text("The rows of the tableaux that meet the conditions, in the columns that the query needs")};
        for (const Join& join : plan.joins) {
            JoinTranslator translator(plan, join, m_tables, leftTables);
            for (const Term& fact : facts) {
                translator.select.outputs.push_back(
                    {translator.facts()(fact), rowColumn(plan.query, fact), sqlTypeOf(fact)});
            }
            const std::string stem = name + '$' + (rows.queries.empty() ? "" : std::to_string(rows.queries.size() + 1));
            for (ThinTable& thin : thinOut(translator, plan, m_tables, stem))
                steps.push_back({text("The few members of a list that can decide the result"),
                                 std::move(thin.table),
                                 {std::move(thin.rows)},
                                 translator.spellings});
            rows.queries.push_back(translator.select);
            m_program.holders.merge(translator.holders);
            rows.spellings.merge(translator.spellings);
        }
        rows.spellings.insert(m_cells.begin(), m_cells.end());
        rows.table = numberedTable(name, rows.queries.front());
        steps.push_back(std::move(rows));
    }

    std::vector<SqlProgram::Sieve> sievesOf(const Plan& plan, const Check& check, const std::string& rowsTable)
    {
        const Term node = check.column ? factOf(Term::Kind::Order, *check.column) : Term();
        std::vector<SqlProgram::Sieve> sieves;
        for (const Plan& rows : check.sieves) {
            SqlProgram::Sieve& sieve = sieves.emplace_back();
            std::vector<SqlProgram::Step> steps;
            const std::vector<std::string> leftTables = addLeftTables(rows, {}, steps);
            for (const SqlProgram::Step& step : steps)
                std::ranges::move(SqlProgram::statementsOf(step), std::back_inserter(sieve.preparation));
            for (const Join& join : rows.joins) {
                JoinTranslator translator(rows, join, m_tables, leftTables);
                translator.select.outputs = {{toSql(check.value(), translator.facts())},
                                             {toSql(node, translator.facts())}};
                translator.select.orderBy.clear();
                addQuery(translator.select, sieve);
                sieve.spellings.merge(translator.spellings);
                m_program.holders.merge(translator.holders);
            }
        }
        if (std::optional<Block> groups = check.groups) {
            groups->values.push_back(check.column ? aggregateOf("min", node) : node);
            addQuery(groupsOf(plan, *groups, groups->keys, rowsTable, {}, m_tables.client()), sieves.emplace_back());
        }
        return sieves;
    }

    void addQuery(sql::Select query, SqlProgram::Sieve& sieve)
    {
        prepareFor(query, "query$check$" + std::to_string(++m_checkCount), sieve.preparation);
        sieve.queries.push_back(std::move(query));
    }

    SqlProgram& m_program;
    EdgeTables& m_tables;
    SqlProgram::Spellings m_cells; ///< Of the subqueries so far.
    std::size_t m_leftTableCount = 0;
    std::size_t m_checkCount = 0;
};

} // namespace

SqlProgram::SqlProgram(const StatementPlan& statement, EdgeTables& tables)
{
    ProgramBuilder builder(*this, tables);
    for (std::size_t i = 0; i < statement.plans.size(); ++i) {
        if (i < statement.subqueryCount)
            builder.addPlan(statement.plans[i], subqueryTable(i) + '$', subqueryTable(i));
        else if (statement.merging)
            builder.addPlan(statement.plans[i], "query$select" + std::to_string(i - statement.subqueryCount + 1) + '$',
                            {});
        else
            builder.addPlan(statement.plans[i], "query$", {});
    }
    if (statement.merging) {
        builder.addUnion(*statement.merging, std::span(parts).subspan(statement.subqueryCount));
        for (const Plan& select : std::span(statement.plans).subspan(statement.subqueryCount))
            builder.traceValues(select.query);
    }
    builder.addUnmarking(statement.firstSelect());
}

void prepareFor(sql::Select& query, const std::string& stem, std::vector<sql::Statement>& statements)
{
    const auto addIndexes = [&](const sql::Statement& reader) {
        for (const sql::CreateIndex& index : sql::indexesFor(reader)) {
            const auto isSame = [&](const sql::Statement& each) {
                const auto* known = std::get_if<sql::CreateIndex>(&each);
                return known && known->table == index.table && known->keys == index.keys;
            };
            if (std::ranges::none_of(statements, isSame))
                statements.emplace_back(index);
        }
    };
    for (sql::Statement& stage : sql::stageLongJoin(query, stem)) {
        addIndexes(stage);
        statements.push_back(std::move(stage));
    }
    addIndexes(query);
}

std::vector<sql::Statement> SqlProgram::statementsOf(const Step& step)
{
    std::vector<sql::Statement> statements{step.table};
    for (sql::Select query : step.queries) {
        prepareFor(query, step.table.table, statements);
        statements.emplace_back(sql::Insert{step.table.table, std::move(query)});
    }
    return statements;
}

sql::Select browsingQuery(const Plan& plan, const Join& join, EdgeTables& tables)
{
    JoinTranslator translator(plan, join, tables);
    for (const Term& value : plan.query.blocks.front().values) {
        const bool isValued = plan.query.tree->isValued(plan.query.columns[value.column].node);
        translator.select.outputs.push_back(
            {translator.facts()(isValued ? value : factOf(Term::Kind::Identity, value.column)),
             valueColumn(translator.select.outputs.size())});
    }
    translator.select.orderBy.clear();
    return translator.select;
}

sql::Select nodesBehind(const Plan& plan, const SqlProgram::Part& part, std::int64_t row, ColumnId column)
{
    const SqlFacts facts = factsOfRows(plan.query);
    const sql::Source groups = sql::table(part.blockTables.front(), "g");
    const sql::Source last = plan.query.isDistinct ? sql::table(part.resultTable, "d") : groups;
    const sql::Expr node = facts(factOf(Term::Kind::Identity, column));
    sql::Select select{.distinct = true,
                       .outputs = {{node}},
                       .from = {last},
                       .where = {sql::equal(last[sql::keyColumn], sql::integer(row + 1)), sql::isPresent(node)},
                       .orderBy = {node}};
    if (plan.query.isDistinct) {
        select.from.push_back(groups);
        const Terms& values = plan.query.blocks.front().values;
        for (std::size_t i = 0; i < values.size(); ++i)
            select.where.push_back(sql::infix("IS", {keyOfValue(values, groups, i), keyOfValue(values, last, i)}));
    }
    select.from.push_back(sql::table(part.rowsTable, rowsAlias));
    const std::vector<Term>& keys = plan.query.blocks.front().keys;
    for (std::size_t i = 0; i < keys.size(); ++i)
        select.where.push_back(sql::infix("IS", {toSql(keys[i], facts), groups[keyColumnAt(i)]}));
    return select;
}

} // namespace espalier::query
