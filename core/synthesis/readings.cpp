#include "synthesis/readings.h"

#include <algorithm>
#include <deque>
#include <set>

namespace espalier::synthesis {
namespace {

using ir::Axis;
using ir::Emit;
using ir::EmitTree;
using ir::NodeId;
using ir::Rule;
using schema::ElementId;

/// Stands for the node above the root element.
constexpr ElementId aboveRoot = static_cast<ElementId>(-1);

std::vector<schema::Shape::Child> childrenIn(const schema::DocumentType& type, ElementId parent)
{
    if (parent == aboveRoot)
        return {{type.root}};
    std::vector<schema::Shape::Child> children = type.shapes->of(parent).children;
    std::erase_if(children, [&](const schema::Shape::Child& child) {
        return child.occurs.max == 0 || type.schema().elements[child.element].isAbstract;
    });
    return children;
}

/// The ways from an element down to one step.
struct Paths {
    struct Path {
        std::vector<ElementId> elements;
        bool wrapsText = false; ///< Whether the step is the first of them, and only its value goes to the last.
    };

    std::vector<Path> found;
    bool areAll = true;
};

/// The elements from which one of the `wanted`, or a wildcard, can be reached.
std::set<ElementId> elementsAbove(const schema::DocumentType& type, std::vector<ElementId> wanted)
{
    std::multimap<ElementId, ElementId> parents;
    std::set<ElementId> seen{type.root};
    for (std::deque<ElementId> queue{type.root}; !queue.empty(); queue.pop_front()) {
        for (const schema::Shape::Child& child : childrenIn(type, queue.front())) {
            parents.emplace(child.element, queue.front());
            if (seen.insert(child.element).second)
                queue.push_back(child.element);
        }
    }
    wanted.push_back(schema::Schema::anyElement);
    std::set<ElementId> above(wanted.begin(), wanted.end());
    for (std::size_t i = 0; i < wanted.size(); ++i) {
        for (auto [parent, end] = parents.equal_range(wanted[i]); parent != end; ++parent) {
            if (above.insert(parent->second).second)
                wanted.push_back(parent->second);
        }
    }
    return above;
}

Paths pathsTo(const Emit& step, bool isDeep, ElementId start, const schema::DocumentType& type)
{
    constexpr std::size_t mostPaths = 8;
    constexpr std::size_t mostTried = 5000;
    struct Walk {
        std::vector<ElementId> path;
        bool repeats = false;
    };
    const std::set<ElementId> useful = isDeep ? elementsAbove(type, step.elements) : std::set<ElementId>();
    const auto isWanted = [&](ElementId element) { return std::ranges::count(step.elements, element) > 0; };
    Paths paths;
    std::vector<Walk> walks(1);
    std::vector<Walk> ends;
    for (std::size_t i = 0; i < walks.size() && ends.size() < mostPaths && i < mostTried; ++i) {
        const Walk walk = walks[i];
        const ElementId last = walk.path.empty() ? start : walk.path.back();
        if ((i > 0 || step.isAttribute) && isWanted(last))
            ends.push_back(walk);
        for (const schema::Shape::Child& child :
             isDeep || i == 0 ? childrenIn(type, last) : std::vector<schema::Shape::Child>()) {
            if (child.element == schema::Schema::anyElement) {
                paths.areAll = false;
            } else if (isWanted(child.element) || useful.contains(child.element)) {
                walks.push_back({walk.path, walk.repeats || child.occurs.max == schema::unbounded});
                walks.back().path.push_back(child.element);
            }
        }
        paths.areAll = paths.areAll && i + 1 < mostTried;
    }
    std::stable_partition(ends.begin(), ends.end(), std::mem_fn(&Walk::repeats));
    for (Walk& end : ends)
        paths.found.push_back({std::move(end.path)});
    return paths;
}

bool isValuedStar(const Emit& step)
{
    return step.kind == Emit::Kind::Node && !step.isAttribute && !step.name.local && step.value;
}

bool holdsOnlyElements(ElementId element, const schema::DocumentType& type)
{
    return !type.shapes->of(element).holdsText && !type.shapes->of(element).children.empty();
}

/// The elements down to the nearest one that holds text, or to a wildcard. Empty if there is neither.
std::vector<ElementId> pathToText(ElementId start, const schema::DocumentType& type)
{
    std::map<ElementId, ElementId> parentOf{{start, start}};
    for (std::deque<ElementId> queue{start}; !queue.empty(); queue.pop_front()) {
        for (const schema::Shape::Child& child : childrenIn(type, queue.front())) {
            if (parentOf.emplace(child.element, queue.front()).second)
                queue.push_back(child.element);
            if (!type.shapes->of(child.element).holdsText)
                continue;
            std::vector<ElementId> path{child.element};
            for (ElementId at = queue.front(); at != start; at = parentOf[at])
                path.insert(path.begin(), at);
            return path;
        }
    }
    return {};
}

bool wrapsText(ElementId element, const schema::DocumentType& type)
{
    return holdsOnlyElements(element, type) && !pathToText(element, type).empty();
}

/// The value of a `*` is all the text under it, so it may also stand in a descendant.
void addWrappedPaths(Paths& paths, const Emit& step, ElementId start, const schema::DocumentType& type)
{
    for (const schema::Shape::Child& child : childrenIn(type, start)) {
        if (!wrapsText(child.element, type))
            continue;
        paths.areAll = false;
        std::vector<ElementId> path = pathToText(child.element, type);
        path.insert(path.begin(), child.element);
        if (step.children.empty() && !step.value->isToken && path.back() != schema::Schema::anyElement)
            paths.found.push_back({std::move(path), true});
    }
}

/// Rewrites one target pattern.
class PatternReader {
public:
    /// Without a `choice`, a step with several paths is left out.
    PatternReader(const Rule& rule, const schema::DocumentType& type, std::optional<std::size_t> choice)
        : isExact(!asksMoreThanPaths(rule)), m_rule(rule), m_type(type), m_choice(choice),
          m_placed(rule.to.nodes.size())
    {
        m_placed.front() = EmitTree::document;
        pattern.nodes.front().scope = rule.firing;
        for (NodeId id = 1; id < rule.to.nodes.size(); ++id) {
            place(id);
            if (choice)
                keepOrder(id);
        }
    }

    EmitTree pattern;
    bool isExact;
    bool hasNext = false;
    bool isWhole = true;
    bool hasWrappedText = false;

private:
    [[nodiscard]] bool mayBeLeftOut(const Emit& step) const
    {
        return step.condition || (step.value && !step.value->term.variables().empty());
    }

    NodeId hang(Emit node, NodeId parent)
    {
        node.parent = parent;
        node.axis = Axis::Child;
        node.children.clear();
        node.alias.reset();
        return pattern.add(std::move(node));
    }

    void name(Emit& node, ElementId element) const
    {
        const xml::Name& declared = m_type.schema().elements[element].name;
        node.name = {declared.uri, declared.local};
        node.spelling = declared.local;
        node.elements = {element};
    }

    /// The declaration of a placed node, if it has just one.
    [[nodiscard]] std::optional<ElementId> elementOf(NodeId placed) const
    {
        if (placed == EmitTree::document)
            return aboveRoot;
        const std::vector<ElementId>& elements = pattern.nodes[placed].elements;
        return elements.size() == 1 ? std::optional(elements.front()) : std::nullopt;
    }

    void place(NodeId id)
    {
        const Emit& step = m_rule.to.nodes[id];
        const bool isSibling = step.axis > Axis::Descendant;
        if (!m_placed[step.parent] || (isSibling && !m_choice && mayBeLeftOut(m_rule.to.nodes[step.parent])))
            return;
        NodeId parent = isSibling ? pattern.nodes[*m_placed[step.parent]].parent : *m_placed[step.parent];
        const std::optional<ElementId> start = elementOf(parent);
        const bool isDeep = step.axis == Axis::Descendant;
        if (!isDeep && step.name.local) {
            placeNamed(id, parent, start);
            return;
        }
        Paths paths = start ? pathsTo(step, isDeep, *start, m_type) : Paths{{}, false};
        if (start && isValuedStar(step))
            addWrappedPaths(paths, step, *start, m_type);
        const bool isOnly = paths.areAll && paths.found.size() == 1;
        isExact = isExact && isOnly;
        isWhole = isWhole && !paths.found.empty();
        hasNext = hasNext || (m_choice && *m_choice + 1 < paths.found.size());
        if (paths.found.empty() || (!m_choice && !isOnly))
            return;
        auto [path, isWrapped] = paths.found[std::min(m_choice.value_or(0), paths.found.size() - 1)];
        hasWrappedText = hasWrappedText || isWrapped;
        Emit own = step;
        if (step.isAttribute) {
            own.elements = {path.empty() ? *start : path.back()};
        } else {
            name(own, path.back());
            path.pop_back();
        }
        // The way to a node is left out with it.
        std::optional<ir::Expr> condition = step.condition;
        if (step.valueVariable() && step.value->term.mayBeMissing())
            condition = ir::isPresent(step.value->term);
        for (const ElementId element : path) {
            Emit between{{.where = step.where}, step.scope, condition};
            name(between, element);
            between.isUnindented = isWrapped;
            parent = hang(std::move(between), parent);
        }
        m_placed[id] = hang(std::move(own), parent);
    }

    void keepOrder(NodeId id)
    {
        const Emit& step = m_rule.to.nodes[id];
        if (step.axis <= Axis::Descendant || !m_placed[id])
            return;
        pattern.nodes[*m_placed[id]].follows = m_placed[step.parent];
        pattern.nodes[*m_placed[id]].followsDirectly = step.axis == Axis::NextSibling;
    }

    void placeNamed(NodeId id, NodeId parent, std::optional<ElementId> start)
    {
        Emit own = m_rule.to.nodes[id];
        if (start && own.elements.size() > 1 && own.kind == Emit::Kind::Node) {
            const std::vector<schema::Shape::Child> children = childrenIn(m_type, *start);
            std::erase_if(own.elements, [&](ElementId element) {
                return own.isAttribute ? element != *start
                                       : std::ranges::count(children, element, &schema::Shape::Child::element) == 0;
            });
        }
        // What a path of ours has no room for, the chase cannot make.
        isWhole = isWhole && !own.elements.empty();
        if (!own.elements.empty())
            m_placed[id] = hang(std::move(own), parent);
        isExact = isExact && isWhole;
    }

    const Rule& m_rule;
    const schema::DocumentType& m_type;
    std::optional<std::size_t> m_choice;
    std::vector<std::optional<NodeId>> m_placed;
};

const schema::Shape::Child* seatOf(const EmitTree& pattern, NodeId id, const schema::DocumentType& type)
{
    const Emit& node = pattern.nodes[id];
    const std::vector<ElementId>& parents = pattern.nodes[node.parent].elements;
    if (node.isAttribute || node.kind != Emit::Kind::Node || parents.empty() || node.elements.empty())
        return nullptr;
    const schema::Shape& shape = type.shapes->of(parents.front());
    const auto index = shape.childIndex.find(node.elements.front());
    return index == shape.childIndex.end() ? nullptr : &shape.children[index->second];
}

bool identifies(const Emit& node, const schema::DocumentType& type)
{
    using Role = schema::SimpleType::Role;
    return std::ranges::any_of(node.elements, [&](ElementId element) {
        if (!node.isAttribute && node.value && type.schema().typeOf(element).value->role != Role::Plain)
            return true;
        return std::ranges::any_of(type.shapes->of(element).attributes, [&](const schema::Attribute* attribute) {
            return node.isAttribute ? attribute->type->role != Role::Plain &&
                                          node.name.matches(attribute->name.uri, attribute->name.local)
                                    : attribute->type->role == Role::IdRef && attribute->required;
        });
    });
}

} // namespace

std::string_view generalForm(const Rule& rule)
{
    for (const Emit& node : std::span(rule.to.nodes).subspan(1)) {
        if (node.axis != Axis::Child)
            return node.axis == Axis::Descendant ? "//" : node.axis == Axis::NextSibling ? "+" : "~";
        if (!node.name.local)
            return "*";
        if (node.alias && std::ranges::count(rule.to.nodes, node.alias, &Emit::alias) > 1)
            return "as";
    }
    return rule.targetConditions.empty() ? "" : "where";
}

bool asksMoreThanPaths(const Rule& rule)
{
    return !rule.targetConditions.empty() || std::ranges::any_of(rule.to.nodes, [&](const Emit& node) {
        return node.axis > Axis::Descendant ||
               (node.alias && std::ranges::count(rule.to.nodes, node.alias, &Emit::alias) > 1);
    });
}

const Emit* stepThatMayWrapText(const ir::Program& mapping)
{
    const schema::DocumentType& type = *mapping.target;
    const auto hasWrapperAsChild = [&](ElementId parent) {
        return std::ranges::any_of(childrenIn(type, parent),
                                   [&](const schema::Shape::Child& child) { return wrapsText(child.element, type); });
    };
    for (const Rule& rule : mapping.rules) {
        for (const Emit& step : std::span(rule.to.nodes).subspan(1)) {
            const Emit* first = &step;
            while (first->axis > Axis::Descendant)
                first = &rule.to.nodes[first->parent];
            const auto parents =
                first->parent == EmitTree::document ? std::vector{aboveRoot} : rule.to.nodes[first->parent].elements;
            if (isValuedStar(step) && std::ranges::any_of(parents, hasWrapperAsChild))
                return &step;
        }
    }
    return nullptr;
}

Reading readingOf(const ir::Program& mapping, std::size_t choice)
{
    Reading reading{mapping};
    for (std::size_t i = 0; i < mapping.rules.size(); ++i) {
        if (generalForm(mapping.rules[i]).empty())
            continue;
        PatternReader reader(mapping.rules[i], *mapping.target, choice);
        reading.mapping.rules[i].to = std::move(reader.pattern);
        reading.mapping.rules[i].targetConditions.clear();
        reading.hasNext = reading.hasNext || reader.hasNext;
        reading.isWhole = reading.isWhole && reader.isWhole;
        reading.wrapsText = reading.wrapsText || reader.hasWrappedText;
        if (!reader.isExact && !reading.inexactRule)
            reading.inexactRule = i;
    }
    return reading;
}

ir::Program certainPart(const ir::Program& mapping)
{
    ir::Program part = mapping;
    for (Rule& rule : part.rules) {
        if (!generalForm(rule).empty())
            rule.to = PatternReader(rule, *mapping.target, std::nullopt).pattern;
        rule.targetConditions.clear();
    }
    return part;
}

ir::Program withRelaxedTarget(ir::Program mapping)
{
    auto relaxed = std::make_shared<schema::Schema>(mapping.target->schema());
    for (schema::Type& type : relaxed->types) {
        const std::vector<schema::Occurs> occurrences = type.model.occurrences();
        schema::Particle all{.kind = schema::Particle::Kind::All};
        for (schema::SlotId slot = 0; slot < occurrences.size(); ++slot) {
            const schema::Count most = occurrences[slot].max > 1 ? schema::unbounded : occurrences[slot].max;
            all.children.push_back(
                {schema::Particle::Kind::Slot, {std::min<schema::Count>(occurrences[slot].min, 1), most}, slot});
        }
        if (!all.children.empty())
            type.model.root = std::move(all);
    }
    mapping.target->shapes = std::make_shared<const schema::Shapes>(std::move(relaxed));
    return mapping;
}

bool declaresKeysOrDependencies(const schema::Schema& schema)
{
    return std::ranges::any_of(schema.elements, [](const schema::Element& each) {
        return !each.constraints.empty() || !each.dependencies.empty();
    });
}

bool hasSchemaConstraints(const ir::Program& mapping)
{
    return declaresKeysOrDependencies(mapping.target->schema()) ||
           std::ranges::any_of(mapping.rules, [&](const Rule& rule) {
               return std::ranges::any_of(rule.to.nodes,
                                          [&](const Emit& node) { return identifies(node, *mapping.target); });
           });
}

bool hasConstraints(const ir::Program& mapping)
{
    return !mapping.keys.empty() || !mapping.dependencies.empty() || hasIdentities(mapping) ||
           hasSchemaConstraints(mapping);
}

bool hasIdentities(const ir::Program& mapping)
{
    return std::ranges::any_of(mapping.rules, [](const Rule& rule) {
        return std::ranges::any_of(rule.to.nodes, [](const Emit& each) { return each.identity.has_value(); });
    });
}

ir::Program withEqualFiringsSharing(ir::Program mapping)
{
    for (Rule& rule : mapping.rules) {
        ir::Exprs binding;
        for (const ir::VariableId id : rule.from().matched) {
            const ir::Expr& value = rule.variables[id].use;
            binding.push_back(isMissing(value));
            binding.push_back(
                ir::call(*functions::findFunction("coalesce"), {readAs(value.type, value), ir::constant("")}));
        }
        for (NodeId id = 1; id < rule.to.nodes.size(); ++id) {
            const schema::Shape::Child* seat = seatOf(rule.to, id, *mapping.target);
            if (Emit& emit = rule.to.nodes[id];
                seat && seat->occurs.max > 1 && seat->occurs.max != schema::unbounded && !emit.identity) {
                emit.identity = ir::invention(rule.name + ' ' + std::to_string(id), binding);
                emit.room = seat->occurs.max;
            }
        }
    }
    return mapping;
}

const Emit* contestedStep(const ir::Program& mapping)
{
    for (const Rule& rule : mapping.rules) {
        std::vector<bool> isOwn(rule.to.nodes.size());
        std::map<std::pair<NodeId, const schema::Shape::Child*>, schema::Count> asked;
        for (NodeId id = 1; id < rule.to.nodes.size(); ++id) {
            const NodeId parent = rule.to.nodes[id].parent;
            const schema::Shape::Child* seat = seatOf(rule.to, id, *mapping.target);
            const schema::Count most = seat ? seat->occurs.max : 1;
            isOwn[id] = isOwn[parent] || most == schema::unbounded;
            if (most > 1 && most != schema::unbounded && (!isOwn[parent] || ++asked[{parent, seat}] > most))
                return &rule.to.nodes[id];
        }
    }
    return nullptr;
}

bool keysAreHarmless(const ir::Program& mapping)
{
    for (const ir::Constraint& key : mapping.keys) {
        std::set<std::string> fields;
        for (const NodeId field : key.fields)
            fields.insert(key.pattern.pathTo(field));
        const std::string subject = key.pattern.pathTo(key.subject);
        for (const Rule& rule : mapping.rules) {
            // Merging two nodes merges what each has only one of.
            std::vector<bool> isMerged(rule.to.nodes.size());
            for (NodeId id = 1; id < rule.to.nodes.size(); ++id) {
                const Emit& node = rule.to.nodes[id];
                const schema::Shape::Child* seat = seatOf(rule.to, id, *mapping.target);
                const schema::Count most = seat ? seat->occurs.max : 1;
                if (isMerged[node.parent] && seat && (seat->inChoice || (most > 1 && most != schema::unbounded)))
                    return false;
                isMerged[id] = rule.to.pathTo(id) == subject || (isMerged[node.parent] && most == 1);
                if (isMerged[id] && node.value && !fields.contains(rule.to.pathTo(id)))
                    return false;
            }
        }
    }
    return mapping.dependencies.empty() && !hasIdentities(mapping);
}

} // namespace espalier::synthesis
