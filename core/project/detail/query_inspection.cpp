#include "project/detail/query_inspection.h"

#include "base/text_tools.h"
#include "exchange/explain/source_formulas.h"
#include "project/detail/project_state.h"
#include "project/detail/stored_sql.h"
#include "relational/sql_printer.h"

#include <algorithm>

namespace espalier::detail {
namespace {

using exchange::PlaceId;
using exchange::QueryBlock;
using exchange::ReadingJoin;
using ir::Step;

/// A variable, a step with a value of its own, or a step where others meet, with its names in each listing.
struct QueryPart {
    bool isNamed = false;
    std::vector<PlaceId> places;
    std::vector<query::NodeId> nodes;                      ///< In the schema's tree.
    std::set<std::pair<std::size_t, std::size_t>> inQuery; ///< Offsets and lengths.
    std::set<std::string> inJoins;
    std::set<std::string> inSql;
};

class PartFinder {
public:
    std::map<std::string, QueryPart> parts; ///< By the variable, or for a step by a number.

    const ir::Query& query;

    void add(const QueryBlock& block)
    {
        // A query with * or // can have thousands, and each costs a pass over the listings.
        constexpr std::size_t mostReadings = 50;
        for (const ReadingJoin& join : std::span(block.joins).first(std::min(block.joins.size(), mostReadings))) {
            const ir::Pattern& pattern = query.scopes[block.scope].pattern;
            for (ir::NodeId step = 1; step < pattern.nodes.size(); ++step)
                addStep(pattern.nodes[step], step, join);
            for (const ir::VariableId variable : block.variables)
                addColumns(parts[query.variables[variable].name], join.variables.at(variable));
        }
    }

private:
    static void addColumns(QueryPart& part, const sql::Expr& value)
    {
        for (const sql::Expr& column : sql::freeColumns(value))
            part.inSql.insert(sql::print(column));
    }

    void addStep(const Step& node, ir::NodeId step, const ReadingJoin& join)
    {
        const std::optional<ir::VariableId> named = node.valueVariable() ? node.valueVariable() : node.alias;
        const std::string variable = named ? query.variables[*named].name : "";
        const bool isNamed = node.value || !variable.empty();
        if (!isNamed && node.children.size() < 2)
            return;
        QueryPart& part = parts[variable.empty() ? std::to_string(node.where.offset) : variable];
        const auto& [place, row] = join.sites[step - 1];
        part.isNamed = isNamed;
        if (std::ranges::count(part.places, place) == 0)
            part.places.push_back(place);
        part.inQuery.emplace(node.where.offset, node.where.length);
        if (!variable.empty() || !isNamed)
            part.inJoins.insert(isNamed ? variable : row.alias);
        if (isNamed)
            addColumns(part, join.variables.at(node.value ? node.slot : *named));
        else
            part.inSql.insert(sql::identifier(row.alias));
    }
};

/// There is none for what a wildcard lets in.
std::optional<query::NodeId> schemaNodeOf(PlaceId id, const exchange::TargetTree& places, const query::SchemaTree& tree)
{
    query::NodeId node = query::SchemaTree::root;
    for (const PlaceId step : places.path(exchange::TargetTree::root, id)) {
        const std::vector<query::NodeId> children = tree.namedChildren(tree[node].head.value_or(node));
        const auto child = std::ranges::find_if(children, [&](query::NodeId each) {
            return tree[each].name == places[step].name &&
                   tree[each].isAttribute() == (places[step].kind == exchange::Place::Kind::Attribute);
        });
        if (child == children.end())
            return std::nullopt;
        node = *child;
    }
    return node;
}

std::string formulasOf(const ir::Query& query, const std::vector<QueryBlock>& blocks)
{
    std::vector<std::string> formulas;
    for (const QueryBlock& block : blocks) {
        const std::string head = exchange::Atom{block.table, query.namesOf(block.variables)}.str();
        for (ReadingJoin join : block.joins) {
            std::erase_if(join.variables, [&](const auto& entry) { return query.variables[entry.first].name.empty(); });
            exchange::Premise premise(join, query);
            formulas.push_back(head + " ←\n    " + joined(premise.conjuncts(), "\n  ∧ ") + '\n');
        }
    }
    return joined(formulas, "\n");
}

void addMentions(std::map<std::string, QueryPart>& parts, const language::SyntaxTree& syntax, std::string_view query)
{
    const auto statement = std::ranges::find(syntax.queries, query, [](const auto& each) { return each.name.text; });
    for (const auto& [kind, range] : syntax.tokens) {
        if (kind != language::Token::Kind::Variable || range.begin < statement->range.begin ||
            range.end > statement->range.end)
            continue;
        if (const auto part = parts.find(std::string(syntax.slice(range).substr(1))); part != parts.end())
            part->second.inQuery.emplace(range.begin, range.end - range.begin);
    }
}

void unmarkBefore(char sign, query::MarkedText& listing)
{
    std::erase_if(listing.marks,
                  [&](const query::Mark& mark) { return listing.text[mark.offset + mark.length] == sign; });
}

SqlTranslation withMarks(const std::map<std::string, QueryPart>& parts, const query::SchemaTree& tree,
                         const language::SyntaxTree& syntax, query::MarkedText joins, query::MarkedText sql)
{
    SqlTranslation translation{.query = {syntax.text}};
    for (const auto& [name, part] : parts) {
        for (const query::NodeId node : part.nodes) {
            const std::size_t index = translation.parts.size();
            translation.parts.push_back({name, routeTo(tree, node), part.isNamed});
            for (const auto& [offset, length] : part.inQuery)
                translation.query.marks.push_back({index, offset, length});
            for (const std::string& word : part.inJoins)
                joins.markWord(word, index);
            for (const std::string& word : part.inSql)
                sql.markWord(word, index);
        }
    }
    unmarkBefore(':', joins); // In `name: name`, the first is a column.
    unmarkBefore('.', sql);   // All of `writer.name` belongs to the column.
    translation.joins = listingOf(std::move(joins));
    translation.sql = listingOf(std::move(sql));
    return translation;
}

/// The nearest node under this one that the step can match. A real schema has endlessly many, so the search is bounded.
std::optional<query::NodeId> nearestMatch(const Step& step, query::NodeId start, const query::SchemaTree& tree)
{
    constexpr std::size_t mostVisited = 5000;
    std::vector open{start};
    for (std::size_t i = 0; i < std::min(open.size(), step.axis == ir::Axis::Child ? 1 : mostVisited); ++i) {
        for (const query::NodeId child : tree.namedChildren(tree[open[i]].head.value_or(open[i]))) {
            if (tree[child].isAttribute() == step.isAttribute &&
                step.name.matches(tree[child].name.uri, tree[child].name.local))
                return child;
            if (!tree[child].head)
                open.push_back(child);
        }
    }
    return std::nullopt;
}

std::optional<query::NodeId> sourceNodeOf(const ir::Query& query, ir::ScopeId scope, ir::NodeId id,
                                          const query::SchemaTree& tree)
{
    const ir::Pattern& pattern = query.scopes[scope].pattern;
    const Step& step = pattern.nodes[id];
    if (step.origin) {
        const ir::Variable* given = step.origin->variable() ? &query.variables[*step.origin->variable()] : nullptr;
        return given && given->kind == ir::Variable::Kind::Matched && given->scope < scope
                   ? sourceNodeOf(query, given->scope, given->step, tree)
                   : std::nullopt;
    }
    ir::NodeId first = id;
    while (pattern.nodes[first].axis == ir::Axis::NextSibling || pattern.nodes[first].axis == ir::Axis::LaterSibling)
        first = pattern.nodes[first].parent;
    const ir::NodeId parent = pattern.nodes[first].parent;
    if (parent == ir::Pattern::document)
        return step.axis == ir::Axis::Child ? query::SchemaTree::root
                                            : nearestMatch(step, query::SchemaTree::root, tree);
    const std::optional<query::NodeId> above = sourceNodeOf(query, scope, parent, tree);
    return above ? nearestMatch(step, *above, tree) : std::nullopt;
}

Text purposeOf(std::string_view table)
{
    if (table == "query$certain")
        return text("The matches without a null");
    if (table.find("$step") != std::string_view::npos || table.find("$shortcut") != std::string_view::npos ||
        table.find("$optional") != std::string_view::npos)
        return text("The nodes that one step can match");
    if (table == "query$root" || table == "query$root$matches")
        return text("The one row of the outermost element");
    if (table.ends_with("$matches"))
        return text("The matches of one for");
    return text("The distinct bindings, each of which stands for a Skolem term");
}

} // namespace

SqlTranslation translationOf(const Project& project, const ir::Query& query, const exchange::QueryContext& context)
{
    const exchange::QueryProgram program = exchange::programOf(query, context);
    PartFinder finder{{}, query};
    for (const QueryBlock& block : program.blocks)
        finder.add(block);
    addMentions(finder.parts, checked(project).syntax(), query.name);
    for (std::size_t i = 0; i < query.selected.size(); ++i)
        finder.parts[query.variables[query.selected[i]].name].inSql.insert(program.answers->outputs[i].name);

    const std::shared_ptr<const query::SchemaTree> tree = treeOf(project, SqlSubject::Solution);
    for (auto& [name, part] : finder.parts) {
        for (const PlaceId place : part.places) {
            if (const std::optional<query::NodeId> node = schemaNodeOf(place, context.tree, *tree))
                part.nodes.push_back(*node);
        }
    }
    return withMarks(finder.parts, *tree, checked(project).syntax(), {formulasOf(query, program.blocks)},
                     {program.print()});
}

SqlTranslation translationOf(const Project& project, const ir::Query& query, const exchange::SourceQuery& plan)
{
    const std::shared_ptr<const query::SchemaTree> tree = treeOf(project, SqlSubject::Source);
    exchange::SourceFormulas source(query, plan.firings(), plan.projection());
    std::map<std::string, QueryPart> parts;
    std::vector<std::string> formulas;
    for (const ir::ScopeId loop : query.loops()) {
        const exchange::ScopeTable& table = plan.firings().tableOf(loop);
        const std::vector<ir::VariableId>& variables = query.scopes[loop].matched;
        std::vector<std::string> names;
        for (const ir::VariableId id : variables) {
            const ir::Step& step = query.scopes[loop].pattern.nodes[query.variables[id].step];
            QueryPart& part = parts[query.variables[id].name];
            part.isNamed = true;
            part.inQuery.emplace(step.where.offset, step.where.length);
            part.inJoins.insert(names.emplace_back(source.nameOf(id)));
            for (const exchange::Bindings* columns : {&plan.firings().joinOf(loop).variables, &table.variables}) {
                for (const sql::Expr& column : columns->contains(id) ? sql::freeColumns(columns->at(id)) : sql::Exprs())
                    part.inSql.insert(sql::print(column));
            }
            if (const std::optional<query::NodeId> node = sourceNodeOf(query, loop, query.variables[id].step, *tree))
                part.nodes = {*node};
        }
        if (const std::vector<std::string> conjuncts = source.loopOf(loop).conjuncts; !conjuncts.empty())
            formulas.push_back(exchange::Atom{table.table.table, names}.str() + " ←\n    " +
                               joined(conjuncts, "\n  ∧ ") + '\n');
    }
    addMentions(parts, checked(project).syntax(), query.name);
    return withMarks(parts, *tree, checked(project).syntax(), {joined(formulas, "\n")}, {plan.print()});
}

QueryRun::QueryRun(const ir::Query& query, const exchange::QueryContext& context)
    : m_query(query.name), m_database(context.database)
{
    const exchange::QueryProgram program = exchange::programOf(query, context);
    addTablesRead(program, context);
    for (const sql::Statement& statement : program.program.statements())
        execute(statement);
}

QueryRun::QueryRun(const ir::Query& query, SourceAnswers& source) : m_query(query.name), m_database(source.database())
{
    const storage::Projection& read = source.plan().projection();
    const std::vector<sql::CreateTable> tables = read.tables();
    for (const auto& [table, fields] : read.fieldsByTable())
        addTable(tables[m_tables.size()],
                 text("A row for each %1", read.layout().pathOf(read.layout().tables()[table].members.front())));
    for (const sql::Statement& statement : source.plan().program().statements())
        execute(statement);
}

void QueryRun::addTable(sql::CreateTable table, Text purpose)
{
    const std::int64_t rows =
        m_database.integer({.outputs = {{sql::call("count")}}, .from = {sql::table(table.table)}});
    m_steps.push_back({table.table, std::move(purpose), static_cast<std::size_t>(rows)});
    m_tables.push_back(std::move(table));
}

void QueryRun::addTablesRead(const exchange::QueryProgram& program, const exchange::QueryContext& context)
{
    std::set<std::string> read;
    for (const QueryBlock& block : program.blocks) {
        for (const ReadingJoin& join : block.joins) {
            for (const sql::Source& source : join.select.from)
                read.insert(source.table);
        }
    }
    for (const auto& [owner, places] : context.tree.tables()) {
        sql::CreateTable table = context.tree.definitionOf(owner);
        if (context.hasCopy)
            table.table = exchange::certainCopyOf(table.table);
        if (read.contains(table.table))
            addTable(std::move(table), text("A row for each %1", context.tree.describe(owner)));
    }
}

void QueryRun::execute(const sql::Statement& statement)
{
    if (const auto* table = std::get_if<sql::CreateTable>(&statement)) {
        m_steps.push_back({table->table, purposeOf(table->table)});
        m_tables.push_back(*table);
    }
    const auto* insert = std::get_if<sql::Insert>(&statement);
    const auto step = insert ? std::ranges::find(m_steps, insert->table, &SqlStep::table) : m_steps.end();
    if (step == m_steps.end()) {
        m_database.execute(statement);
        return;
    }
    std::ranges::move(m_database.planOf(insert->rows), std::back_inserter(step->plan));
    const auto start = std::chrono::steady_clock::now();
    step->rows += m_database.execute(statement);
    step->milliseconds += millisecondsSince(start);
}

Rows QueryRun::rowsOf(std::size_t step, std::size_t first, std::size_t count,
                      const std::function<Cell(const sql::Value&)>& cellOf) const
{
    const sql::CreateTable& table = m_tables.at(step);
    const std::size_t total = m_steps[step].rows;
    Rows rows{sql::columnNames(table)};
    sql::Select page{.from = {sql::table(table.table)},
                     .orderBy = {sql::column(table.table, "_rowid_")},
                     .limit = std::min(count, total),
                     .offset = static_cast<std::int64_t>(std::min(first, total))};
    for (const std::string& column : rows.columns)
        page.outputs.push_back({page.from.front()[column]});
    for (sql::Cursor cursor = m_database.open(page); cursor.step();) {
        std::vector<Cell>& row = rows.rows.emplace_back();
        for (const sql::Column& column : table.columns) {
            const sql::Value value = sql::owned(cursor[row.size()]);
            const auto* node = column.type == sql::ColumnType::Value ? nullptr : std::get_if<exchange::Id>(&value);
            row.push_back(node ? Cell{Cell::Kind::Node, '#' + std::to_string(*node)} : cellOf(value));
        }
    }
    return rows;
}

SqlTranslation::Listing listingOf(query::MarkedText marked)
{
    SqlTranslation::Listing listing{std::move(marked.text)};
    for (const query::Mark& mark : marked.marks)
        listing.marks.push_back({mark.part, mark.offset, mark.length});
    return listing;
}

double millisecondsSince(std::chrono::steady_clock::time_point start)
{
    return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

} // namespace espalier::detail
