#include "project/sql_schema.h"

#include "base/text_tools.h"
#include "project/detail/requests.h"
#include "project/detail/sample_records.h"
#include "project/detail/stored_sql.h"
#include "query/front/lexer.h"
#include "query/front/term_binder.h"
#include "query/tree/column_names.h"
#include "query/tree/links.h"

#include <algorithm>

namespace espalier {
namespace {

using query::NodeId;
using query::SchemaTree;

bool startsAs(std::string_view name, std::string_view typed)
{
    return asciiLowered(name).starts_with(asciiLowered(typed));
}

std::vector<SchemaRoute> routesOf(const SchemaTree& tree, const query::NodeFilter& accepts)
{
    constexpr std::size_t mostListed = 1'000;
    std::vector<SchemaRoute> routes;
    for (const NodeId node : query::nodesWithin(tree, SchemaTree::root, mostListed)) {
        if (accepts(node))
            routes.push_back(detail::routeTo(tree, node));
    }
    return routes;
}

/// After a slash: the children of the nodes that the path so far names.
void proposeChildren(const SchemaTree& tree, const std::string& typed, std::vector<SqlSchema::Proposal>& items)
{
    const std::string above = typed.substr(0, typed.rfind('/'));
    const std::string last = typed.substr(above.size() + 1);
    std::vector<NodeId> children;
    for (const std::string& label : above.ends_with('/') ? query::allLabels(tree) : std::vector<std::string>()) {
        if (startsAs(label, last))
            items.push_back({'"' + above + '/' + label + '"'});
    }
    if (above.empty())
        children = {SchemaTree::root};
    for (const NodeId parent : query::nodesCalled(tree, above))
        std::ranges::copy(tree.stepsFrom(parent), std::back_inserter(children));
    for (const NodeId child : children) {
        const std::string name = '"' + above + '/' + tree.label(child) + '"';
        if ((startsAs(tree.label(child), last) || startsAs(tree[child].name.local, last)) &&
            std::ranges::count(items, name, &SqlSchema::Proposal::text) == 0)
            items.push_back({name, tree.path(child)});
    }
}

void proposeColumns(const SchemaTree& tree, const std::string& typed, std::vector<SqlSchema::Proposal>& items)
{
    // Finding all that a label names takes a search, so that waits until few labels are left.
    constexpr std::size_t fewLabels = 4;
    std::vector<std::string> labels = query::allLabels(tree);
    const std::string start = typed.substr(typed.starts_with('@') ? 1 : 0);
    std::erase_if(labels, [&](const std::string& label) { return !startsAs(label, start); });
    for (const std::string& label : labels) {
        if (labels.size() > fewLabels) {
            items.push_back({query::spelled(label)});
            continue;
        }
        for (const NodeId node : query::nodesCalled(tree, (typed.starts_with('@') ? "@" : "") + label))
            items.push_back({query::spelled(query::handyName(tree, node)), tree.path(node)});
    }
}

} // namespace

class SqlSchema::Tree : public query::SchemaTree {
    using SchemaTree::SchemaTree;
};

SqlSchema::SqlSchema(const Project& project, SqlSubject subject)
    : m_tree(std::make_shared<Tree>(detail::schemaOf(project, subject == SqlSubject::Source)))
{
}

bool SqlSchema::isOf(const Project& project, SqlSubject subject) const
{
    const ir::Program& mapping = detail::checked(project).mapping();
    const auto& type = subject == SqlSubject::Source ? mapping.source : mapping.target;
    return type && type->shapes == m_tree->documentType().shapes && type->root == m_tree->documentType().root;
}

SqlSchema::Node SqlSchema::node(const SchemaRoute& route) const
{
    const NodeId id = detail::nodeAt(*m_tree, route);
    const query::TreeNode& at = (*m_tree)[id];
    const Node::Kind kind = at.isAttribute()       ? Node::Kind::Attribute
                            : at.isGroup()         ? Node::Kind::Group
                            : at.head              ? Node::Kind::Repeat
                            : m_tree->isValued(id) ? Node::Kind::Value
                                                   : Node::Kind::Element;
    return {kind, m_tree->label(id), m_tree->children(id).size(), at.repeats, query::isReference(*m_tree, id)};
}

std::string SqlSchema::path(const SchemaRoute& route) const
{
    return m_tree->path(detail::nodeAt(*m_tree, route));
}

std::optional<SchemaRoute> SqlSchema::find(std::string_view path) const
{
    const SchemaTree& tree = *m_tree;
    std::optional<NodeId> node;
    for (const std::string_view step : split(path, '/')) {
        if (step.empty() || (node && tree[*node].head))
            continue;
        const std::vector<NodeId> children = node ? tree.namedChildren(*node) : std::vector{SchemaTree::root};
        const auto child = std::ranges::find_if(children, [&](NodeId each) { return tree.label(each) == step; });
        if (child == children.end())
            return std::nullopt;
        node = *child;
    }
    return node ? std::optional(detail::routeTo(tree, *node)) : std::nullopt;
}

std::string SqlSchema::name(const SchemaRoute& route) const
{
    return query::spelled(query::handyName(*m_tree, detail::nodeAt(*m_tree, route)));
}

std::vector<SchemaRoute> SqlSchema::records() const
{
    const SchemaTree& tree = *m_tree;
    return routesOf(tree, [&](NodeId node) {
        return node == SchemaTree::root || (tree[node].repeats && !tree.children(node).empty());
    });
}

std::vector<SchemaRoute> SqlSchema::references() const
{
    return routesOf(*m_tree, [this](NodeId node) { return query::isReference(*m_tree, node); });
}

std::vector<SchemaRoute> SqlSchema::targetsOf(const SchemaRoute& reference) const
{
    const NodeId from = detail::nodeAt(*m_tree, reference);
    return routesOf(*m_tree, [&](NodeId node) { return query::linkBetween(*m_tree, from, node).has_value(); });
}

std::string SqlSchema::firstQuery(const std::optional<std::filesystem::path>& sample) const
{
    constexpr std::size_t mostSearched = 60;
    const SchemaTree& tree = *m_tree;
    const auto countRepeats = [&](NodeId node) {
        return std::ranges::count_if(tree.chain(node), [&](NodeId above) { return tree[above].repeats; });
    };
    // The first few values of one kind of record.
    std::vector<NodeId> values = query::nodesWithin(tree, SchemaTree::root, mostSearched);
    std::erase_if(values, [&](NodeId node) {
        return !tree.isValued(node) || (!tree[node].isAttribute() &&
                                        tree.schema().typeOf(tree[node].element).content == schema::Content::Empty);
    });
    std::stable_partition(values.begin(), values.end(), [&](NodeId node) { return countRepeats(node) == 1; });
    const NodeId record = values.empty() ? SchemaTree::root : tree.owner(values.front());
    std::erase_if(values, [&](NodeId node) { return tree.owner(node) != record; });
    values.resize(std::min<std::size_t>(values.size(), 3));
    const std::vector<NodeId> populated =
        sample ? detail::fieldsOfCommonestRecord(tree, *sample) : std::vector<NodeId>();
    std::vector<std::string> names;
    for (const NodeId node : populated.empty() ? values : populated)
        names.push_back(query::spelled(query::handyName(tree, node)));
    return "select " + (names.empty() ? name({}) : joined(names, ", ")) + "\nfrom HICT";
}

SqlSchema::Proposals SqlSchema::complete(std::string_view text, std::size_t offset) const
{
    using Kind = query::Token::Kind;
    const std::vector<query::Token> tokens = query::tokensOf(text.substr(0, offset));
    Proposals proposals{offset, offset};
    std::string typed;
    bool isQuoted = false;
    if (tokens.size() > 1 && tokens[tokens.size() - 2].range.end == offset) {
        const query::Token& word = tokens[tokens.size() - 2];
        const char before = word.range.begin > 0 ? text[word.range.begin - 1] : ' ';
        isQuoted = word.kind == Kind::Unclosed && text[word.range.begin] == '"';
        const bool isTag = tokens.size() > 2 && (before == '/' || before == '<');
        if (!isQuoted && (word.kind != Kind::Name || isTag))
            return proposals;
        typed = word.text;
        proposals.begin = word.range.begin;
        proposals.end += isQuoted && text.substr(offset).starts_with('"') ? 1 : 0;
    }
    if (typed.find('/') != std::string::npos)
        proposeChildren(*m_tree, typed, proposals.items);
    else
        proposeColumns(*m_tree, typed, proposals.items);
    if (isQuoted) {
        if (!typed.empty() && startsAs(SchemaTree::fileLabel, typed))
            proposals.items.push_back({std::string(SchemaTree::fileLabel)});
        for (Proposal& each : proposals.items)
            each.text = each.text.starts_with('"') ? each.text : '"' + each.text + '"';
        return proposals;
    }
    std::vector<std::string> words = query::keywords();
    std::ranges::copy(query::softKeywords(), std::back_inserter(words));
    words.insert(words.end(), {"HICT", "LICT"});
    std::ranges::move(query::functionNames(), std::back_inserter(words));
    for (const std::string& word : words) {
        if (!typed.empty() && startsAs(word, typed) && std::ranges::count(proposals.items, word, &Proposal::text) == 0)
            proposals.items.push_back({word});
    }
    // Return after a whole word should start a new line, and not take a longer one.
    if (std::ranges::count(proposals.items, asciiLowered(typed),
                           [](const Proposal& each) { return asciiLowered(each.text); }) > 0)
        proposals.items.clear();
    return proposals;
}

} // namespace espalier
