#include "query/xq/recursion.h"

#include <algorithm>

namespace espalier::query {
namespace {

using schema::ElementId;

/// The declarations that lead to a head, as local:reach() in schema_tree.xq takes them.
class KindTable {
public:
    KindTable(const SchemaTree& tree, std::span<const NodeId> path) : m_tree(tree), m_schema(tree.schema())
    {
        for (const NodeId node : path)
            m_kinds.push_back(tree[node].element);
        const schema::Shapes& shapes = *tree.documentType().shapes;
        for (std::size_t next = 0; next < m_kinds.size(); ++next) {
            for (const schema::Shape::Child& child : shapes.of(m_kinds[next]).children) {
                if (numberOf(child.element) == 0 && child.element != schema::Schema::anyElement &&
                    shapes.isRecursive(m_schema.elements[child.element].type))
                    m_kinds.push_back(child.element);
            }
        }
        for (const ElementId kind : m_kinds)
            m_numbers.emplace(nameOf(kind), numberOf(kind));
        for (const ElementId kind : m_kinds)
            addExceptions(kind, shapes.of(kind));
    }

    [[nodiscard]] xq::Expr map() const
    {
        std::vector<std::pair<xq::Expr, xq::Expr>> entries;
        for (const auto& [key, number] : m_numbers)
            entries.emplace_back(xq::string(key), xq::integer(number));
        return xq::map(std::move(entries));
    }

private:
    [[nodiscard]] std::int64_t numberOf(ElementId element) const
    {
        const auto found =
            std::ranges::find_if(m_kinds, [&](ElementId kind) { return m_tree.isSameElement(kind, element); });
        return found == m_kinds.end() ? 0 : found - m_kinds.begin() + 1;
    }

    [[nodiscard]] std::string nameOf(ElementId element) const
    {
        const xml::Name& name = m_schema.elements[element].name;
        return m_schema.usesNamespaces ? "Q{" + name.uri + '}' + name.local : name.local;
    }

    /// The children that their names alone would give a wrong number.
    void addExceptions(ElementId parent, const schema::Shape& shape)
    {
        const std::string start = std::to_string(numberOf(parent)) + '/';
        const bool isOpen = !shape.wildcards.empty();
        if (isOpen)
            m_numbers.emplace(start + '*', 0);
        for (const schema::Shape::Child& child : shape.children) {
            const auto byName = m_numbers.find(nameOf(child.element));
            if (byName != m_numbers.end() && (isOpen || byName->second != numberOf(child.element)))
                m_numbers.emplace(start + byName->first, numberOf(child.element));
        }
    }

    const SchemaTree& m_tree;
    const schema::Schema& m_schema;
    std::vector<ElementId> m_kinds; ///< Those of the path come first.
    std::map<std::string, std::int64_t> m_numbers;
};

} // namespace

xq::Expr elementsOfHead(const SchemaTree& tree, std::span<const NodeId> path, xq::Expr tops, bool isNested,
                        Prolog& prolog)
{
    const TreeNode& head = tree[path.back()];
    const auto mayPassForHead = [&](ElementId other) {
        return other == schema::Schema::anyElement ||
               (tree.schema().elements[other].name == head.name && !tree.isSameElement(other, head.element));
    };
    if (path.size() == 1 && !tree.leadsTo(path.back(), mayPassForHead))
        return std::move(tops) / prolog.step(path.back(), isNested ? "descendant::" : "descendant-or-self::");
    const xq::Expr one = xq::integer(1);
    const xq::Expr kinds = prolog.global("kinds", KindTable(tree, path).map());
    const xq::Expr end = xq::integer(std::ssize(path));
    const xq::Expr within = xq::call("local:reach", {xq::contextItem(), one, one, end, kinds, xq::boolean(isNested)});
    return std::move(tops) / (path.size() == 1 && !isNested ? xq::sequence({xq::contextItem(), within}) : within);
}

} // namespace espalier::query
