#include "sketch/schema_diagram.h"

#include "base/text_tools.h"
#include "sketch/identity.h"

#include <algorithm>
#include <deque>
#include <numeric>

namespace espalier::sketch {
namespace {

using diagram::Edge;
using diagram::Node;
using diagram::Stroke;
using diagram::Tone;

Text wordsFor(schema::Particle::Kind grouping)
{
    switch (grouping) {
    case schema::Particle::Kind::Choice: return text("one of");
    case schema::Particle::Kind::All: return text("in any order");
    default: return text("in order");
    }
}

bool isRepeat(const Part& part)
{
    for (const Part* above = part.holder.get(); above && part.isElement(); above = above->holder.get()) {
        if (above->type == part.type)
            return true;
    }
    return false;
}

std::size_t termsIn(const schema::ContentModel& model)
{
    const std::vector<std::size_t> mentions = model.mentions();
    return std::reduce(mentions.begin(), mentions.end());
}

class Painter {
public:
    Painter(const schema::Schema& schema, const Viewpoint& viewpoint) : m_schema(schema), m_viewpoint(viewpoint) {}

    SchemaDiagram paint(schema::ElementId root)
    {
        m_result.diagram.title = m_schema.title();
        show(rootPart(m_schema, root));
        for (; !m_pending.empty(); m_pending.pop_front())
            unfoldOrMark(m_pending.front().first, m_pending.front().second);
        addReferences();
        return std::move(m_result);
    }

private:
    /// Equal for the parts that are one node of a graph.
    using Declaration = std::tuple<Part::Kind, std::size_t, std::vector<std::size_t>>;

    static Declaration declarationOf(const Part& part)
    {
        if (part.isElement())
            return {part.kind, part.element, {}};
        return {part.kind, part.type, part.position};
    }

    [[nodiscard]] std::string say(const Text& words) const { return m_viewpoint.translate(words); }

    /// Returns the id of the node that stands for the part.
    PartId show(const Part& part)
    {
        if (!m_viewpoint.isTree) {
            if (const auto [known, isNew] = m_shown.emplace(declarationOf(part), part.id); !isNew)
                return known->second;
        }
        const std::size_t node = m_result.diagram.nodes.size();
        m_result.diagram.nodes.push_back(nodeFor(part));
        if (part.kind == Part::Kind::Group)
            unfold(part, node);
        else if (part.kind != Part::Kind::Wildcard && part.type != schema::Schema::anyType)
            m_pending.emplace_back(part, node);
        return part.id;
    }

    void unfoldOrMark(const Part& part, std::size_t node)
    {
        const schema::Type& type = m_schema.types[part.type];
        const std::size_t children = termsIn(type.model) + (part.isElement() ? type.derived.size() : 0);
        const std::size_t count = children + type.attributes.size();
        if (count == 0)
            return;
        const bool repeats = m_viewpoint.isTree && isRepeat(part);
        const bool fits =
            children == 0 || part.isRoot() || m_result.diagram.nodes.size() + children <= m_viewpoint.mostNodes;
        const auto wish = m_viewpoint.isUnfolded.find(part.id);
        if (wish == m_viewpoint.isUnfolded.end() ? fits && !repeats : wish->second) {
            unfold(part, node);
            return;
        }
        Node& folded = m_result.diagram.nodes[node];
        folded.stroke = Stroke::Double;
        folded.detail +=
            (folded.detail.empty() ? "" : ", ") + say(repeats ? text("recursive") : text("%1 more", count));
        m_result.folded.insert(part.id);
    }

    void unfold(const Part& parent, std::size_t parentNode)
    {
        for (const Part& part : partsUnder(m_schema, parent)) {
            if (part.isAttribute()) {
                const Node row = nodeFor(part);
                m_result.diagram.nodes[parentNode].rows.push_back({.text = row.title + schema::occursMark(part.occurs),
                                                                   .detail = row.detail,
                                                                   .id = row.id,
                                                                   .tone = row.tone,
                                                                   .toolTip = row.toolTip});
                continue;
            }
            const std::size_t edge = m_result.diagram.edges.size();
            m_result.diagram.edges.push_back({.from = parent.id,
                                              .label = multiplicity(part.occurs),
                                              .stroke = part.occurs.min == 0 ? Stroke::Dashed : Stroke::Solid,
                                              .hasArrow = !m_viewpoint.isTree});
            const PartId node = show(part);
            m_result.diagram.edges[edge].to = node;
            m_result.diagram.edges[edge].id = node == part.id ? PartId() : part.id;
        }
    }

    Node nodeFor(const Part& part)
    {
        const Identity identity = identityOf(m_schema, part);
        for (const xml::Name& key : identity.keys)
            m_keyFields.emplace(key, part.id);
        for (const xml::Name& key : identity.referredKeys)
            m_references.emplace_back(part.id, key);

        if (identity.isKey())
            m_result.keys.push_back(part.id);
        if (identity.role != schema::SimpleType::Role::Plain)
            (identity.isKey() ? m_ids : m_idReferences).push_back(part.id);

        Node node{.id = part.id, .title = part.spelling(), .toolTip = documentationOf(m_schema, part)};
        if (!part.isElement() && !part.isAttribute()) {
            node.shape = part.kind == Part::Kind::DerivedType ? Node::Shape::Box : Node::Shape::Pill;
            node.tone = Tone::Muted;
            node.title = say(part.kind == Part::Kind::Group      ? wordsFor(part.grouping)
                             : part.kind == Part::Kind::Wildcard ? text("any element")
                                                                 : text("as %1", part.name.local));
        }
        std::vector<std::string> details;
        if (std::string value = describeValue(part); !value.empty())
            details.push_back(std::move(value));
        if (identity.isKey()) {
            details.push_back(say(text("key")));
            node.tone = Tone::Accent;
        }
        if (identity.isReference())
            details.push_back(say(text("reference")));
        node.detail = joined(details, ", ");
        return node;
    }

    [[nodiscard]] std::string describeValue(const Part& part) const
    {
        constexpr std::size_t mostValues = 3;
        const schema::SimpleTypePtr value = valueTypeOf(m_schema, part);
        if (!value)
            return {};
        if (value->enumeration.size() > mostValues)
            return say(text("one of %1 values", value->enumeration.size()));
        if (!value->enumeration.empty())
            return joined(value->enumeration, " | ");
        if (!part.isAttribute() && m_schema.types[part.type].content == schema::Content::Mixed)
            return say(part.type == schema::Schema::anyType ? text("anything") : text("mixed"));
        return value->name == "string" || value->name == "text" ? say(text("text")) : value->name;
    }

    void addReferences()
    {
        for (const auto& [from, key] : m_references) {
            if (const auto field = m_keyFields.find(key); field != m_keyFields.end())
                addReference(from, field->second);
        }
        // An IDREF may name any ID, so an arrow is true only where there is just one.
        if (m_ids.size() == 1 && m_result.folded.empty()) {
            for (const PartId& from : m_idReferences)
                addReference(from, m_ids.front());
        }
    }

    void addReference(const PartId& from, const PartId& key)
    {
        m_result.references.emplace(from, key);
        m_result.diagram.edges.push_back({.from = from,
                                          .to = key,
                                          .role = Edge::Role::Across,
                                          .stroke = Stroke::Dotted,
                                          .tone = Tone::Accent,
                                          .toolTip = say(text("refers to %1", key))});
    }

    const schema::Schema& m_schema;
    const Viewpoint& m_viewpoint;
    SchemaDiagram m_result;
    std::deque<std::pair<Part, std::size_t>> m_pending; ///< With the index of its node.
    std::map<Declaration, PartId> m_shown;
    std::map<xml::Name, PartId> m_keyFields; ///< The first field of each key.
    std::vector<std::pair<PartId, xml::Name>> m_references;
    std::vector<PartId> m_ids;
    std::vector<PartId> m_idReferences;
};

class Lister {
public:
    explicit Lister(const diagram::Diagram& diagram)
    {
        for (const Node& node : diagram.nodes)
            m_nodes[node.id] = &node;
        for (const Edge& edge : diagram.edges)
            m_edges.emplace(edge.from, &edge);
    }

    [[nodiscard]] std::string list(const Edge& edge, std::size_t depth) const
    {
        std::string lines(depth * 2, ' ');
        if (edge.role == Edge::Role::Across)
            return lines + edge.toolTip + '\n';
        const Node& node = *m_nodes.at(edge.to);
        lines += node.title + (edge.label.empty() ? "" : ' ' + edge.label);
        if (!edge.id.empty())
            return lines + " -> " + node.id + '\n';
        lines += (node.detail.empty() ? "" : ": " + node.detail) + '\n';
        for (const diagram::Row& row : node.rows)
            lines +=
                std::string(depth * 2 + 2, ' ') + row.text + ": " + row.detail + '\n' + listFrom(row.id, depth + 2);
        return lines + listFrom(node.id, depth + 1);
    }

private:
    [[nodiscard]] std::string listFrom(std::string_view id, std::size_t depth) const
    {
        std::string lines;
        for (auto [next, end] = m_edges.equal_range(id); next != end; ++next)
            lines += list(*next->second, depth);
        return lines;
    }

    std::map<std::string_view, const Node*> m_nodes;
    std::multimap<std::string_view, const Edge*> m_edges;
};

} // namespace

PartId SchemaDiagram::nearestTo(PartId id) const
{
    const auto isShown = [&](const Node& node) {
        return node.id == id || std::ranges::count(node.rows, id, &diagram::Row::id) > 0;
    };
    for (; !id.empty(); id.resize(id.rfind('/'))) {
        if (std::ranges::any_of(diagram.nodes, isShown) || std::ranges::count(diagram.edges, id, &Edge::id) > 0)
            return id;
    }
    return diagram.nodes.front().id;
}

SchemaDiagram diagramOf(const schema::DocumentType& type, const Viewpoint& viewpoint)
{
    return Painter(type.schema(), viewpoint).paint(type.root);
}

SchemaDiagram overviewOf(const schema::DocumentType& type, Viewpoint viewpoint)
{
    constexpr std::size_t mostEdgesOfWhole = 80;
    constexpr std::size_t nodesOfStart = 16;
    // What the user folds must not change what else is shown.
    const std::size_t edges =
        diagramOf(type, {.isTree = viewpoint.isTree, .mostNodes = 4 * mostEdgesOfWhole}).diagram.edges.size();
    viewpoint.mostNodes = edges <= mostEdgesOfWhole ? 4 * mostEdgesOfWhole : nodesOfStart;
    return diagramOf(type, viewpoint);
}

std::string listingOf(const diagram::Diagram& diagram)
{
    return Lister(diagram).list({.to = diagram.nodes.front().id}, 0);
}

std::string multiplicity(schema::Occurs occurs)
{
    if (occurs.min == occurs.max)
        return occurs.min == 1 ? "" : std::to_string(occurs.min);
    return std::to_string(occurs.min) + ".." + (occurs.max == schema::unbounded ? "*" : std::to_string(occurs.max));
}

} // namespace espalier::sketch
