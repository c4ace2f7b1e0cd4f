#include "query/front/tableaux.h"

#include "base/stated_limits.h"
#include "query/tree/links.h"

#include <algorithm>

namespace espalier::query {
namespace {

constexpr std::string_view positionSuffix = "-pos";

} // namespace

std::pair<NodeId, NodeId> subtreesOfLink(const SchemaTree& tree, NodeId reference, NodeId element)
{
    const NodeId common = tree.commonAncestor(reference, element);
    if (common == reference || common == element)
        return {common, common};
    return {tree.chain(reference)[tree[common].depth + 1], tree.chain(element)[tree[common].depth + 1]};
}

Tableaux::Tableaux(const QueryText& source, const std::vector<syntax::Tableau>& from, Columns& columns, Tableaux* outer)
    : m_source(source), m_columns(columns), m_outer(outer), m_tree(*columns.tree)
{
    for (const syntax::Tableau& tableau : from) {
        limits::patternSize.enforce(columns.scopes.size(), source.span(tableau.range));
        if (!tableau.alias.empty() && std::ranges::count(m_sides, tableau.alias, &Side::alias) > 0)
            source.fail("duplicate-alias", tableau.range, text("two tables are called %1", tableau.alias),
                        text("rename one"));
        if (!tableau.link.empty()) {
            addLink(tableau);
            continue;
        }
        m_sides.push_back({tableau.alias, {}, m_columns.scopes.size()});
        m_tables.push_back({{m_columns.scopes.size()}});
        m_columns.scopes.push_back({(from.size() > 1 || outer) && !tableau.alias.empty() ? tableau.alias + '_' : ""});
    }
}

NodeId Tableaux::linkEnd(const syntax::Expression& name, const NodeFilter& accepts, const Text& lack,
                         const Text& remedy)
{
    notePath(name);
    const std::vector<NodeId> nodes = nodesCalled(m_tree, name.text, SchemaTree::root, accepts);
    if (nodes.empty() && nodesCalled(m_tree, name.text).empty())
        refuseUnknown(name);
    if (nodes.empty())
        m_source.fail("no-link", name.range, lack, remedy);
    if (nodes.size() > 1) {
        std::vector<Match> matches;
        std::ranges::transform(nodes, std::back_inserter(matches), [](NodeId node) { return Match{nullptr, node}; });
        refuseAmbiguous(name, matches);
    }
    return nodes.front();
}

void Tableaux::addLink(const syntax::Tableau& tableau)
{
    const syntax::Expression& from = tableau.link[0];
    const syntax::Expression& to = tableau.link[1];
    const NodeId reference = linkEnd(
        from, [&](NodeId node) { return isReference(m_tree, node); }, text("%1 is not a reference", from.text),
        text("name an IDREF, an IDREFS or a field of a keyref; or join two HICTs by value in where"));
    const NodeId element = linkEnd(
        to, [&](NodeId node) { return linkBetween(m_tree, reference, node).has_value(); },
        text("%1 cannot refer to %2", from.text, to.text), text("name the element that has the ID or the key"));

    const std::size_t refScope = m_columns.scopes.size();
    const std::size_t toScope = refScope + 1;
    const std::string prefix = tableau.alias.empty() ? "" : tableau.alias + '_';
    m_columns.scopes.insert(m_columns.scopes.end(), {{prefix}, {prefix + "to_"}});
    const auto [refTop, toTop] = subtreesOfLink(m_tree, reference, element);
    m_sides.push_back({tableau.alias, "ref", refScope, refTop, refTop == reference ? m_tree.owner(refTop) : refTop});
    m_sides.push_back({tableau.alias, "to", toScope, toTop, toTop});

    Table& table = m_tables.emplace_back(Table{{refScope, toScope}});

    Link link = *linkBetween(m_tree, reference, element);
    if (!link.scope && m_columns.hasSeveralFiles)
        link.scope = SchemaTree::file;
    for (const Link::Fields& fields : link.fields) {
        const ColumnId source =
            mention(refScope, fields.reference, from.range, isAnchored(m_tree, from.text, reference));
        const ColumnId key = mention(toScope, fields.key, to.range, isAnchored(m_tree, to.text, element));
        Term equality = comparison("=", m_columns.valueOf(source), m_columns.valueOf(key));
        equality.kind = link.isList ? Term::Kind::HasToken : Term::Kind::Compare;
        table.link.push_back(std::move(equality));
        if (link.scope && &fields == &link.fields.back()) {
            Term sameScope = comparison("=", factOf(Term::Kind::Ancestor, source), factOf(Term::Kind::Ancestor, key));
            sameScope.operands[0].ancestor = sameScope.operands[1].ancestor = *link.scope;
            table.link.push_back(std::move(sameScope));
        }
    }
}

ColumnId Tableaux::mention(std::size_t scope, NodeId node, Range where, bool isAnchored)
{
    const ColumnId column = m_columns.columnFor(scope, node, isAnchored);
    limits::patternSize.enforce(m_columns.columns.size(), m_source.span(where));
    m_columns.columns[column].mentions.push_back(where);
    return column;
}

std::vector<const Tableaux::Side*> Tableaux::sidesFor(const syntax::Expression& column) const
{
    const std::vector<std::string>& written = column.qualifiers;
    std::vector<const Side*> sides;
    for (const Side& side : m_sides) {
        if (written.empty() || written == std::vector{side.alias} || written == std::vector{side.role} ||
            written == std::vector{side.alias, side.role})
            sides.push_back(&side);
    }
    return sides;
}

void Tableaux::requireTable(const syntax::Expression& column) const
{
    std::vector<std::string> known;
    for (const Tableaux* level = this; level; level = level->m_outer) {
        if (!level->sidesFor(column).empty())
            return;
        for (const Side& side : level->m_sides) {
            for (const std::string& name : {side.alias, side.role}) {
                if (!name.empty() && std::ranges::count(known, name) == 0)
                    known.push_back(name);
            }
        }
    }
    m_source.fail("unknown-table", column.range, text("no table is called %1", joined(column.qualifiers, ".")),
                  known.empty() ? text("put a name that holds a dot in double quotes")
                                : text("choose from: %1", listed(known)));
}

void Tableaux::notePath(const syntax::Expression& column)
{
    limits::expressionDepth.enforce(static_cast<std::uint64_t>(std::ranges::count(column.text, '/')),
                                    m_source.span(column.range));
    m_columns.areOpenEnded = m_columns.areOpenEnded || column.text.find("//") != std::string::npos;
}

std::vector<Tableaux::Match> Tableaux::find(const std::vector<const Side*>& sides, std::string_view name) const
{
    std::vector<Match> matches;
    for (const Side* side : sides) {
        // A link never leaves its file.
        if (name == SchemaTree::fileLabel && (side->role != "to" || side == sides.front()))
            matches.push_back({side, SchemaTree::file});
    }
    for (const NodeId Side::*top : {&Side::top, &Side::widerTop}) {
        for (const Side* side : sides) {
            for (const NodeId node : nodesCalled(m_tree, name, side->*top))
                matches.push_back({side, node});
        }
        if (!matches.empty())
            break;
    }
    const auto isAttribute = [&](const Match& match) { return m_tree[match.node].isAttribute(); };
    if (!std::ranges::all_of(matches, isAttribute))
        std::erase_if(matches, isAttribute);
    return matches;
}

Term Tableaux::resolve(const syntax::Expression& column)
{
    notePath(column);
    requireTable(column);
    std::optional<Term> found = lookUp(column);
    // In SQL-X an attribute's quotes hold the table's name too.
    syntax::Expression qualified = column;
    for (std::size_t dot = 0; !found && qualified.qualifiers.size() < 2 &&
                              (dot = qualified.text.find('.')) != std::string::npos && dot > 0;) {
        qualified.qualifiers.push_back(qualified.text.substr(0, dot));
        qualified.text.erase(0, dot + 1);
        found = lookUp(qualified);
    }
    if (!found)
        refuseUnknown(sidesFor(qualified).empty() ? column : qualified);
    return *found;
}

std::optional<Term> Tableaux::lookUp(const syntax::Expression& column)
{
    std::optional<Term> found = lookUpHere(column);
    const bool isOfOwnTable = !column.qualifiers.empty() && !sidesFor(column).empty();
    return found || isOfOwnTable || !m_outer ? found : m_outer->lookUp(column);
}

std::optional<Term> Tableaux::lookUpHere(const syntax::Expression& column)
{
    const std::vector<const Side*> sides = sidesFor(column);
    std::string_view name = column.text;
    std::vector<Match> matches = find(sides, name);
    const bool isPosition = matches.empty() && name.ends_with(positionSuffix);
    if (isPosition) {
        name.remove_suffix(positionSuffix.size());
        matches = find(sides, name);
    }
    if (matches.empty())
        return std::nullopt;
    if (matches.size() > 1)
        refuseAmbiguous(column, matches);
    const auto [side, node] = matches.front();
    if (isPosition && m_tree[node].isAttribute())
        m_source.fail("unknown-column", column.range, text("an attribute has no position"),
                      text("ask for that of its element"));
    const ColumnId found = mention(side->scope, node, column.range, isAnchored(m_tree, name, node));
    return isPosition ? factOf(Term::Kind::Position, found) : m_columns.valueOf(found);
}

std::vector<ColumnId> Tableaux::all(Range star)
{
    constexpr std::size_t widest = 60;
    m_columns.areOpenEnded = true;
    std::vector<ColumnId> columns;
    for (const Side& side : m_sides) {
        const std::vector<NodeId> nodes = nodesWithin(m_tree, side.top, widest + 1);
        if (nodes.size() > widest)
            m_source.fail("too-wide", star, text("* stands for more than %1 columns", widest),
                          text("name the columns that you need"));
        for (const NodeId node : nodes) {
            if (m_tree[node].isAttribute() || m_tree.documentType().shapes->of(m_tree[node].element).holdsText)
                columns.push_back(mention(side.scope, node, star));
        }
    }
    return columns;
}

std::string Tableaux::nameOf(const Match& match) const
{
    std::string qualifier;
    if (match.side && m_sides.size() > 1) {
        for (const std::string& part : {match.side->alias, match.side->role})
            qualifier += part.empty() ? "" : spelled(part) + '.';
    }
    return qualifier + spelled(handyName(m_tree, match.node));
}

void Tableaux::refuseAmbiguous(const syntax::Expression& column, const std::vector<Match>& matches) const
{
    std::vector<std::string> names;
    for (std::size_t i = 0; i < std::min(matches.size(), mostCandidates); ++i)
        names.push_back(nameOf(matches[i]));
    const bool lacksAlias = std::ranges::count(names, names.front()) > 1;
    m_source.fail("ambiguous-column", column.range, text("%1 is ambiguous", column.text),
                  lacksAlias ? text("give each table a name, as in: from HICT a, HICT b")
                             : text("choose from: %1", listed(names)));
}

void Tableaux::refuseUnknown(const syntax::Expression& column) const
{
    const auto namesFor = [&](std::string_view name) {
        std::vector<std::string> names;
        for (const NodeId node : nodesCalled(m_tree, name))
            names.push_back(nameOf({nullptr, node}));
        return names;
    };
    if (!namesFor(column.text).empty())
        m_source.fail("unknown-column", column.range, text("%1 is not among the columns of the link", column.text),
                      text("add HICT to from, and join it in where"));

    const std::string last = column.text.substr(column.text.find_last_of("/@") + 1);
    const std::vector<std::string> labels = allLabels(m_tree);
    const std::vector<std::string> candidates = namesFor(closestName(last, labels).value_or(last));
    Diagnostic unknown =
        error("unknown-column", m_source.span(column.range), text("there is no column %1", column.text));
    if (const std::size_t minus = last.find('-'); minus < last.size() && !namesFor(last.substr(0, minus)).empty())
        unknown.remedy = text("put spaces around a minus sign, or write -pos for a position");
    else if (!candidates.empty())
        unknown.remedy = text("did you mean %1?", listed(candidates));
    else if (m_source.text[column.range.begin] == '"')
        unknown.remedy = text("put a string in single quotes, or choose from: %1", listed(labels));
    else
        unknown.remedy = text("choose from: %1", listed(labels));
    if (candidates.size() == 1 && column.qualifiers.empty() && last.find('-') == std::string::npos)
        unknown.replacement = candidates.front();
    throw Failure(std::move(unknown));
}

} // namespace espalier::query
