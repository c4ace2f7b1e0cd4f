#include "query/xq/xquery_program.h"

#include "query/xq/join_writer.h"
#include "query/xq/term_writer.h"
#include "xquery/printer.h"

#include <algorithm>
#include <utility>

namespace espalier::query {
namespace {

/// The blocks as nested FLWORs. This is Algorithm 4.4 of the paper, with `group by` where that scans once for each
/// group.
///
/// A simple query groups the variables of its one join. Any other first makes a map of each row, and groups those.
class BlockWriter {
public:
    explicit BlockWriter(const Plan& plan) : m_plan(plan), m_query(plan.query), m_prolog(plan.query)
    {
        const Block& first = m_query.blocks.front();
        m_usesMaps =
            plan.joins.size() > 1 || first.keys.empty() ||
            std::ranges::any_of(first.aggregates(), [](const Term* each) { return each->operands.size() > 2; });
    }

    xq::Module write()
    {
        if (m_usesMaps)
            declareRows();
        const Group whole{"rows"};
        m_prolog.module.body =
            m_query.result ? element(*m_query.result, 0, whole) : xq::element("result", {table(whole)});
        return std::move(m_prolog.module);
    }

private:
    /// What a group's terms can refer to.
    struct Group {
        std::string rows; ///< The variable with its maps.
        std::vector<std::pair<Term, std::string>> keys;
        bool isSingleRow = false;
    };

    void declareRows()
    {
        xq::Exprs joins;
        for (const Join& join : m_plan.joins) {
            ColumnSet columns = m_plan.rowColumns();
            std::erase_if(columns, [&](ColumnId column) { return !join.find(column); });
            joins.push_back(xq::flwor(clausesOf(m_plan, join, m_prolog), rowOf(m_query, columns)));
        }
        m_prolog.module.variables.push_back({"rows", xq::sequence(std::move(joins))});
    }

    [[nodiscard]] xq::Expr nodesOf(ColumnId column, const std::string& rows = "row") const
    {
        return m_usesMaps ? cellOf(m_query, xq::variable(rows), column) : variableOf(m_query, column);
    }

    TermWriter perRow()
    {
        return {m_query, m_prolog, [this](ColumnId column) { return nodesOf(column); }};
    }

    TermWriter perGroup(const Group& group)
    {
        const auto node = [this, &group](ColumnId column) {
            return group.isSingleRow ? nodesOf(column) : nodesOf(column, group.rows)[xq::integer(1)];
        };
        const auto known = [this, &group](const Term& term) -> std::optional<xq::Expr> {
            if (term.kind == Term::Kind::Aggregate)
                return aggregate(term, group);
            const auto key = std::ranges::find(group.keys, term, &std::pair<Term, std::string>::first);
            if (key == group.keys.end())
                return std::nullopt;
            return xq::tagged(term.isColumn() ? tagOf(term.column) : 0, xq::variable(key->second));
        };
        return {m_query, m_prolog, node, known};
    }

    /// The operand's value for each distinct node, or combination of nodes, in the group.
    xq::Expr valuesOf(const Term& aggregate, const Group& group)
    {
        const Term& operand = aggregate.operands.front();
        if (aggregate.operands.size() == 2) {
            const ColumnId only = aggregate.operands[1].column;
            xq::Expr nodes = nodesOf(only, group.rows) / xq::contextItem();
            if (operand.kind == Term::Kind::Identity)
                return nodes;
            const std::string name = m_prolog.fresh("each");
            const TermWriter write(m_query, m_prolog,
                                   [&](ColumnId) { return xq::tagged(tagOf(only), xq::variable(name)); });
            return xq::flwor({xq::forEach(name, std::move(nodes))}, write(operand));
        }
        xq::Exprs nodes;
        xq::Exprs identities;
        for (std::size_t i = 1; i < aggregate.operands.size(); ++i) {
            nodes.push_back(nodesOf(aggregate.operands[i].column));
            identities.push_back(xq::call("generate-id", {nodes.back()}));
        }
        const xq::Expr entry = xq::call(
            "map:entry", {xq::call("string-join", {xq::sequence(identities), xq::string(" ")}), perRow()(operand)});
        const xq::Clauses rows{xq::forEach("row", xq::variable(group.rows)),
                               xq::where(xq::call("exists", {xq::sequence(nodes)}))};
        return xq::members(xq::call("map:merge", {xq::flwor(rows, entry)}));
    }

    xq::Expr aggregate(const Term& term, const Group& group)
    {
        xq::Expr values = valuesOf(term, group);
        if (term.isDistinct && term.operands.front().kind != Term::Kind::Identity)
            values = xq::call("distinct-values", {std::move(values)});
        const bool isBuiltIn = term.text == "count" || (term.text.starts_with('m') && term.type == Term::Type::Number);
        return m_prolog.call(isBuiltIn ? term.text : "local:" + term.text, {std::move(values)});
    }

    void addOrder(const Block& block, const Group& group, xq::Clauses& clauses)
    {
        std::vector<std::pair<xq::Expr, std::string>> keys;
        for (const Block::Ordering& each : block.order) {
            const std::string name = m_prolog.fresh("order");
            const xq::Expr key = xq::variable(name);
            const std::string direction = each.isDescending ? "descending " : "";
            clauses.push_back(xq::let(name, perGroup(group)(each.key)));
            if (each.key.type == Term::Type::Number) {
                keys.emplace_back(key, direction + "empty least");
                continue;
            }
            // NULL, then numerals by size, then the rest.
            const xq::Expr number = m_prolog.call("local:number", {key});
            keys.insert(keys.end(), {{xq::call("exists", {key}), std::string(trimmed(direction))},
                                     {number, direction + "empty greatest"},
                                     {key[xq::call("empty", {number})], direction + "empty least"}});
        }
        if (!group.isSingleRow)
            keys.emplace_back(xq::variable("rank")[xq::integer(1)], "");
        if (!keys.empty())
            clauses.push_back(xq::orderBy(std::move(keys)));
    }

    /// Splits the outer group's rows into the block's groups, in their order.
    Group split(const Block& block, const Group& outer, xq::Clauses& clauses)
    {
        Group group = outer;
        if (!block.keys.empty()) {
            group = {"row", outer.keys, m_plan.rowsAreGroups};
            clauses = m_usesMaps ? xq::Clauses{xq::forEach("row", xq::variable(outer.rows))}
                                 : clausesOf(m_plan, m_plan.joins.front(), m_prolog);
        }
        for (const Term& filter : block.filters)
            clauses.push_back(xq::where(perRow()(filter)));
        if (!block.keys.empty() && !group.isSingleRow) {
            std::vector<std::pair<std::string, xq::Expr>> keys;
            for (const Term& key : block.keys) {
                const std::string stem = key.isColumn() ? m_query.columns[key.column].name + "_key" : "key";
                keys.emplace_back(m_prolog.fresh(stem), perRow()(key));
                group.keys.emplace_back(key, keys.back().first);
            }
            clauses.insert(clauses.end(), {xq::count("rank"), xq::groupBy(std::move(keys))});
        }
        for (const Term& condition : block.having)
            clauses.push_back(xq::where(perGroup(group)(condition)));
        if (!block.keys.empty())
            addOrder(block, group, clauses);
        return group;
    }

    static xq::Expr limited(const Block& block, xq::Expr items)
    {
        if (!block.limit)
            return items;
        return xq::call("subsequence", {std::move(items), xq::infix("+", {xq::integer(block.offset), xq::integer(1)}),
                                        xq::integer(*block.limit)});
    }

    xq::Expr table(const Group& whole)
    {
        const Block& block = m_query.blocks.front();
        xq::Clauses clauses;
        const Group group = split(block, whole, clauses);
        const bool isDistinct = m_query.isDistinct && !block.keys.empty();
        std::vector<std::pair<std::string, xq::Expr>> keys;
        xq::Exprs cells;
        for (std::size_t i = 0; i < block.values.size(); ++i) {
            xq::Expr value = perGroup(group)(block.values[i]);
            if (isDistinct) {
                const std::string name = m_prolog.fresh("value");
                keys.emplace_back(name, std::exchange(value, xq::variable(name)));
            }
            std::string tag = sql::NamePool().take(m_query.headers[i]);
            tag.erase(tag.find_last_not_of('_') + 1);
            const bool isReadable = xml::isName(tag) && tag.find("__") == std::string::npos;
            cells.push_back(xq::element(isReadable ? tag : "column", {std::move(value)}));
        }
        if (isDistinct) {
            clauses.insert(clauses.end(), {xq::count("rank"), xq::groupBy(std::move(keys)),
                                           xq::orderBy({{xq::variable("rank")[xq::integer(1)], ""}})});
        }
        return limited(block, xq::flwor(std::move(clauses), xq::element("row", std::move(cells))));
    }

    xq::Expr element(const Markup& markup, std::size_t block, const Group& outer)
    {
        xq::Clauses clauses;
        block = markup.block.value_or(block);
        const Group group = markup.block ? split(m_query.blocks[block], outer, clauses) : outer;
        xq::Exprs content;
        for (const Markup& child : markup.children) {
            if (child.kind == Markup::Kind::Element) {
                content.push_back(element(child, block, group));
                continue;
            }
            xq::Expr value = perGroup(group)(m_query.blocks[block].values[child.value]);
            // An attribute is left out for NULL.
            content.push_back(child.kind == Markup::Kind::Value
                                  ? std::move(value)
                                  : mapped(std::move(value), xq::attribute(child.name, xq::contextItem())));
        }
        xq::Expr one = xq::element(markup.name, std::move(content));
        return markup.block ? limited(m_query.blocks[block], xq::flwor(std::move(clauses), std::move(one))) : one;
    }

    const Plan& m_plan;
    const Query& m_query;
    Prolog m_prolog;
    bool m_usesMaps = false;
};

} // namespace

MarkedText printXQuery(const Plan& plan, std::string_view queryText)
{
    xq::Module module = BlockWriter(plan).write();
    module.comment = trimmed(queryText);
    if (xq::print(module).find("map:") != std::string::npos)
        module.namespaces.emplace_back("map", "http://www.w3.org/2005/xpath-functions/map");
    std::vector<xq::Mark> marks;
    MarkedText result{xq::print(module, &marks)};
    for (const xq::Mark& mark : marks)
        result.marks.push_back({static_cast<ColumnId>(mark.tag - 1), mark.offset, mark.length});
    return result;
}

} // namespace espalier::query
