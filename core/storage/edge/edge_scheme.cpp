#include "storage/edge/edge_scheme.h"

namespace espalier::storage {
namespace {

using OptionalNode = std::optional<std::int64_t>;

/// Writes one element with all under it. It is for the caller to link that one to its siblings.
class EdgeShredder : public TreeHandler {
public:
    EdgeShredder(const EdgeScheme& scheme, RowOutput& output, OptionalNode parent)
        : m_scheme(scheme), m_output(output), m_open{{parent, scheme.listOf(documentType)}}
    {
    }

    void open(const TypedElement& element) override
    {
        const ElementType& type = m_scheme.grammar()[element.type];
        const std::int64_t node = m_output.newNode();
        Open& parent = m_open.back();
        m_output.addValues("edge", parent.node, node, element.label);
        m_output.addValues("type", node, type.name);
        if (parent.last)
            m_output.addValues("ils", parent.last, node);
        parent.first = parent.first.value_or(node);
        parent.last = node;
        if (parent.list)
            m_output.place(node, element, parent.node.value_or(0), *parent.list, parent.progress);
        for (const TypedAttribute& attribute : element.attributes) {
            m_output.addValues("attribute", node, attribute.label, attribute.value);
            if (const auto rule = type.attributeOrder.find(attribute.label); rule != type.attributeOrder.end())
                m_output.noteTokens(node, '@' + attribute.label, type.attributes[rule->second].value, attribute.value);
        }
        const ChildList* list = m_scheme.listOf(element.type);
        if (list && !element.isNil())
            m_output.noteOpen(node, *list);
        m_open.push_back({node, list});
    }

    void close(const TypedElement& element) override
    {
        const ElementType& type = m_scheme.grammar()[element.type];
        const Open open = m_open.back();
        m_open.pop_back();
        if (open.list)
            m_output.addValues("flc", open.node, open.first, open.last);
        if (type.content == schema::Content::Text) {
            m_output.addValues("value", open.node, element.text);
            m_output.noteTokens(*open.node, "its text", type.value, element.text);
        }
        m_output.addTrivia({*open.node}, element.trivia);
    }

    [[nodiscard]] std::int64_t top() const { return m_open.front().first.value(); }

private:
    struct Open {
        OptionalNode node;
        const ChildList* list = nullptr;
        RowOutput::Progress progress;
        OptionalNode first;
        OptionalNode last;
    };

    const EdgeScheme& m_scheme;
    RowOutput& m_output;
    std::vector<Open> m_open;
};

/// A place between two children, or at an end.
struct SiblingGap {
    OptionalNode parent;
    OptionalNode left;
    OptionalNode right;
};

OptionalNode nodeIn(const sql::Value& value)
{
    const auto* node = std::get_if<std::int64_t>(&value);
    return node ? OptionalNode(*node) : std::nullopt;
}

/// The gap that the element would leave.
SiblingGap gapAround(RowOutput& output, std::int64_t node)
{
    const auto row = output.run("SELECT parent, (SELECT left_sibling FROM ils WHERE right_sibling = child), "
                                "(SELECT right_sibling FROM ils WHERE left_sibling = child) FROM edge WHERE child = ?",
                                node);
    if (row.empty())
        refuseChange("there is no such element");
    return {nodeIn(row[0]), nodeIn(row[1]), nodeIn(row[2])};
}

SiblingGap gapAt(RowOutput& output, const Anchor& anchor)
{
    const std::int64_t node = anchor.element.node;
    SiblingGap gap = gapAround(output, node);
    if (anchor.side == Anchor::Side::Into)
        return {node, nodeIn(output.run("SELECT (SELECT last_child FROM flc WHERE parent = ?)", node).at(0))};
    (anchor.side == Anchor::Side::Before ? gap.right : gap.left) = node;
    return gap;
}

/// Makes the two sides of the gap neighbours.
void closeGap(RowOutput& output, const SiblingGap& gap)
{
    if (gap.left && gap.right)
        output.addValues("ils", gap.left, gap.right);
    else if (gap.left)
        output.run("UPDATE flc SET first_child = ifnull(first_child, ?1), last_child = ?1 WHERE parent = ?2", gap.left,
                   gap.parent);
    else
        output.run("UPDATE flc SET first_child = ?1, last_child = iif(?1 IS NULL, NULL, ifnull(last_child, ?1)) "
                   "WHERE parent = ?2",
                   gap.right, gap.parent);
}

} // namespace

const ChildList* EdgeScheme::listOf(TypeIndex type, const Monitor& monitor) const
{
    const ElementType& owner = grammar()[type];
    if (!owner.holdsElements())
        return nullptr;
    const auto [entry, isNew] = m_lists.try_emplace(type, grammar(), type, owner.definition->model.root, monitor);
    if (isNew) {
        entry->second.name = owner.name;
        entry->second.owner = type;
        entry->second.isGuarded = owner.isNillable;
    }
    return &entry->second;
}

std::optional<Residence> EdgeScheme::locate(const SchemaPath& path) const
{
    std::vector<TypeIndex> types{documentType};
    for (const SchemaPath::Name& name : path.elements)
        types = grammar().childTypes(types, grammar().labelOfElement(name.uri, name.local));
    if (types.empty() || path.elements.empty())
        return std::nullopt;
    if (path.attribute || grammar()[types.front()].content == schema::Content::Text)
        return Residence{path.attribute ? "attribute" : "value", "value", path.elements.size()};
    return Residence{"edge", "label", path.elements.size() - 1};
}

void EdgeScheme::writeCatalogue(RowOutput& output) const
{
    for (TypeIndex type = 0; type < grammar().types().size(); ++type) {
        if (const ChildList* list = listOf(type, {.stop = output.database().stop()}))
            writeList(grammar(), *list, "transition", output);
    }
}

std::unique_ptr<TreeHandler> EdgeScheme::shredder(RowOutput& output) const
{
    return std::make_unique<EdgeShredder>(*this, output, std::nullopt);
}

TypeIndex EdgeScheme::parentType(RowOutput& output, const Anchor& anchor) const
{
    const auto row = output.run("SELECT type FROM type WHERE element = ?", gapAt(output, anchor).parent);
    return row.empty() ? documentType : grammar().typeNamed(std::get<std::string>(row.front()));
}

void EdgeScheme::insert(RowOutput& output, const Anchor& anchor, const Fragment& fragment) const
{
    const SiblingGap gap = gapAt(output, anchor);
    EdgeShredder rows(*this, output, gap.parent);
    fragment.replay(rows);
    if (!gap.parent)
        return;
    if (gap.left && gap.right)
        output.run("DELETE FROM ils WHERE left_sibling = ?", gap.left);
    closeGap(output, {gap.parent, gap.left, rows.top()});
    closeGap(output, {gap.parent, rows.top(), gap.right});
}

void EdgeScheme::remove(RowOutput& output, Address element) const
{
    const SiblingGap gap = gapAround(output, element.node);
    output.run("DELETE FROM edge WHERE child = ?", element.node);
    closeGap(output, gap);
}

} // namespace espalier::storage
