#include "query/front/query.h"

#include "query/front/term_binder.h"

#include <algorithm>
#include <charconv>
#include <utility>

namespace espalier::query {
namespace {

using syntax::Expression;
using syntax::Item;

/// The columns that stand outside of aggregates.
void addBareColumns(const Term& term, std::vector<Term>& identities)
{
    if (term.isColumn())
        addOnce(identities, factOf(Term::Kind::Identity, term.column));
    for (std::size_t i = 0; i < term.operands.size() && term.kind != Term::Kind::Aggregate; ++i)
        addBareColumns(term.operands[i], identities);
}

class QueryBinder {
public:
    QueryBinder(const QueryText& source, Query& query)
        : m_source(source), m_select(syntax::parse(source)), m_query(query), m_tableaux(source, m_select.from, query),
          m_terms(source, *query.tree, query, m_tableaux)
    {
    }

    void bind()
    {
        m_query.blocks.emplace_back();
        if (m_select.items.front().kind == Item::Kind::Element)
            bindTemplate();
        else
            bindFlat();
        for (const Expression& each : m_select.conditions)
            addConjuncts(m_query.conditions, m_terms.withoutAggregate(m_terms.condition(each), each, "where"));
        settleRowCounts();
    }

private:
    void bindFlat()
    {
        std::vector<Range> ranges;
        Block& block = m_query.blocks.front();
        for (const Item& item : m_select.items) {
            if (item.value.kind == Expression::Kind::Star) {
                for (const ColumnId column : m_tableaux.all(item.range)) {
                    block.values.push_back(m_query.valueOf(column));
                    m_query.headers.push_back(shortestName(*m_query.tree, m_query.columns[column].node));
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
        }
        m_query.isDistinct = m_select.isDistinct;
        const syntax::Clauses& clauses = m_select.clauses;
        const bool isGrouped = !clauses.groupBy.empty() || clauses.having || !block.aggregates().empty();
        addKeys(0, clauses.groupBy);
        for (std::size_t i = 0; i < ranges.size(); ++i) {
            if (isGrouped)
                requireGrouped(0, block.values[i], ranges[i]);
            else
                addBareColumns(block.values[i], block.keys);
        }
        addClauses(0, clauses, isGrouped);
    }

    /// In a flat query, a key may be the name or the number of a column of the result.
    [[nodiscard]] const Expression& standsFor(const Expression& key, bool prefersColumns) const
    {
        if (m_query.result)
            return key;
        if (key.kind == Expression::Kind::Number) {
            std::size_t number = 0;
            std::from_chars(key.text.data(), key.text.data() + key.text.size(), number);
            if (number < 1 || number > m_select.items.size())
                m_source.fail("unknown-column", key.range, text("the result has no column %1", key.text),
                              text("count from 1, or name the column"));
            return m_select.items[number - 1].value;
        }
        const auto named = std::ranges::find(m_select.items, key.text, &Item::name);
        const bool isAlias = key.kind == Expression::Kind::Column && key.qualifiers.empty() && !key.text.empty() &&
                             named != m_select.items.end();
        return isAlias && !(prefersColumns && !nodesCalled(*m_query.tree, key.text).empty()) ? named->value : key;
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
        const Column& from = m_query.columns[key.column];
        const Column& to = m_query.columns[column];
        if (key.kind != Term::Kind::Identity || from.scope != to.scope)
            return false;
        const SchemaTree& tree = *m_query.tree;
        const NodeId common = tree.commonAncestor(from.node, to.node);
        return std::ranges::none_of(tree.chain(to.node), [&](NodeId node) {
            return tree[node].depth > tree[common].depth && tree[node].repeats;
        });
    }

    /// A column of the term that can differ within a group. One that a key determines is noted in `determined`.
    std::optional<ColumnId> ungrouped(std::size_t block, const Term& term, std::vector<Term>* determined = nullptr)
    {
        const std::vector<Term> keys = m_query.allKeys(block);
        if (term.kind == Term::Kind::Aggregate || std::ranges::count(keys, term) > 0)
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
            determined->push_back(term);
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
            const std::string name = spelled(handyName(*m_query.tree, m_query.columns[*column].node));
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
            for (ColumnId column = 0; column < m_query.columns.size(); ++column)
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
    Query& m_query;
    Tableaux m_tableaux;
    TermBinder m_terms;
};

} // namespace

std::vector<const Term*> Block::results() const
{
    std::vector<const Term*> terms;
    for (const std::vector<Term>* list : {&values, &having}) {
        for (const Term& term : *list)
            terms.push_back(&term);
    }
    for (const Ordering& each : order)
        terms.push_back(&each.key);
    return terms;
}

std::vector<const Term*> Block::aggregates() const
{
    std::vector<const Term*> all;
    for (const Term* term : results())
        std::ranges::copy(term->aggregates(), std::back_inserter(all));
    return all;
}

ColumnId Query::columnFor(std::size_t scope, NodeId node)
{
    for (ColumnId id = 0; id < columns.size(); ++id) {
        if (columns[id].scope == scope && columns[id].node == node)
            return id;
    }
    const auto wordFor = [this](NodeId at) { return (*tree)[at].isGroup() ? "group" : (*tree)[at].name.local; };
    const std::string& prefix = scopes[scope].prefix;
    std::string wish = prefix + wordFor(node);
    if (!m_names.isFree(wish) && node != SchemaTree::root)
        wish = prefix + wordFor(tree->owner(node)) + '_' + wordFor(node);
    // A quoted alias may hold what no variable can.
    if (!xml::isName(sql::NamePool().take(wish)))
        wish = wordFor(node);
    columns.push_back({scope, node, m_names.take(wish)});
    return columns.size() - 1;
}

Term Query::valueOf(ColumnId column) const
{
    const NodeId node = columns[column].node;
    const Type type = tree->isValued(node) ? functions::typeOf(tree->valueType(node), tree->schema()) : Type::Untyped;
    return {.kind = Term::Kind::Value, .type = type, .column = column};
}

std::vector<Term> Query::allKeys(std::size_t block) const
{
    std::vector<Term> keys = blocks[block].parent ? allKeys(*blocks[block].parent) : std::vector<Term>();
    std::ranges::copy(blocks[block].keys, std::back_inserter(keys));
    return keys;
}

Query readQuery(const QueryText& source, std::shared_ptr<const SchemaTree> tree)
{
    Query query;
    query.tree = std::move(tree);
    QueryBinder(source, query).bind();
    return query;
}

} // namespace espalier::query
