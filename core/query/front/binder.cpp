#include "base/stated_limits.h"
#include "query/front/term_binder.h"

#include <algorithm>
#include <charconv>
#include <utility>

namespace espalier::query {
namespace {

using syntax::Expression;
using syntax::Item;

/// The index of the column of a result that a numeral stands for.
std::size_t numberedColumn(const QueryText& source, const Expression& numeral, std::size_t count)
{
    std::size_t number = 0;
    std::from_chars(numeral.text.data(), numeral.text.data() + numeral.text.size(), number);
    if (number < 1 || number > count)
        source.fail("unknown-result-column", numeral.range, text("the result has no column %1", numeral.text),
                    text("count from 1, or name the column"));
    return number - 1;
}

/// Binds one select. Its subqueries go to `subqueries`.
class QueryBinder {
public:
    QueryBinder(const QueryText& source, syntax::Select select, Columns& columns, std::vector<Query>& subqueries,
                Tableaux* outer)
        : m_source(source), m_select(std::move(select)), m_columns(columns), m_subqueries(subqueries),
          m_isSubquery(outer != nullptr), m_tableaux(source, m_select.from, columns, outer),
          m_terms(source, columns, m_tableaux, std::bind_front(&QueryBinder::bindSubquery, this))
    {
        for (const Tableaux::Table& table : m_tableaux.tables())
            m_scopes.insert(table.scopes.begin(), table.scopes.end());
        m_query.firstScope = *m_scopes.begin();
    }

    Subquery::Parts bind()
    {
        m_query.blocks.emplace_back();
        if (!m_select.items.empty() && m_select.items.front().kind == Item::Kind::Element)
            bindTemplate();
        else
            bindFlat();
        Terms correlations = bindConditions();
        settleRowCounts();
        static_cast<Columns&>(m_query) = m_columns;
        return {std::move(m_query), m_scopes, std::move(correlations), m_isGrouped};
    }

private:
    Subquery bindSubquery(syntax::Select select, Subquery::Use use, Range where)
    {
        if (select.items.front().kind == Item::Kind::Element)
            m_source.fail("subquery", select.range, text("SQL-X cannot stand in a subquery or a union"),
                          text("select columns"));
        if (use == Subquery::Use::Exists)
            std::erase_if(select.items, [](const Item& item) { return item.value.kind == Expression::Kind::Star; });
        return {QueryBinder(m_source, std::move(select), m_columns, m_subqueries, &m_tableaux).bind(), use,
                m_subqueries, m_source, where};
    }

    [[nodiscard]] bool isWithin(const Term& term, const std::set<std::size_t>& scopes) const
    {
        return std::ranges::includes(scopes, m_columns.scopesOf(term));
    }

    [[nodiscard]] Terms conjunctsOf(const std::optional<Expression>& condition, std::string_view place)
    {
        Terms conjuncts;
        if (condition)
            addConjuncts(conjuncts, m_terms.withoutAggregate(m_terms.condition(*condition), *condition, place));
        return conjuncts;
    }

    /// Returns those that name the columns of an outer query.
    Terms bindConditions()
    {
        const std::vector<Tableaux::Table>& tables = m_tableaux.tables();
        std::vector<Terms> ons;
        std::set<std::size_t> earlier;
        for (std::size_t i = 0; i < tables.size(); ++i) {
            const syntax::Tableau& written = m_select.from[i];
            ons.push_back(conjunctsOf(written.on, "on"));
            earlier.insert(tables[i].scopes.begin(), tables[i].scopes.end());
            if (written.isLeftJoined && !isWithin(junctionOf(Term::Kind::And, ons.back()), earlier))
                m_source.fail("left-join", written.on->range,
                              text("a left join can be tied only to the tables before it in its from"),
                              text("move the rest of the condition to where"));
        }
        Terms& all = m_query.conditions = conjunctsOf(m_select.where, "where");
        for (std::size_t i = 0; i < tables.size(); ++i) {
            if (!m_select.from[i].isLeftJoined)
                std::ranges::copy(ons[i], std::back_inserter(all));
        }
        Terms links;
        for (std::size_t i = tables.size(); i-- > 0;) {
            if (m_select.from[i].isLeftJoined && !isNeeded(tables[i])) {
                LeftJoin join{tables[i].scopes, tables[i].link};
                for (const Term& each : ons[i])
                    (isWithin(each, join.scopes) ? join.own : join.match).push_back(each);
                m_query.leftJoins.insert(m_query.leftJoins.begin(), std::move(join));
                continue;
            }
            links.insert(links.begin(), tables[i].link.begin(), tables[i].link.end());
            if (m_select.from[i].isLeftJoined)
                std::ranges::copy(ons[i], std::back_inserter(all));
        }
        all.insert(all.begin(), links.begin(), links.end());
        const auto others =
            std::stable_partition(all.begin(), all.end(), [&](const Term& each) { return isWithin(each, m_scopes); });
        Terms correlations(others, all.end());
        all.erase(others, all.end());
        return correlations;
    }

    /// Whether the conditions turn down a row that lacks the table, so that a left join is an inner one.
    [[nodiscard]] bool isNeeded(const Tableaux::Table& table) const
    {
        return std::ranges::any_of(Term{.kind = Term::Kind::And, .operands = m_query.conditions}.neededColumns(),
                                   [&](ColumnId each) { return table.scopes.contains(m_columns.columns[each].scope); });
    }

    [[nodiscard]] ColumnSet ownColumns() const
    {
        ColumnSet own;
        for (ColumnId column = 0; column < m_columns.columns.size(); ++column) {
            if (m_scopes.contains(m_columns.columns[column].scope))
                own.insert(column);
        }
        return own;
    }

    /// A subquery such as `select 1` has a row wherever its conditions hold.
    ColumnSet selectAllColumns()
    {
        if (Term{.kind = Term::Kind::And, .operands = m_query.conditions}.neededColumns().empty())
            m_columns.columnFor(m_query.firstScope, SchemaTree::root);
        ColumnSet own = ownColumns();
        for (const ColumnId column : m_isGrouped ? ColumnSet() : own)
            m_query.blocks.front().keys.push_back(factOf(Term::Kind::Identity, column));
        return own;
    }

    void bindFlat()
    {
        std::vector<Range> ranges;
        Block& block = m_query.blocks.front();
        for (const Item& item : m_select.items) {
            if (item.value.kind == Expression::Kind::Star) {
                for (const ColumnId column : m_tableaux.all(item.range)) {
                    block.values.push_back(m_columns.valueOf(column));
                    m_query.headers.push_back(shortestName(*m_columns.tree, m_columns.columns[column].node));
                }
            } else {
                block.values.push_back(m_terms.value(item.value));
                const bool isPlain = item.value.kind == Expression::Kind::Column;
                std::vector<std::string> parts = item.value.qualifiers;
                parts.push_back(item.value.text);
                m_query.headers.push_back(!item.name.empty() ? item.name
                                          : isPlain          ? joined(parts, ".")
                                                             : collapsed(m_source.slice(item.range)));
            }
            ranges.resize(block.values.size(), item.range);
            limits::patternSize.enforce(ranges.size(), m_source.span(item.range));
        }
        m_query.isDistinct = m_select.isDistinct;
        const syntax::Clauses& clauses = m_select.clauses;
        m_isGrouped = !clauses.groupBy.empty() || clauses.having || !block.aggregates().empty();
        addKeys(0, clauses.groupBy);
        for (std::size_t i = 0; i < ranges.size(); ++i) {
            if (m_isGrouped)
                requireGrouped(0, block.values[i], ranges[i]);
            else
                addBareColumns(block.values[i], block.keys);
        }
        addClauses(0, clauses, m_isGrouped);
        if (m_columns.hasSeveralFiles && !m_isGrouped)
            keepFilesTogether(block);
        Terms terms = block.keys;
        for (const Term* each : block.results())
            terms.push_back(*each);
        if (!isWithin(junctionOf(Term::Kind::And, terms), m_scopes))
            m_source.fail("subquery", m_select.range, text("a subquery can name outer columns only in its where"),
                          text("compare them there, or outside the subquery"));
    }

    /// The rows that recursion adds come from a join of their own, and so would follow those of the last file.
    void keepFilesTogether(Block& block) const
    {
        const auto nodeOf = [this](const Term& key) { return m_columns.columns[key.column].node; };
        const auto file = std::ranges::find(block.keys, SchemaTree::file, nodeOf);
        if (file != block.keys.end() && std::ranges::any_of(block.keys, [&](const Term& key) {
                return m_columns.tree->isInRecursion(nodeOf(key));
            }))
            block.order.push_back({factOf(Term::Kind::Order, file->column)});
    }

    /// In a flat query, a key may be the name or the number of a column of the result.
    [[nodiscard]] const Expression& standsFor(const Expression& key, bool prefersColumns) const
    {
        if (m_query.result)
            return key;
        if (key.kind == Expression::Kind::Number)
            return m_select.items[numberedColumn(m_source, key, m_select.items.size())].value;
        const auto named = std::ranges::find(m_select.items, key.text, &Item::name);
        const bool isAlias = key.kind == Expression::Kind::Column && key.qualifiers.empty() && !key.text.empty() &&
                             named != m_select.items.end();
        return isAlias && !(prefersColumns && !nodesCalled(*m_columns.tree, key.text).empty()) ? named->value : key;
    }

    [[nodiscard]] Expression withAliases(Expression expression) const
    {
        if (expression.kind == Expression::Kind::Column)
            return standsFor(expression, true);
        for (Expression& operand : expression.operands)
            operand = withAliases(std::move(operand));
        return expression;
    }

    void addKeys(std::size_t block, const std::vector<Expression>& keys)
    {
        for (const Expression& key : keys) {
            Term term = m_terms.comparable(standsFor(key, true), Term::Kind::Identity);
            if (term.columns().empty())
                m_source.fail("constant-key", key.range, text("this is the same in every row"), text("name a column"));
            addOnce(m_query.blocks[block].keys, m_terms.withoutAggregate(std::move(term), key, "group by"));
        }
    }

    void addClauses(std::size_t block, const syntax::Clauses& clauses, bool isGrouped)
    {
        Block& own = m_query.blocks[block];
        if (clauses.having) {
            own.having.push_back(m_terms.condition(withAliases(*clauses.having)));
            requireGrouped(block, own.having.back(), clauses.having->range);
        }
        for (const syntax::Ordering& each : clauses.orderBy) {
            Term key = m_terms.comparable(withAliases(standsFor(each.key, false)), Term::Kind::Order);
            if (!m_query.result && !isGrouped)
                key = m_terms.withoutAggregate(std::move(key), each.key, "order by without group by");
            // A group that has several values goes by its least, or from the top by its greatest.
            if (key.aggregates().empty() && ungrouped(block, key))
                key = aggregateOf(each.isDescending ? "max" : "min", std::move(key));
            requireGrouped(block, key, each.key.range);
            own.order.push_back({std::move(key), each.isDescending});
        }
        if (clauses.limit) {
            own.limit = clauses.limit;
            own.offset = clauses.offset;
        }
    }

    /// Whether the node of the key has at most one node of the column.
    [[nodiscard]] bool determines(const Term& key, ColumnId column) const
    {
        const Column& from = m_columns.columns[key.column];
        const Column& to = m_columns.columns[column];
        if (key.kind != Term::Kind::Identity || from.scope != to.scope)
            return false;
        const SchemaTree& tree = *m_columns.tree;
        const std::size_t common = tree[tree.commonAncestor(from.node, to.node)].depth;
        const auto repeats = [&](NodeId node) { return tree[node].depth > common && tree[node].repeats; };
        const auto hasSeveralAbove = [&](NodeId node) {
            return tree[node].depth > common && tree[node].isDescendant() && tree[node].axis != TreeNode::Axis::Self &&
                   tree.mayNest(tree[node].parent);
        };
        return to.node == SchemaTree::file || (std::ranges::none_of(tree.chain(to.node), repeats) &&
                                               std::ranges::none_of(tree.chain(from.node), hasSeveralAbove));
    }

    /// A column of the term that can differ within a group. One that a key determines is noted in `determined`.
    std::optional<ColumnId> ungrouped(std::size_t block, const Term& term, std::vector<Term>* determined = nullptr)
    {
        const std::vector<Term> keys = m_query.allKeys(block);
        if (term.kind == Term::Kind::Aggregate || std::ranges::count(keys, withMarks(term, false)) > 0)
            return std::nullopt;
        // Any fact about a column tells whether it has a node.
        const auto isOfTested = [&](const Term& key) {
            return key.isColumn() && key.column == term.operands[0].column;
        };
        if (term.kind == Term::Kind::Present && term.operands[0].isColumn() && std::ranges::any_of(keys, isOfTested))
            return std::nullopt;
        if (term.isColumn()) {
            const Term identity = factOf(Term::Kind::Identity, term.column);
            if (std::ranges::count(keys, identity) > 0)
                return std::nullopt;
            if (!determined ||
                std::ranges::none_of(keys, [&](const Term& key) { return determines(key, term.column); }))
                return term.column;
            determined->push_back(withMarks(term, false));
        }
        for (const Term& operand : term.operands) {
            if (const std::optional<ColumnId> column = ungrouped(block, operand, determined))
                return column;
        }
        return std::nullopt;
    }

    void requireGrouped(std::size_t block, const Term& term, Range where)
    {
        std::vector<Term> determined;
        if (const std::optional<ColumnId> column = ungrouped(block, term, &determined)) {
            const std::string name = spelled(handyName(*m_columns.tree, m_columns.columns[*column].node));
            m_source.fail("ungrouped-column", where, text("%1 can have several values in one group", name),
                          m_query.result ? text("add it to group by, or give it an element of its own")
                                         : text("add it to group by, or use an aggregate such as min(%1)", name));
        }
        // Where the key is NULL it determines nothing.
        for (Term& each : determined)
            addOnce(m_query.blocks[block].keys, std::move(each));
    }

    void bindTemplate()
    {
        if (m_select.isDistinct)
            m_source.fail("syntax", m_select.range, text("SQL-X takes no distinct"),
                          text("write group by in the element's start tag"));
        m_query.result = Markup{.name = "result"};
        syntax::Clauses& trailing = m_select.clauses;
        if (!trailing.groupBy.empty()) {
            if (m_select.items.size() > 1 || !m_select.items.front().clauses.groupBy.empty())
                m_source.fail("syntax", trailing.range, text("it is unclear which element this group by is for"),
                              text("write it in that element's start tag"));
            m_select.items.front().clauses.groupBy = trailing.groupBy;
        }
        for (const Item& item : m_select.items)
            m_query.result->children.push_back(bindElement(item, 0));
        if (trailing.empty())
            return;
        if (m_query.blocks.size() == 1)
            refuseClauses(trailing);
        for (const syntax::Ordering& each : std::exchange(trailing.orderBy, {}))
            addClauses(blockOrderedBy(each.key), {.orderBy = {each}}, true);
        addClauses(1, trailing, true);
    }

    /// The outermost block that has one value of the key for each group, or else the first.
    std::size_t blockOrderedBy(const Expression& key)
    {
        const Term term = m_terms.comparable(key, Term::Kind::Order);
        std::vector<Term> determined;
        for (std::size_t block = 1; block < m_query.blocks.size(); ++block) {
            if (!ungrouped(block, term, &determined))
                return block;
        }
        return 1;
    }

    [[noreturn]] void refuseClauses(const syntax::Clauses& clauses) const
    {
        m_source.fail("syntax", clauses.range, text("these clauses need an element that repeats"),
                      text("give the element a group by, or a column"));
    }

    Markup bindElement(const Item& item, std::size_t block)
    {
        Markup element{.name = item.name};
        std::vector<Term> values;
        std::vector<Term> bare;
        for (const Item& child : item.children) {
            values.push_back(child.kind == Item::Kind::Element ? Term() : m_terms.value(child.value));
            addBareColumns(values.back(), bare);
        }
        if (!item.clauses.groupBy.empty() || !bare.empty()) {
            m_query.blocks.push_back({.parent = block});
            element.block = block = m_query.blocks.size() - 1;
            if (item.clauses.groupBy.empty())
                m_query.blocks[block].keys = bare;
            addKeys(block, item.clauses.groupBy);
            // An expression need not be NULL where its columns are.
            std::vector<Term> sources;
            for (const Term& key : m_query.blocks[block].keys)
                addBareColumns(key, sources);
            m_query.blocks[block].filters = {anyPresent(m_query.blocks[block].keys)};
            if (!std::ranges::all_of(m_query.blocks[block].keys, &Term::isColumn))
                m_query.blocks[block].filters.push_back(anyPresent(sources));
            for (std::size_t i = 0; i < values.size(); ++i)
                requireGrouped(block, values[i], item.children[i].value.range);
            addClauses(block, item.clauses, true);
        } else if (!item.clauses.empty()) {
            refuseClauses(item.clauses);
        }
        for (std::size_t i = 0; i < values.size(); ++i) {
            const Item& child = item.children[i];
            if (child.kind == Item::Kind::Element) {
                element.children.push_back(bindElement(child, block));
                continue;
            }
            element.children.push_back({child.kind == Item::Kind::Value ? Markup::Kind::Value : Markup::Kind::Attribute,
                                        child.name, std::nullopt, m_query.blocks[block].values.size()});
            m_query.blocks[block].values.push_back(std::move(values[i]));
        }
        return element;
    }

    /// count(*) counts the combinations of nodes in all the columns that the query names.
    void countWholeRows(Term& term) const
    {
        if (term.kind == Term::Kind::Aggregate && term.operands.size() == 1) {
            for (const ColumnId column : ownColumns())
                term.operands.push_back(factOf(Term::Kind::Identity, column));
        }
        for (Term& operand : term.operands)
            countWholeRows(operand);
    }

    /// Works out which rows and groups are dropped for being all NULL.
    void settleRowCounts()
    {
        ColumnSet selected;
        ColumnSet used;
        if (m_isSubquery && ownColumns().empty())
            m_columns.columnFor(m_query.firstScope, SchemaTree::root);
        for (Block& block : m_query.blocks) {
            for (Term& term : block.values)
                countWholeRows(term);
            for (Term& term : block.having)
                countWholeRows(term);
            for (Block::Ordering& each : block.order)
                countWholeRows(each.key);
            for (const std::vector<Term>* terms : {&block.keys, &block.values}) {
                for (const Term& term : *terms)
                    term.addColumnsTo(selected);
            }
            for (const Term* term : block.results())
                term->addColumnsTo(used);
        }
        if (selected.empty() && m_isSubquery)
            selected = selectAllColumns();
        if (selected.empty())
            m_source.fail("no-column", m_select.range, text("the query selects no column"),
                          text("name one; to count elements, write count(name)"));
        Block& first = m_query.blocks.front();
        m_query.shown = selected;
        const bool isGrouped = !m_select.clauses.groupBy.empty() || m_select.clauses.having || first.keys.empty();
        if (!m_query.result && !isGrouped)
            return;
        m_query.shown.merge(used);
        if (m_query.result || first.keys.empty() || m_query.shown == selected)
            return;
        // Some rows are kept only for having or order by, and a group of them alone is all NULL.
        Terms counted;
        for (const ColumnId column : selected)
            counted.push_back(
                comparison("!=", aggregateOf("count", factOf(Term::Kind::Identity, column)), literal("0")));
        first.having.push_back(junctionOf(Term::Kind::Or, std::move(counted)));
    }

    const QueryText& m_source;
    syntax::Select m_select;
    Columns& m_columns;
    std::vector<Query>& m_subqueries;
    bool m_isSubquery;
    Tableaux m_tableaux;
    TermBinder m_terms;
    std::set<std::size_t> m_scopes;
    Query m_query;
    bool m_isGrouped = false; ///< Of a flat query.
};

/// Rows that go distinct by value need the namespaces of their QNames. The result shows them without.
void markComparedNames(std::vector<Query>& selects, bool isUnionDistinct)
{
    if (!isUnionDistinct && std::ranges::none_of(selects, &Query::isDistinct))
        return;
    for (std::size_t i = 0; i < selects.front().headers.size(); ++i) {
        const auto hasName = [i](const Query& select) {
            const Terms& values = select.blocks.front().values;
            return i < values.size() && withMarks(values[i]).hasMarks();
        };
        if (!std::ranges::all_of(selects, hasName))
            continue;
        for (Query& select : selects)
            select.blocks.front().values[i] = withMarks(select.blocks.front().values[i]);
    }
}

Union unionOf(const QueryText& source, const syntax::Compound& written, const std::vector<Query>& selects)
{
    const std::vector<std::string>& headers = selects.front().headers;
    std::vector<Terms> alternatives(headers.size());
    for (std::size_t part = 0; part < selects.size(); ++part) {
        const Terms& values = selects[part].blocks.front().values;
        if (selects[part].result)
            source.fail("union", written.parts[part].range, text("SQL-X cannot stand in a subquery or a union"),
                        text("select columns"));
        if (values.size() != headers.size())
            source.fail(
                "union", written.parts[part].range,
                text("the number of columns is %1 here, and %2 in the first select", values.size(), headers.size()),
                text("fill the gaps with null"));
        for (std::size_t i = 0; i < values.size(); ++i)
            alternatives[i].push_back(values[i]);
    }
    Union result{
        .distinctParts = written.distinctParts, .limit = written.ending.limit, .offset = written.ending.offset};
    for (std::size_t i = 0; i < headers.size(); ++i)
        result.values.push_back({.kind = Term::Kind::Cell,
                                 .type = commonTypeOf(alternatives[i]),
                                 .cell = i,
                                 .isSpelt = true,
                                 .isMarked = alternatives[i].front().hasMarks(),
                                 .reading = commonReadingOf(alternatives[i])});
    for (const auto& [key, isDescending] : written.ending.orderBy) {
        std::vector<std::string> name = key.qualifiers;
        name.push_back(key.text);
        const auto named = std::ranges::find(
            headers, key.kind == Expression::Kind::Column ? joined(name, ".") : collapsed(source.slice(key.range)));
        if (key.kind != Expression::Kind::Number && named == headers.end())
            source.fail("unknown-result-column", key.range,
                        text("the result has no column %1", source.slice(key.range)),
                        text("choose from: %1", listed(headers)));
        result.order.push_back(
            {result.values[key.kind == Expression::Kind::Number ? numberedColumn(source, key, headers.size())
                                                                : static_cast<std::size_t>(named - headers.begin())],
             isDescending});
    }
    return result;
}

} // namespace

Statement readStatement(const QueryText& source, std::shared_ptr<const SchemaTree> tree, bool hasSeveralFiles)
{
    const syntax::Compound written = syntax::parse(source);
    Columns columns;
    columns.tree = std::move(tree);
    columns.hasSeveralFiles = hasSeveralFiles;
    Statement statement;
    std::vector<Query> selects;
    selects.reserve(written.parts.size());
    for (const syntax::Select& part : written.parts)
        selects.push_back(QueryBinder(source, part, columns, statement.queries, nullptr).bind().rows);
    markComparedNames(selects, written.distinctParts > 0);
    if (selects.size() > 1)
        statement.merging = unionOf(source, written, selects);
    statement.subqueryCount = statement.queries.size();
    std::ranges::move(selects, std::back_inserter(statement.queries));
    for (Columns& each : statement.queries)
        each = columns;
    return statement;
}

} // namespace espalier::query
