#include "query/tables/sql_program.h"

#include "query/tables/sql_terms.h"
#include "relational/join_planner.h"
#include "relational/sql_printer.h"

#include <algorithm>

namespace espalier::query {
namespace {

constexpr auto rowsTable = "query$rows";

sql::ColumnType sqlTypeOf(const Term& term)
{
    return term.type == Type::Node ? sql::ColumnType::Id : sql::ColumnType::Text;
}

std::string rowColumn(const Query& query, const Term& fact)
{
    const std::string& name = query.columns[fact.column].name;
    return fact.kind == Term::Kind::Value ? name : name + (fact.kind == Term::Kind::Position ? "$position" : "$node");
}

SqlFacts factsOfRows(const Query& query)
{
    return [&query](const Term& fact) { return sql::column(rowsAlias, rowColumn(query, fact)); };
}

std::string keyColumnAt(std::size_t index)
{
    return "key" + std::to_string(index + 1);
}

/// One join as a SELECT without outputs.
class JoinTranslator {
public:
    JoinTranslator(const Plan& plan, const Join& join, EdgeTables& tables)
        : m_plan(plan), m_query(plan.query), m_join(join), m_tables(tables)
    {
        // SQLite keeps this order, so whatever can refuse a row comes before the first outer join.
        for (std::size_t scope = 0; scope < m_query.scopes.size(); ++scope)
            addScope(scope);
        std::ranges::move(m_optional, std::back_inserter(select.from));
        for (const Term& condition : m_query.conditions) {
            if (!isJoined(condition))
                select.where.push_back(toSql(condition, facts()));
        }
        sql::Exprs shown;
        for (const ColumnId column : join.shown)
            shown.push_back(fact(factOf(Term::Kind::Identity, column)));
        if (!shown.empty())
            select.where.push_back(sql::isPresent(sql::coalesce(shown)));
    }

    sql::Select select;
    std::set<NodeId> holders;
    std::set<std::pair<std::string, ColumnId>> spellings;

    SqlFacts facts()
    {
        return [this](const Term& term) { return fact(term); };
    }

private:
    sql::Expr fact(const Term& term)
    {
        if (!m_join.find(term.column))
            return sql::null();
        const Column& column = m_query.columns[term.column];
        const Field::Kind kind = term.kind == Term::Kind::Value      ? Field::Kind::Value
                                 : term.kind == Term::Kind::Position ? Field::Kind::Position
                                 : term.kind == Term::Kind::Ancestor ? Field::Kind::Ancestor
                                                                     : Field::Kind::Node;
        sql::Expr found = field(column.scope, {column.node, kind, term.ancestor});
        spellings.emplace(sql::print(found), term.column);
        return found;
    }

    sql::Expr field(std::size_t scope, const Field& wanted)
    {
        return sql::column(m_aliases.at({scope, m_tables.holderOf(wanted.node)}), m_tables.want(wanted));
    }

    /// Nothing if the scope has this table already.
    std::optional<sql::Source> open(std::size_t scope, NodeId holder)
    {
        if (m_aliases.contains({scope, holder}))
            return std::nullopt;
        m_tables.want({holder});
        holders.insert(holder);
        const std::string& name = m_tables.nameOf(holder);
        return sql::table(name, m_aliases[{scope, holder}] = m_names.take(m_query.scopes[scope].prefix + name));
    }

    [[nodiscard]] bool hasRequiredWithin(std::size_t scope, NodeId top) const
    {
        return std::ranges::any_of(m_join.variables, [&](const Variable& each) {
            const Column& column = m_query.columns[each.column];
            return each.isRequired && column.scope == scope && m_query.tree->isWithin(column.node, top);
        });
    }

    void addVariable(const Variable& variable, std::vector<sql::Source>& required)
    {
        const Column& column = m_query.columns[variable.column];
        const NodeId own = m_tables.holderOf(column.node);
        if (!variable.from)
            required.push_back(*open(column.scope, own));
        if (variable.isNested)
            select.where.push_back(sql::isAbsent(field(column.scope, {own, Field::Kind::Parent})));
        for (const NodeId node : variable.from ? m_plan.pathOf(variable) : std::vector<NodeId>()) {
            std::optional<sql::Source> source = open(column.scope, m_tables.holderOf(node));
            if (!source)
                continue;
            const sql::Expr link = sql::equal(field(column.scope, {node, Field::Kind::Parent}),
                                              field(column.scope, {m_tables.holderOf((*m_query.tree)[node].parent)}));
            source->isOptional = !hasRequiredWithin(column.scope, node);
            (source->isOptional ? source->on : select.where).push_back(link);
            (source->isOptional ? m_optional : required).push_back(std::move(*source));
        }
        const auto identity = [&] { return fact(factOf(Term::Kind::Identity, variable.column)); };
        if (variable.isRequired && own != column.node &&
            std::ranges::none_of(m_join.variables,
                                 [&](const Variable& each) { return each.isRequired && each.from == variable.column; }))
            select.where.push_back(sql::isPresent(identity()));
        // In recursion an inlined element may follow those of the rows after its own.
        const bool isInOrder = variable.from || std::ranges::none_of(m_plan.pathOf(variable), [&](NodeId node) {
                                   return m_query.tree->isHead(node);
                               });
        const sql::Expr key = isInOrder && own != column.node ? field(column.scope, {own}) : identity();
        if (std::ranges::count(select.orderBy, key) == 0)
            select.orderBy.push_back(key);
    }

    [[nodiscard]] static bool isJoined(const Term& condition) { return condition.kind == Term::Kind::HasToken; }

    [[nodiscard]] std::size_t lastScopeOf(const Term& term) const
    {
        std::size_t last = 0;
        for (const ColumnId column : term.columns())
            last = std::max(last, m_query.columns[column].scope);
        return last;
    }

    void addScope(std::size_t scope)
    {
        std::optional<std::pair<sql::Source, const Term*>> tokens;
        for (const Term& condition : m_query.conditions) {
            if (!isJoined(condition) || lastScopeOf(condition) != scope)
                continue;
            tokens = {distinctTokensOf(toSql(condition.operands[0], facts()), m_names.take("token")), &condition};
            select.from.push_back(tokens->first);
            select.orderBy.push_back(tokens->first["key"]);
        }
        sql::Select own;
        for (const Variable& variable : m_join.variables) {
            if (m_query.columns[variable.column].scope == scope)
                addVariable(variable, own.from);
        }
        if (tokens)
            select.where.push_back(sql::equal(toSql(tokens->second->operands[1], facts()), tokens->first["value"]));
        own.where = select.where;
        for (const Term& condition : m_query.conditions) {
            if (!isJoined(condition) && lastScopeOf(condition) == scope)
                own.where.push_back(toSql(condition, facts()));
        }
        sql::orderJoins(own);
        std::ranges::move(own.from, std::back_inserter(select.from));
    }

    const Plan& m_plan;
    const Query& m_query;
    const Join& m_join;
    EdgeTables& m_tables;
    sql::NamePool m_names;
    std::map<std::pair<std::size_t, NodeId>, std::string> m_aliases;
    std::vector<sql::Source> m_optional;
};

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

sql::Select groupsOf(const Plan& plan, const Block& block, const std::vector<Term>& keys,
                     const std::string& parentTable)
{
    const SqlFacts facts = factsOfRows(plan.query);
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
        select.outputs.push_back({toSql(block.values[i], facts), SqlProgram::valueColumn(i), sql::ColumnType::Text});
    for (std::size_t i = 0; i < keys.size(); ++i) {
        select.outputs.push_back({toSql(keys[i], facts), keyColumnAt(i), sqlTypeOf(keys[i])});
        if (i >= inherited && !plan.rowsAreGroups)
            select.groupBy.push_back(select.outputs.back().value);
    }
    for (const Term& filter : block.filters)
        select.where.push_back(toSql(filter, facts));
    for (const Term& condition : block.having)
        (plan.rowsAreGroups ? select.where : select.having).push_back(toSql(condition, facts));
    for (const Block::Ordering& each : block.order) {
        const sql::Expr key = sortKeyOf(each.key, facts);
        select.orderBy.push_back(
            each.isDescending ? sql::Expr{.kind = sql::Expr::Kind::Postfix, .text = "DESC", .operands = {key}} : key);
    }
    if (plan.rowsAreGroups)
        select.orderBy.push_back(rows[sql::keyColumn]);
    else if (!keys.empty())
        select.orderBy.push_back(sql::call("min", {rows[sql::keyColumn]}));
    else // One group, even of no rows.
        select.outputs.push_back({sql::call("count"), "rows", sql::ColumnType::Id});
    return select;
}

/// The grouping key of one of the values in a table of groups.
sql::Expr keyOfValue(const Query& query, const sql::Source& table, std::size_t index)
{
    const Term& value = query.blocks.front().values[index];
    const Term cell{Term::Kind::Value, value.isCanonical() ? Type::Untyped : value.type};
    return toSql(groupingKeyOf(cell), [&](const Term&) { return table[SqlProgram::valueColumn(index)]; });
}

/// SQLite takes the outputs from the row that min() picks.
sql::Select distinctOf(const Query& query, const std::string& table)
{
    const sql::Source groups = sql::table(table, "g");
    sql::Select select{.from = {groups}, .orderBy = {sql::call("min", {groups[sql::keyColumn]})}};
    for (std::size_t i = 0; i < query.headers.size(); ++i) {
        const std::string name = SqlProgram::valueColumn(i);
        select.groupBy.push_back(keyOfValue(query, groups, i));
        select.outputs.push_back({groups[name], name, sql::ColumnType::Text});
    }
    return select;
}

} // namespace

SqlProgram::SqlProgram(const CheckedPlan& plan, EdgeTables& tables)
{
    const Query& query = plan.query;
    std::vector<Term> kept;
    for (const Block& block : query.blocks) {
        for (const Term* term : block.results())
            addFacts(*term, kept);
        for (const Term& key : block.keys)
            addFacts(key, kept);
    }
    Step rows{text("The rows of the tableaux that meet the conditions, in the columns that the query needs")};
    for (const Join& join : plan.joins) {
        JoinTranslator translator(plan, join, tables);
        for (const Term& fact : kept) {
            translator.select.outputs.push_back({translator.facts()(fact), rowColumn(query, fact), sqlTypeOf(fact)});
            spellings.emplace(sql::print(factsOfRows(query)(fact)), fact.column);
        }
        rows.queries.push_back(translator.select);
        holders.merge(translator.holders);
        spellings.merge(translator.spellings);
    }
    rows.table = numberedTable(rowsTable, rows.queries.front());
    steps.push_back(std::move(rows));

    std::vector<std::string> tags(query.blocks.size(), "result");
    const std::function<void(const Markup&)> findTags = [&](const Markup& markup) {
        if (markup.block)
            tags[*markup.block] = markup.name;
        std::ranges::for_each(markup.children, findTags);
    };
    if (query.result)
        findTags(*query.result);
    sql::NamePool names{"rows", "distinct"};
    for (std::size_t i = 0; i < query.blocks.size(); ++i) {
        const Block& block = query.blocks[i];
        const sql::Select groups =
            groupsOf(plan, block, query.allKeys(i), block.parent ? stepOfBlock(*block.parent).table.table : "");
        steps.push_back({query.result ? text("A row for each <%1>", tags[i]) : text("A row for each group, in order"),
                         numberedTable("query$" + names.take(tags[i]), groups),
                         {groups}});
    }
    if (query.isDistinct) {
        const sql::Select first = distinctOf(query, steps.back().table.table);
        steps.push_back({text("The first of equal rows"), numberedTable("query$distinct", first), {first}});
    }
    // In SQL-X a limit is for each parent, and publishing sees to it.
    if (!query.result) {
        steps.back().queries.front().limit = query.blocks.front().limit;
        steps.back().queries.front().offset = query.blocks.front().offset;
    }
    for (const Check& check : plan.checks)
        addCheck(plan, check, tables);
}

void SqlProgram::addCheck(const Plan& plan, const Check& check, EdgeTables& tables)
{
    const Term node = check.column ? factOf(Term::Kind::Order, *check.column) : Term();
    std::vector<Sieve>& own = sieves.emplace_back();
    for (const Plan& rows : check.sieves) {
        Sieve& sieve = own.emplace_back();
        for (const Join& join : rows.joins) {
            JoinTranslator translator(rows, join, tables);
            translator.select.outputs = {{toSql(check.value(), translator.facts())}, {toSql(node, translator.facts())}};
            translator.select.orderBy.clear();
            sieve.push_back(translator.select);
            holders.merge(translator.holders);
        }
    }
    if (std::optional<Block> groups = check.groups) {
        groups->values.push_back(check.column ? aggregateOf("min", node) : node);
        own.push_back({groupsOf(plan, *groups, groups->keys, {})});
    }
}

std::vector<sql::Statement> SqlProgram::statementsOf(const Step& step)
{
    std::vector<sql::Statement> statements{step.table};
    std::set<std::string> indexes;
    for (const sql::Select& query : step.queries) {
        for (const sql::CreateIndex& index : sql::indexesFor(query)) {
            if (indexes.insert(sql::print(index)).second)
                statements.emplace_back(index);
        }
        statements.emplace_back(sql::Insert{step.table.table, query});
    }
    return statements;
}

MarkedText SqlProgram::print(const EdgeTables& tables) const
{
    MarkedText sql;
    for (const NodeId holder : holders) {
        sql.text += sql::comment(text("A row for each %1", tables.tree().path(holder)).str()) +
                    sql::print(tables.tables().at(holder).definition()) + ";\n";
    }
    for (const Step& step : steps) {
        sql.text += '\n' + sql::comment(step.purpose.str());
        for (const sql::Statement& statement : statementsOf(step))
            sql.text += sql::print(statement) + ";\n";
    }
    for (const std::vector<Sieve>& check : sieves) {
        for (const Sieve& sieve : check) {
            const Text purpose = &sieve == &check.back() ? text("Values that the query cannot take: any stops it")
                                                         : text("The next check runs only if this finds a row");
            sql.text += '\n' + sql::comment(purpose.str());
            for (const sql::Select& query : sieve)
                sql.text += sql::print(query) + ";\n";
        }
    }
    for (const auto& [spelling, column] : spellings)
        sql.markWord(spelling, column);
    return sql;
}

sql::Select browsingQuery(const Plan& plan, const Join& join, EdgeTables& tables)
{
    JoinTranslator translator(plan, join, tables);
    for (const Term& value : plan.query.blocks.front().values) {
        const bool isValued = plan.query.tree->isValued(plan.query.columns[value.column].node);
        translator.select.outputs.push_back(
            {translator.facts()(isValued ? value : factOf(Term::Kind::Identity, value.column)),
             SqlProgram::valueColumn(translator.select.outputs.size())});
    }
    translator.select.orderBy.clear();
    return translator.select;
}

sql::Select nodesBehind(const Plan& plan, const SqlProgram& program, std::int64_t row, ColumnId column)
{
    const SqlFacts facts = factsOfRows(plan.query);
    const sql::Source groups = sql::table(program.stepOfBlock(0).table.table, "g");
    const sql::Source last = plan.query.isDistinct ? sql::table(program.steps.back().table.table, "d") : groups;
    const sql::Expr node = facts(factOf(Term::Kind::Identity, column));
    sql::Select select{.distinct = true,
                       .outputs = {{node}},
                       .from = {last},
                       .where = {sql::equal(last[sql::keyColumn], sql::integer(row + 1)), sql::isPresent(node)},
                       .orderBy = {node}};
    if (plan.query.isDistinct) {
        select.from.push_back(groups);
        for (std::size_t i = 0; i < plan.query.headers.size(); ++i)
            select.where.push_back(
                sql::infix("IS", {keyOfValue(plan.query, groups, i), keyOfValue(plan.query, last, i)}));
    }
    select.from.push_back(sql::table(rowsTable, rowsAlias));
    const std::vector<Term>& keys = plan.query.blocks.front().keys;
    for (std::size_t i = 0; i < keys.size(); ++i)
        select.where.push_back(sql::infix("IS", {toSql(keys[i], facts), groups[keyColumnAt(i)]}));
    return select;
}

} // namespace espalier::query
