#include "query/tables/head_walk.h"

#include "storage/constraints/sql_text.h"

#include <algorithm>

namespace espalier::query {
namespace {

using schema::ElementId;
using storage::filled;

/// Numbers the declarations on a path, and then the recursive ones below its start that lead back to it.
class Kinds {
public:
    Kinds(const SchemaTree& tree, const std::vector<NodeId>& path) : m_tree(tree), m_shapes(*tree.documentType().shapes)
    {
        for (const NodeId node : path)
            add(tree[node].element);
        std::map<Identity, std::vector<ElementId>> holders;
        std::vector<ElementId> open = all;
        for (std::size_t next = 0; next < open.size(); ++next) {
            for (const schema::Shape::Child& child : m_shapes.of(open[next]).children) {
                if (child.element == schema::Schema::anyElement ||
                    !m_shapes.isRecursive(identityOf(child.element).second))
                    continue;
                const auto [entry, isNew] = holders.try_emplace(identityOf(child.element));
                entry->second.push_back(open[next]);
                if (isNew)
                    open.push_back(child.element);
            }
        }
        // NOLINTNEXTLINE(modernize-loop-convert): the loop adds kinds
        for (std::size_t next = 0; next < all.size(); ++next) {
            for (const ElementId holder : holders[identityOf(all[next])])
                add(holder);
        }
    }

    std::vector<ElementId> all;

    /// From 1, and 0 for one that leads nowhere.
    [[nodiscard]] std::size_t numberOf(ElementId element) const
    {
        const auto found = m_numbers.find(identityOf(element));
        return found == m_numbers.end() ? 0 : found->second;
    }

    /// The kind of what a wildcard has let in depends on its name and on its parent's kind.
    [[nodiscard]] std::string kindOfAdmitted(const std::set<xml::Name>& names) const
    {
        std::string cases;
        for (const ElementId parent : all) {
            for (const schema::Shape::Child& child : m_shapes.of(parent).children) {
                const xml::Name name = identityOf(child.element).first;
                if (names.contains(name) && numberOf(child.element) > 0)
                    cases += filled(" WHEN %1 THEN %2",
                                    storage::literal(filled("%1{%2}%3", numberOf(parent), name.uri, name.local)),
                                    numberOf(child.element));
            }
        }
        return cases.empty() ? "child.kind" : filled("ifnull(child.kind, CASE walk.kind || child.name%1 END)", cases);
    }

private:
    using Identity = std::pair<xml::Name, schema::TypeId>;

    [[nodiscard]] Identity identityOf(ElementId element) const
    {
        return {m_tree.schema().elements[element].name, m_tree.schema().elements[element].type};
    }

    void add(ElementId element)
    {
        if (m_numbers.emplace(identityOf(element), all.size() + 1).second)
            all.push_back(element);
    }

    const SchemaTree& m_tree;
    const schema::Shapes& m_shapes;
    std::map<Identity, std::size_t> m_numbers;
};

} // namespace

HeadWalk::HeadWalk(const EdgeTables& edges, HomeFinder& homes, storage::Projection& projection, NodeId head,
                   const std::string& result, const Numbers& numbersAt)
{
    using enum sql::ColumnType;
    const SchemaTree& tree = edges.tree();
    std::vector<NodeId> path = tree.chain(head);
    path.erase(path.begin(), std::ranges::find_if(path, [&](NodeId node) { return tree.isHead(node); }));
    std::erase_if(path, [&](NodeId node) { return tree[node].isGroup(); });
    const Kinds kinds(tree, path);
    const NodeId top = path.front();

    std::map<Home, std::size_t> kindsByHome;
    for (const Home& home : homes.of(top))
        kindsByHome[home] = 1;
    for (const auto& [declaration, home] : homes.below(top)) {
        if (kinds.numberOf(declaration) > 0)
            kindsByHome.emplace(home, kinds.numberOf(declaration));
    }
    const std::string nest = result + "$nest";
    tables = {{nest, {{"node", Key}, {"parent", Id}, {"kind", Id}, {"name", Text}}}, {result, {{"node", Key}}}};
    std::set<xml::Name> admitted;
    for (const auto& [home, kind] : kindsByHome) {
        InlineReader reader(edges, projection);
        const InlineElement element = reader.scan(home);
        sql::Output known{sql::integer(static_cast<std::int64_t>(kind)), "kind"};
        if (projection.layout()[home.member].element == schema::Schema::anyElement) {
            admitted.insert(home.tag.value());
            known = {sql::string(filled("{%1}%2", home.tag->uri, home.tag->local)), "name"};
        }
        reader.select.outputs = {{reader.number(element), "node"}, {reader.parentOf(element), "parent"}, known};
        statements.push_back(sql::print(sql::Insert{nest, reader.select}));
    }
    statements.push_back(sql::print(sql::CreateIndex{nest, {sql::column({}, "parent")}}));

    const sql::Expr parent = sql::column("child", "parent");
    const sql::Expr isOutermost =
        top == SchemaTree::root ? sql::equal(parent, sql::integer(0)) : sql::isIn(parent, numbersAt(tree.owner(top)));
    const std::string isOfTop =
        admitted.contains(tree[top].name)
            ? filled("(kind = 1 OR name = %1)",
                     storage::literal(filled("{%1}%2", tree[top].name.uri, tree[top].name.local)))
            : "kind = 1";
    statements.push_back(filled(R"(WITH RECURSIVE walk (node, kind, place) AS (
    SELECT node, 1, 1 FROM %2 AS child WHERE %6 AND %3
    UNION ALL
    SELECT child.node, %4, iif(%4 <= min(max(-place, place + 1), %5), %4, -abs(place))
    FROM walk CROSS JOIN %2 AS child ON child.parent = walk.node
    WHERE %4 IS NOT NULL)
INSERT INTO %1 SELECT node FROM walk WHERE place = %5)",
                                sql::identifier(result), sql::identifier(nest), sql::print(isOutermost),
                                kinds.kindOfAdmitted(admitted), path.size(), isOfTop));
}

} // namespace espalier::query
