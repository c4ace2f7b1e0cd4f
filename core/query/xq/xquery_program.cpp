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

using RowMaker = std::function<xq::Expr(xq::Exprs)>;

xq::Expr asArray(xq::Exprs values)
{
    return xq::array(std::move(values));
}

xq::Expr asElement(const Query& select, xq::Exprs values)
{
    for (std::size_t i = 0; i < values.size(); ++i) {
        if (select.blocks.front().values[i].hasMarks())
            values[i] = withoutMarks(values[i]);
        std::string tag = sql::NamePool().take(select.headers[i]);
        tag.erase(tag.find_last_not_of('_') + 1);
        const bool isReadable = xml::isName(tag) && tag.find("__") == std::string::npos;
        values[i] = xq::element(isReadable ? tag : "column", {values[i]});
    }
    return xq::element("row", std::move(values));
}

xq::Exprs membersOf(const xq::Expr& row, std::size_t count)
{
    xq::Exprs members;
    while (members.size() < count)
        members.push_back(memberOf(row, members.size()));
    return members;
}

/// The key by which a value of the term sorts. An element's place in the document is a number.
xq::Expr sortKeyOf(xq::Typed value, const Term& term)
{
    if (term.hasMarks())
        value.expr = withoutMarks(std::move(value.expr));
    return term.reading              ? keyIn(term.reading, value)
           : term.type == Type::Node ? value.expr
                                     : xq::sortKeyOf(value, term.type);
}

/// Takes a Block or a Union.
xq::Expr limited(const auto& clauses, xq::Expr items)
{
    if (!clauses.limit)
        return items;
    const xq::Expr first =
        clauses.offset == 0 ? xq::integer(1) : xq::infix("+", {xq::integer(clauses.offset), xq::integer(1)});
    return xq::call("subsequence", {std::move(items), first, xq::integer(*clauses.limit)});
}

/// Keeps the first of the arrays with equal values. Those stand in a variable of their own, as Saxon 9.9 miscounts
/// between two groupings.
xq::Expr distinctRows(const xq::Expr& arrays, const Terms& values, bool areInTypes, const RowMaker& make,
                      const Query& query, Prolog& prolog)
{
    std::vector<std::pair<std::string, xq::Expr>> keys;
    for (std::size_t i = 0; i < values.size(); ++i) {
        const xq::Typed member{memberOf(xq::variable("row"), i), areInTypes ? heldTypeOf(values[i]) : Type::Untyped,
                               true};
        const Term cell = standInFor(values[i]);
        const TermWriter write(query, prolog, {},
                               [&](const Term& term) { return term == cell ? std::optional(member) : std::nullopt; });
        keys.emplace_back(prolog.fresh("key"), write(groupingKeyOf(cell)));
    }
    return xq::flwor({xq::forEach("row", prolog.global("repeating", arrays), "rank"), xq::groupBy(std::move(keys)),
                      xq::orderBy({{xq::variable("rank")[xq::integer(1)], ""}})},
                     make(membersOf(xq::variable("row")[xq::integer(1)], values.size())));
}

/// The blocks as nested FLWORs. This is Algorithm 4.4 of the paper, with `group by` where that scans once for each
/// group.
///
/// A simple query groups the variables of its one join. Any other first makes a map of each row, and groups those.
class BlockWriter {
public:
    /// `rows` is the name for the variable with all its maps.
    BlockWriter(const CheckedPlan& plan, Prolog& prolog, std::string rows)
        : m_plan(plan), m_query(plan.query), m_prolog(prolog), m_whole{std::move(rows)}
    {
        const Block& first = m_query.blocks.front();
        m_usesMaps =
            plan.joins.size() > 1 || first.keys.empty() ||
            std::ranges::any_of(first.aggregates(), [](const Term* each) { return each->operands.size() != 2; });
        if (m_usesMaps) {
            const xq::Expr all = rowsOf(plan, prolog);
            prolog.module.variables.push_back({m_whole.rows, all});
        }
    }

    xq::Expr tree() { return element(*m_query.result, 0, m_whole); }

    /// The rows of a flat query. Their values are text, or `inTypes` held as those of a subquery are.
    xq::Expr rows(const RowMaker& make, bool inTypes = false)
    {
        const Block& block = m_query.blocks.front();
        xq::Clauses clauses;
        const Group group = split(block, m_whole, clauses);
        std::vector<xq::Typed> cells;
        for (const Term& value : block.values)
            cells.push_back(inTypes ? perGroup(group).held(value) : xq::asText(perGroup(group).typed(value)));
        xq::Exprs values;
        std::ranges::transform(cells, std::back_inserter(values), &xq::Typed::expr);
        if (!m_query.isDistinct || block.keys.empty())
            return limited(block, xq::flwor(std::move(clauses), make(std::move(values))));
        const xq::Expr all = xq::flwor(std::move(clauses), xq::array(std::move(values)));
        return limited(block, distinctRows(all, block.values, inTypes, make, m_query, m_prolog));
    }

    void addComplaintsTo(xq::Exprs& complaints)
    {
        for (const Check& check : m_plan.checks)
            complaints.push_back(complaintsOf(check, m_whole));
    }

private:
    /// What a group's terms can refer to.
    struct Group {
        std::string rows; ///< The variable with its maps.
        std::vector<std::pair<Term, xq::Typed>> keys;
        bool isSingleRow = false;
    };

    xq::Expr complaintsOf(const Check& check, const Group& whole)
    {
        std::optional<xq::Expr> values;
        if (check.groups) {
            xq::Clauses clauses;
            const Group group = split(*check.groups, whole, clauses);
            values = xq::flwor(std::move(clauses), perGroup(group).spelt(check.value()));
        }
        for (const Plan& sieve : check.sieves) {
            xq::Exprs joins;
            for (const Join& join : sieve.joins) {
                const TermWriter write(sieve.query, m_prolog, [&](ColumnId column) {
                    return join.binds(column) ? variableOf(sieve.query, column) : xq::sequence();
                });
                joins.push_back(xq::flwor(clausesOf(sieve, join, m_prolog), write.spelt(check.value())));
            }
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
            xq::Expr nodes = xq::call("local:each-once", {nodesOf(only, group.rows)});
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
        const auto once = [&](const xq::Expr& value) {
            const xq::Expr key = xq::call("string-join", {xq::sequence(identities), xq::string(" ")});
            return xq::members(xq::call("map:merge", {xq::flwor(rows, xq::call("map:entry", {key, value}))}));
        };
        if (aggregate.text != "string_agg")
            return once(perRow()(operand));
        std::vector<std::pair<xq::Expr, std::string>> places;
        for (const xq::Expr& node : nodes) {
            // An attribute stands where its element does, and a file where its root does.
            const xq::Expr element = xq::sequence({xq::step("ancestor-or-self::*")[xq::integer(1)], xq::step("*")});
            places.emplace_back(xq::mapped(xq::mapped(node, element[xq::integer(1)]),
                                           xq::apply(m_prolog.documentOrder(), {xq::call("generate-id")})),
                                "empty least");
        }
        return xq::flwor({xq::forEach("row", once(xq::variable("row"))), xq::orderBy(std::move(places))},
                         perRow()(operand));
    }

    xq::Typed joinedTexts(const Term& term, xq::Expr values)
    {
        const Term& operand = term.operands.front();
        const std::string name = m_prolog.fresh("value");
        const xq::Typed value{xq::variable(name), heldTypeOf(operand)};
        xq::Expr texts = xq::mapped(values, xq::asText({xq::contextItem(), value.heldAs}).expr);
        if (term.isDistinct) {
            const std::string rank = m_prolog.fresh("place");
            const TermWriter write(m_query, m_prolog, {}, [&](const Term& each) {
                return each == operand ? std::optional(value) : std::nullopt;
            });
            texts = xq::flwor({xq::forEach(name, std::move(values), rank),
                               xq::groupBy({{m_prolog.fresh("key"), write(groupingKeyOf(operand))}}),
                               xq::orderBy({{xq::variable(rank)[xq::integer(1)], ""}})},
                              xq::asText({value.expr[xq::integer(1)], value.heldAs}).expr);
        }
        if (operand.hasMarks())
            texts = withoutMarks(std::move(texts));
        return {xq::call("local:joined", {std::move(texts), xq::string(term.separator)}), Type::Untyped, true};
    }

    xq::Typed aggregate(const Term& term, const Group& group)
    {
        xq::Expr values = valuesOf(term, group);
        if (term.text == "string_agg")
            return joinedTexts(term, std::move(values));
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
            const xq::Expr key = sortKeyOf({xq::variable(name), heldAs}, term);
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
            keys.emplace_back(sortKeyOf(perGroup(group).typed(each.key), each.key),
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
    Prolog& m_prolog;
    Group m_whole;
    bool m_usesMaps = false;
};

xq::Expr unionOf(std::span<BlockWriter> selects, const StatementPlan& statement, const RowMaker& make, Prolog& prolog)
{
    const Union& merging = *statement.merging;
    xq::Exprs parts;
    for (std::size_t i = 0; i < selects.size(); ++i) {
        parts.push_back(selects[i].rows(asArray));
        if (i + 1 == merging.distinctParts)
            parts = {
                distinctRows(xq::sequence(parts), merging.values, false, asArray, statement.firstSelect(), prolog)};
    }
    const xq::Exprs members = membersOf(xq::variable("row"), merging.values.size());
    std::vector<std::pair<xq::Expr, std::string>> keys;
    for (const auto& [cell, isDescending] : merging.order) {
        keys.emplace_back(sortKeyOf({members[cell.cell], Type::Untyped, true}, cell),
                          isDescending ? "descending empty least" : "empty least");
    }
    xq::Clauses clauses{xq::forEach("row", prolog.global("union", xq::sequence(std::move(parts))))};
    if (!keys.empty())
        clauses.push_back(xq::orderBy(std::move(keys)));
    return limited(merging, xq::flwor(std::move(clauses), make(members)));
}

xq::Module moduleOf(const StatementPlan& statement, std::vector<NamedFile> files)
{
    Prolog prolog(statement, std::move(files));
    std::vector<BlockWriter> writers;
    writers.reserve(statement.plans.size());
    xq::Exprs complaints;
    for (std::size_t i = 0; i < statement.plans.size(); ++i) {
        const bool isLast = i + 1 == statement.plans.size();
        BlockWriter& writer = writers.emplace_back(statement.plans[i], prolog, isLast ? "rows" : prolog.fresh("rows"));
        if (i < statement.subqueryCount) {
            const xq::Expr rows = writer.rows(asArray, true);
            prolog.module.variables.push_back({prolog.rowsOfSubquery(i), rows});
        }
        writer.addComplaintsTo(complaints);
    }
    const RowMaker make = std::bind_front(asElement, std::cref(statement.firstSelect()));
    xq::Expr body;
    if (statement.merging)
        body = xq::element("result",
                           {unionOf(std::span(writers).subspan(statement.subqueryCount), statement, make, prolog)});
    else
        body =
            statement.firstSelect().result ? writers.back().tree() : xq::element("result", {writers.back().rows(make)});
    if (!complaints.empty()) {
        const xq::Expr first = prolog.global("unconverted", xq::sequence(complaints)[xq::integer(1)],
                                             "The first value that the query cannot take, if any");
        const xq::Expr code = xq::call("QName", {xq::string("urn:espalier:error"), xq::string("unconverted")});
        body = xq::conditional(first, xq::call("error", {code, first}), std::move(body));
    }
    prolog.module.body = std::move(body);
    return std::move(prolog.module);
}

} // namespace

MarkedText printXQuery(const StatementPlan& statement, std::string_view queryText, std::vector<NamedFile> files)
{
    xq::Module module = moduleOf(statement, std::move(files));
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
        if (const auto column = static_cast<ColumnId>(mark.tag - 1); column < statement.columns().columns.size())
            result.marks.push_back({column, mark.offset, mark.length});
    }
    return result;
}

} // namespace espalier::query
