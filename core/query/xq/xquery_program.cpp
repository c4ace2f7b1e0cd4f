#include "query/xq/xquery_program.h"

#include "ir/conversion_checks.h"
#include "query/xq/join_writer.h"
#include "query/xq/schema_tree.xq.h"
#include "query/xq/term_writer.h"
#include "xquery/library.h"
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
    explicit BlockWriter(const CheckedPlan& plan) : m_plan(plan), m_query(plan.query), m_prolog(plan)
    {
        const Block& first = m_query.blocks.front();
        m_usesMaps =
            plan.joins.size() > 1 || first.keys.empty() ||
            std::ranges::any_of(first.aggregates(), [](const Term* each) { return each->operands.size() != 2; });
    }

    xq::Module write()
    {
        if (m_usesMaps)
            declareRows();
        const Group whole{"rows"};
        xq::Expr& body = m_prolog.module.body;
        body = m_query.result ? element(*m_query.result, 0, whole) : xq::element("result", {table(whole)});
        xq::Exprs complaints;
        for (const Check& check : m_plan.checks)
            complaints.push_back(complaintsOf(check, whole));
        if (!complaints.empty()) {
            const xq::Expr first = m_prolog.global("unconverted", xq::sequence(complaints)[xq::integer(1)],
                                                   "The first value that the query cannot take, if any");
            const xq::Expr code = xq::call("QName", {xq::string("urn:espalier:error"), xq::string("unconverted")});
            body = xq::conditional(first, xq::call("error", {code, first}), std::move(body));
        }
        return std::move(m_prolog.module);
    }

private:
    /// What a group's terms can refer to.
    struct Group {
        std::string rows; ///< The variable with its maps.
        std::vector<std::pair<Term, xq::Typed>> keys;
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

    xq::Expr complaintsOf(const Check& check, const Group& whole)
    {
        std::optional<xq::Expr> values;
        if (check.groups) {
            xq::Clauses clauses;
            const Group group = split(*check.groups, whole, clauses);
            values = xq::flwor(std::move(clauses), perGroup(group).spelt(check.value()));
        }
        for (const Plan& sieve : check.sieves) {
            const TermWriter write(sieve.query, m_prolog,
                                   [&](ColumnId column) { return variableOf(sieve.query, column); });
            xq::Exprs joins;
            for (const Join& join : sieve.joins)
                joins.push_back(xq::flwor(clausesOf(sieve, join, m_prolog), write.spelt(check.value())));
            values = values ? xq::conditional(xq::call("exists", {*values}), xq::sequence(joins)) : xq::sequence(joins);
        }
        // No complaint has a line break, so one can keep the place of the value.
        const std::string complaint =
            (check.path.empty() ? "" : check.path + ": ") + ir::complaintAbout("\"\n\"", check.wanted()).str();
        const std::size_t gap = complaint.find('\n');
        return xq::mapped(std::move(*values), xq::infix("||", {xq::string(complaint.substr(0, gap)), xq::contextItem(),
                                                               xq::string(complaint.substr(gap + 1))}));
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
        const auto known = [this, &group](const Term& term) -> std::optional<xq::Typed> {
            if (term.kind == Term::Kind::Aggregate)
                return aggregate(term, group);
            const auto key = std::ranges::find(group.keys, term, &std::pair<Term, xq::Typed>::first);
            return key == group.keys.end() ? std::nullopt : std::optional(key->second);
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
        xq::Clauses rows{xq::forEach("row", xq::variable(group.rows))};
        if (!nodes.empty())
            rows.push_back(xq::where(xq::call("exists", {xq::sequence(nodes)})));
        // A repeat does not change what is picked, but the order does.
        if (aggregate.picks())
            return xq::flwor(rows, perRow()(operand));
        const xq::Expr entry = xq::call(
            "map:entry", {xq::call("string-join", {xq::sequence(identities), xq::string(" ")}), perRow()(operand)});
        return xq::members(xq::call("map:merge", {xq::flwor(rows, entry)}));
    }

    /// The key by which a value sorts. An element's place in the document is a number.
    static xq::Expr sortKeyOf(const xq::Typed& value, Type type)
    {
        return type == Type::Node ? value.expr : xq::sortKeyOf(value, type);
    }

    xq::Typed aggregate(const Term& term, const Group& group)
    {
        xq::Expr values = valuesOf(term, group);
        if (term.isDistinct && term.operands.front().kind != Term::Kind::Identity)
            values = xq::call("distinct-values", {std::move(values)});
        if (term.text == "count")
            return {xq::call("count", {std::move(values)}), Type::Number};
        if (term.text == "sum")
            return {xq::call("sum", {std::move(values), xq::sequence()}), Type::Number, true};
        if (term.text == "avg")
            return {xq::call("local:average", {std::move(values)}), Type::Number, true};
        const Type heldAs = heldTypeOf(term);
        if (term.text != "first") {
            const std::string name = m_prolog.fresh("value");
            const xq::Expr key = sortKeyOf({xq::variable(name), heldAs}, term.type);
            xq::Clauses sorted{xq::forEach(name, std::move(values)),
                               xq::orderBy({{key, term.text == "max" ? "descending" : ""}})};
            if (term.type == Type::Double)
                sorted.insert(sorted.begin() + 1, xq::where(xq::call("exists", {key})));
            values = xq::flwor(std::move(sorted), xq::variable(name));
        }
        return {values[xq::integer(1)], heldAs, true};
    }

    void addOrder(const Block& block, const Group& group, xq::Clauses& clauses)
    {
        std::vector<std::pair<xq::Expr, std::string>> keys;
        for (const Block::Ordering& each : block.order) {
            keys.emplace_back(sortKeyOf(perGroup(group).typed(each.key), each.key.type),
                              each.isDescending ? "descending empty least" : "empty least");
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
                xq::Typed value = perRow().typed(key);
                const std::string name = m_prolog.fresh(stem);
                const int tag = key.isColumn() ? tagOf(key.column) : 0;
                keys.emplace_back(name, std::exchange(value.expr, xq::tagged(tag, xq::variable(name))));
                group.keys.emplace_back(key, std::move(value));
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

    /// Keeps the first of the rows with equal values. This is a FLWOR of its own, as Saxon 9.9 miscounts between two
    /// groupings.
    void keepDistinct(xq::Clauses& clauses, xq::Exprs& values)
    {
        const xq::Expr rows = xq::flwor(std::move(clauses), xq::array(values));
        const xq::Expr first = xq::variable("row")[xq::integer(1)];
        std::vector<std::pair<std::string, xq::Expr>> keys;
        for (std::size_t i = 0; i < values.size(); ++i) {
            const Term& value = m_query.blocks.front().values[i];
            values[i] = xq::lookup(first, xq::integer(static_cast<std::int64_t>(i) + 1));
            const TermWriter write(m_query, m_prolog, {}, [&](const Term& term) {
                return term == value ? std::optional(xq::Typed{values[i], Type::Untyped, true}) : std::nullopt;
            });
            keys.emplace_back(m_prolog.fresh("key"), write(groupingKeyOf(value)));
        }
        clauses = {xq::forEach("row", rows, "rank"), xq::groupBy(std::move(keys)),
                   xq::orderBy({{xq::variable("rank")[xq::integer(1)], ""}})};
    }

    xq::Expr table(const Group& whole)
    {
        const Block& block = m_query.blocks.front();
        xq::Clauses clauses;
        const Group group = split(block, whole, clauses);
        xq::Exprs cells;
        for (const Term& value : block.values)
            cells.push_back(perGroup(group).spelt(value));
        if (m_query.isDistinct && !block.keys.empty())
            keepDistinct(clauses, cells);
        for (std::size_t i = 0; i < cells.size(); ++i) {
            std::string tag = sql::NamePool().take(m_query.headers[i]);
            tag.erase(tag.find_last_not_of('_') + 1);
            const bool isReadable = xml::isName(tag) && tag.find("__") == std::string::npos;
            cells[i] = xq::element(isReadable ? tag : "column", {cells[i]});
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
            xq::Expr value = perGroup(group).spelt(m_query.blocks[block].values[child.value]);
            // An attribute is left out for NULL.
            content.push_back(child.kind == Markup::Kind::Value
                                  ? std::move(value)
                                  : mapped(std::move(value), xq::attribute(child.name, xq::contextItem())));
        }
        xq::Expr one = xq::element(markup.name, std::move(content));
        return markup.block ? limited(m_query.blocks[block], xq::flwor(std::move(clauses), std::move(one))) : one;
    }

    const CheckedPlan& m_plan;
    const Query& m_query;
    Prolog m_prolog;
    bool m_usesMaps = false;
};

} // namespace

MarkedText printXQuery(const CheckedPlan& plan, std::string_view queryText)
{
    xq::Module module = BlockWriter(plan).write();
    module.comment = trimmed(queryText);
    xq::Library helpers;
    helpers.add(library::schema_tree);
    module.library = helpers.usedBy(module);
    if (xq::print(module).find("map:") != std::string::npos)
        module.namespaces.emplace_back("map", "http://www.w3.org/2005/xpath-functions/map");
    std::vector<xq::Mark> marks;
    MarkedText result{xq::print(module, &marks)};
    for (const xq::Mark& mark : marks) {
        // A check may have variables of its own.
        if (const auto column = static_cast<ColumnId>(mark.tag - 1); column < plan.query.columns.size())
            result.marks.push_back({column, mark.offset, mark.length});
    }
    return result;
}

} // namespace espalier::query
