#include "exchange/queries/tree_views.h"

#include "exchange/chase/tuples.h"
#include "exchange/queries/reading_join.h"
#include "relational/join_planner.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using language::TreeItem;
using sql::ColumnType;

/// A function of a null is unknown too: one null for each term and arguments.
sql::Expr valueOfTerm(const language::Expression& term, const Bindings& variables)
{
    sql::Expr value = ExpressionCompiler(variables, {}).value(term);
    if (isPlainTerm(term))
        return value;
    sql::Exprs areConstants;
    sql::Exprs arguments{sql::string("@term"), number(term.range.begin)};
    for (const language::Expression* variable : term.variables()) {
        areConstants.push_back(isConstant(variables.at(variable->text)));
        arguments.push_back(variables.at(variable->text));
    }
    return sql::when(std::move(areConstants), std::move(value), sql::call("espalier_new", std::move(arguments)));
}

class ViewPlanner {
public:
    ViewPlanner(TreeViews& result, const QueryContext& context) : m_result(result), m_context(context) {}

    /// `bindings` has the columns `node`, `parent` and those of the variables.
    void addView(const TreeItem& owner, std::span<const TreeItem> items, const sql::Source& bindings,
                 const Bindings& variables)
    {
        sql::Select values{
            .outputs = {{bindings["node"], "node", ColumnType::Key}, {bindings["parent"], "parent", ColumnType::Id}},
            .from = {bindings}};
        for (const TreeItem& item : items)
            visit(item, bindings, variables, values);
        const sql::Source view = m_result.program.materialise(bindings.table + "$view", values);
        m_result.tables.push_back(sql::tableFor(view.table, values));
        sql::Select rows{
            .from = {view}, .where = {sql::equal(view["parent"], sql::parameter())}, .orderBy = {view["node"]}};
        for (const sql::Output& column : values.outputs)
            rows.outputs.push_back({view[column.name]});
        m_result.views[&owner] = std::move(rows);
    }

private:
    void visit(const TreeItem& item, const sql::Source& bindings, const Bindings& variables, sql::Select& values)
    {
        if (item.kind == language::BuildItem::Kind::For) {
            addLoop(item, bindings, variables);
            return;
        }
        if (item.value) {
            m_result.columns[&item] = values.outputs.size();
            values.outputs.push_back(
                {valueOfTerm(*item.value, variables), numbered("value", values.outputs.size() - 2)});
        }
        for (const TreeItem& child : item.children)
            visit(child, bindings, variables, values);
    }

    void addLoop(const TreeItem& loop, const sql::Source& outer, const Bindings& known)
    {
        const sql::Source bindings = sql::table(numbered("query$for", m_loops++));
        const sql::Source matches = sql::table(bindings.table + "$matches");
        std::vector<std::string> names = loop.from.boundVariables();
        for (const auto& [name, value] : known) {
            if (std::ranges::count(names, name) == 0)
                names.push_back(name);
        }
        Bindings variables;
        sql::Select distinct{.outputs = {{sql::call("min", {matches["node"]}), "node", ColumnType::Key},
                                         {matches["parent"], "parent", ColumnType::Id}},
                             .from = {matches},
                             .groupBy = {matches["parent"]}};
        for (std::size_t i = 0; i < names.size(); ++i) {
            distinct.outputs.push_back({matches[numbered("variable", i)], numbered("variable", i)});
            distinct.groupBy.push_back(matches[numbered("variable", i)]);
            variables[names[i]] = bindings[numbered("variable", i)];
        }

        m_result.program.note("for, on line " + std::to_string(loop.where.line));
        m_result.program.create(sql::tableFor(matches.table, distinct));
        QueryBlock& block = m_result.blocks.emplace_back(QueryBlock{&loop.from, bindings.table, names});
        const QueryRequest request{loop.from, loop.conditions, m_context.hasCopy, known};
        for (ReadingJoin& join : joinReadings(request, m_context.tree, m_aliases)) {
            join.select.from.insert(join.select.from.begin(), outer);
            block.joins.push_back(join);
            join.select.outputs = {{outer["node"], "parent"}};
            for (std::size_t i = 0; i < names.size(); ++i)
                join.select.outputs.push_back({join.variables.at(names[i]), numbered("variable", i)});
            for (const auto& [place, row] : join.sites) {
                if (std::ranges::count(join.select.orderBy, row) == 0)
                    join.select.orderBy.push_back(row);
            }
            sql::orderJoins(join.select);
            m_result.program.insert(matches.table, std::move(join.select));
        }
        m_result.program.materialise(bindings.table, std::move(distinct));
        addView(loop, loop.children, bindings, variables);
    }

    TreeViews& m_result;
    const QueryContext& m_context;
    sql::NamePool m_aliases;
    std::size_t m_loops = 0;
};

} // namespace

TreeViews::TreeViews(const TreeItem& root, const QueryContext& context)
{
    const sql::Source top = program.materialise(
        "query$root",
        {.outputs = {{sql::integer(1), "node", ColumnType::Key}, {sql::integer(0), "parent", ColumnType::Id}}});
    ViewPlanner(*this, context).addView(root, {&root, 1}, top, {});
}

} // namespace espalier::exchange
