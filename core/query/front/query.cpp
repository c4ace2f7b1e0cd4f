#include "query/front/query.h"

#include <algorithm>

namespace espalier::query {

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

ColumnId Columns::columnFor(std::size_t scope, NodeId node, bool isAnchored)
{
    for (ColumnId id = 0; id < columns.size(); ++id) {
        if (columns[id].scope == scope && columns[id].node == node && columns[id].isAnchored == isAnchored)
            return id;
    }
    const auto wordFor = [this](NodeId at) { return tree->wordFor(at); };
    const std::string& prefix = scopes[scope].prefix;
    std::string wish = prefix + wordFor(node);
    if (!m_names.isFree(wish) && node != SchemaTree::root)
        wish = prefix + wordFor(tree->owner(node)) + '_' + wordFor(node);
    // A quoted alias may hold what no variable can.
    if (!xml::isName(sql::NamePool().take(wish)))
        wish = wordFor(node);
    columns.push_back({scope, node, m_names.take(wish), {}, isAnchored});
    return columns.size() - 1;
}

Term Columns::valueOf(ColumnId column) const
{
    const NodeId node = columns[column].node;
    Term value{.kind = Term::Kind::Value, .column = column};
    if (tree->isValued(node)) {
        value.type = functions::typeOf(tree->valueType(node), tree->schema());
        value.reading = MemberTypes::of(tree->valueType(node), tree->schema());
    }
    return value;
}

std::set<std::size_t> Columns::scopesOf(const Term& term) const
{
    std::set<std::size_t> found;
    for (const ColumnId column : term.columns())
        found.insert(columns[column].scope);
    return found;
}

std::vector<Term> Query::allKeys(std::size_t block) const
{
    std::vector<Term> keys = blocks[block].parent ? allKeys(*blocks[block].parent) : std::vector<Term>();
    std::ranges::copy(blocks[block].keys, std::back_inserter(keys));
    return keys;
}

std::optional<std::size_t> Query::leftJoinOf(ColumnId column) const
{
    for (std::size_t i = 0; i < leftJoins.size(); ++i) {
        if (leftJoins[i].scopes.contains(columns[column].scope))
            return i;
    }
    return std::nullopt;
}

} // namespace espalier::query
