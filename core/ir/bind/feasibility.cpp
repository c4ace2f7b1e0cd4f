#include "ir/bind/feasibility.h"

#include "base/text_tools.h"
#include "schema/content_fitter.h"

#include <algorithm>

namespace espalier::ir {
namespace {

using schema::ElementId;
using schema::SlotId;

bool isSibling(const Step& node)
{
    return node.axis == Axis::NextSibling || node.axis == Axis::LaterSibling;
}

const std::string* constantOf(const Step& node)
{
    const bool isText = node.value && !node.value->isToken && node.value->term.type == Type::Untyped;
    const auto* constant = isText ? node.value->term.as<Expr::Constant>() : nullptr;
    return constant ? &constant->text : nullptr;
}

Diagnostic impossible(const Step& node, Text what, Text remedy)
{
    return error("impossible-pattern", node.where, std::move(what), std::move(remedy));
}

class Feasibility {
public:
    Feasibility(Pattern& pattern, const schema::DocumentType& type, Side side, Problems& problems)
        : m_pattern(pattern), m_shapes(*type.shapes), m_schema(type.schema()), m_side(side), m_problems(problems)
    {
    }

    void check(NodeId id)
    {
        Step& node = m_pattern.nodes[id];
        std::optional<Diagnostic> firstObstacle;
        std::vector<ElementId> feasible = node.elements;
        std::erase_if(feasible, [&](ElementId element) {
            const std::optional<Diagnostic> obstacle = obstacleIn(node, element);
            firstObstacle = firstObstacle ? firstObstacle : obstacle;
            return obstacle.has_value();
        });
        if (!feasible.empty())
            node.elements = std::move(feasible);
        else if (firstObstacle)
            report(id, *firstObstacle);
    }

    /// A source step that cannot match in an optional part only leaves that part missing.
    void report(NodeId id, Diagnostic obstacle)
    {
        for (; id != Pattern::document && m_side == Side::Source; id = m_pattern.nodes[id].parent)
            obstacle.severity =
                m_pattern.nodes[id].isOptional || m_pattern.nodes[id].isNegated ? Severity::Warning : obstacle.severity;
        m_problems.add(std::move(obstacle));
    }

private:
    using Steps = std::vector<const Step*>;

    /// Whether a match or a firing may do without the step.
    [[nodiscard]] bool isOmissible(const Step& step) const
    {
        return step.isOptional || step.isNegated || step.facet != Step::Facet::None ||
               (m_side == Side::Target && step.value && step.value->term.mayBeMissing());
    }

    [[nodiscard]] std::optional<Diagnostic> obstacleIn(const Step& node, ElementId element) const
    {
        std::optional<Diagnostic> first;
        for (const schema::TypeId id : m_shapes.concreteTypes(m_schema.elements[element])) {
            const schema::Type& type = m_schema.types[id];
            std::optional<Diagnostic> obstacle = valueObstacle(node, type);
            if (!obstacle && !node.isAttribute)
                obstacle = contentObstacle(node, type);
            if (!obstacle)
                return std::nullopt;
            first = first ? first : obstacle;
        }
        return first;
    }

    [[nodiscard]] std::optional<Diagnostic> valueObstacle(const Step& node, const schema::Type& type) const
    {
        const std::string* constant = constantOf(node);
        const bool holdsText =
            node.isAttribute || type.content == schema::Content::Text || type.content == schema::Content::Mixed;
        if (m_side == Side::Target && node.value && node.value->term.type != Type::Node && !holdsText) {
            return impossible(node, text("%1 holds no text, so it cannot be given a value", node.spelling),
                              text("give the value to one of its children or attributes"));
        }
        if (!constant)
            return std::nullopt;
        const schema::SimpleType* simple =
            !node.isAttribute && type.content == schema::Content::Text ? type.value.get() : nullptr;
        for (const schema::Attribute& attribute : type.attributes) {
            if (node.isAttribute && node.name.matches(attribute.name.uri, attribute.name.local))
                simple = attribute.type.get();
        }
        const bool isEmpty = !node.isAttribute && type.content == schema::Content::Empty;
        if (constant->empty() || (!isEmpty && (!simple || simple->accepts(*constant))))
            return std::nullopt;
        Diagnostic rejected =
            impossible(node, text("%1 can never be %2", node.spelling, inQuotes(*constant)),
                       isEmpty ? text("it is always empty") : text("write a valid %1", simple->description()));
        // A rule that never fires does no harm, and one that does is reported with the source's lines.
        rejected.severity = m_side == Side::Target ? Severity::Warning : Severity::Error;
        return rejected;
    }

    /// The steps that must be among the node's children: its items, and what follows them as siblings.
    void collectChildren(const Step& node, bool siblings, Steps& steps) const
    {
        for (const NodeId id : node.children) {
            const Step& child = m_pattern.nodes[id];
            if (isOmissible(child) || child.elements.empty() || child.axis == Axis::Descendant ||
                isSibling(child) != siblings)
                continue;
            steps.push_back(&child);
            collectChildren(child, true, steps);
        }
    }

    /// Where a step has just one slot to go to.
    static std::optional<SlotId> slotOf(const Step& step, const schema::ContentModel& model)
    {
        std::optional<SlotId> found;
        for (SlotId id = 0; id < model.slots.size() && !step.isAttribute; ++id) {
            if (!fits(step, model.slots[id]))
                continue;
            if (found)
                return std::nullopt;
            found = id;
        }
        return found;
    }

    static bool fits(const Step& step, const schema::Slot& slot)
    {
        return slot.wildcard ? !step.name.uri || slot.wildcard->allows(*step.name.uri)
                             : step.name.matches(slot.name.uri, slot.name.local);
    }

    static bool hasRoomFor(const Step& step, const schema::Type& type)
    {
        if (!step.isAttribute)
            return std::ranges::any_of(type.model.slots, [&](const schema::Slot& slot) { return fits(step, slot); });
        return type.otherAttributes || step.name.uri == xml::xsiNamespace ||
               std::ranges::any_of(type.attributes, [&](const schema::Attribute& each) {
                   return step.name.matches(each.name.uri, each.name.local);
               });
    }

    [[nodiscard]] std::optional<Diagnostic> contentObstacle(const Step& node, const schema::Type& type) const
    {
        Steps steps;
        collectChildren(node, false, steps);
        if (steps.empty())
            return std::nullopt;
        const schema::ContentModel& model = type.model;
        const std::vector<schema::Occurs> occurrences = model.occurrences();
        schema::Counts counts(model.slots.size());
        for (const Step* step : steps) {
            if (!hasRoomFor(*step, type))
                return exclusive(node, steps, *step, type);
            const std::optional<SlotId> slot = slotOf(*step, model);
            if (auto obstacle =
                    step->isAttribute || (slot && occurrences[*slot].max == 1) ? twoValues(steps, *step) : std::nullopt)
                return obstacle;
            if (!slot)
                continue;
            const schema::Count wanted =
                step->positions.empty() ? 1 : std::max<schema::Count>(1, std::ranges::max(step->positions));
            if (wanted > occurrences[*slot].max) {
                return impossible(
                    *step, text("%1 holds at most %2 of %3", node.spelling, occurrences[*slot].max, step->spelling),
                    text("use a lower position"));
            }
            if (auto obstacle = orderObstacle(*step, *slot, model))
                return obstacle;
            counts[*slot] = 1;
        }
        const schema::ContentFitter fitter(model, schema::Counts(counts.size(), 1));
        return fitter.complete(counts) ? std::nullopt : std::optional(clash(node, steps, type, fitter));
    }

    [[nodiscard]] std::optional<Diagnostic> twoValues(const Steps& steps, const Step& step) const
    {
        for (const Step* other : steps) {
            if (other == &step || m_side == Side::Target)
                break;
            if (other->spelling == step.spelling && constantOf(*other) && constantOf(step) &&
                other->test->operands.back() != step.test->operands.back()) {
                return impossible(step,
                                  text("the one %1 cannot be both %2 and %3", step.spelling,
                                       inQuotes(*constantOf(*other)), inQuotes(*constantOf(step))),
                                  text("for either of them, bind it to a variable and use \"or\" in a where clause"));
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] std::optional<Diagnostic> orderObstacle(const Step& step, SlotId slot,
                                                          const schema::ContentModel& model) const
    {
        const Step& before = m_pattern.nodes[step.parent];
        const std::optional<SlotId> first = isSibling(step) ? slotOf(before, model) : std::nullopt;
        if (!first || (step.axis == Axis::NextSibling ? model.mayAdjoin(*first, slot) : model.mayPrecede(*first, slot)))
            return std::nullopt;
        return impossible(step,
                          model.mayPrecede(*first, slot)
                              ? text("%1 never comes directly after %2", step.spelling, before.spelling)
                              : text("%1 never comes after %2", step.spelling, before.spelling),
                          text("follow the order %1", model.description()));
    }

    /// Names two steps that exclude each other, or all of them if no two do.
    [[nodiscard]] static Diagnostic clash(const Step& node, const Steps& steps, const schema::Type& type,
                                          const schema::ContentFitter& fitter)
    {
        for (std::size_t second = 1; second < steps.size(); ++second) {
            for (std::size_t first = 0; first < second; ++first) {
                schema::Counts pair(type.model.slots.size());
                for (const Step* step : {steps[first], steps[second]}) {
                    if (const auto slot = slotOf(*step, type.model))
                        pair[*slot] = 1;
                }
                if (!fitter.complete(pair))
                    return exclusive(node, {steps[first]}, *steps[second], type);
            }
        }
        return exclusive(node, steps, *steps.back(), type);
    }

    [[nodiscard]] static Diagnostic exclusive(const Step& node, const Steps& others, const Step& step,
                                              const schema::Type& type)
    {
        std::vector<std::string> names;
        for (const Step* other : others) {
            if (other != &step)
                names.push_back(other->spelling);
        }
        return impossible(
            step, text("no valid %1 holds %2 together with %3", node.spelling, step.spelling, listed(names)),
            text("its content is %1; use a rule for each branch, or mark the steps with ?", type.model.description()));
    }

    Pattern& m_pattern;
    const schema::Shapes& m_shapes;
    const schema::Schema& m_schema;
    Side m_side;
    Problems& m_problems;
};

} // namespace

void checkFeasibility(Pattern& pattern, const schema::DocumentType& type, Side side, Problems& problems)
{
    Feasibility feasibility(pattern, type, side, problems);
    for (NodeId id = 1; id < pattern.nodes.size(); ++id) {
        const Step& node = pattern.nodes[id];
        const bool followsRoot = isSibling(node) && pattern.nodes[node.parent].parent == Pattern::document &&
                                 pattern.nodes[node.parent].axis == Axis::Child;
        if (followsRoot)
            feasibility.report(id,
                               impossible(node, text("the root element has no siblings"), text("use / for a child")));
        else if (!node.isFolded)
            feasibility.check(id);
    }
}

} // namespace espalier::ir
