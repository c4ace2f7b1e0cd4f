#include "ir/bind/unchecked_steps.h"

namespace espalier::ir {
namespace {

/// `element` is the step's declaration, or for an attribute that of its owner.
schema::GapPtr gapAt(const Step& step, schema::ElementId element, const schema::Shapes& shapes)
{
    if (!step.isAttribute)
        return shapes.schema().elements[element].gap;
    for (const schema::Attribute* attribute : shapes.of(element).attributes) {
        if (step.name.matches(attribute->name.uri, attribute->name.local))
            return attribute->gap;
    }
    return nullptr;
}

} // namespace

void reportUncheckedSteps(const Pattern& to, const schema::DocumentType& target, Problems& problems)
{
    for (const Step& step : to.nodes) {
        const auto gapOf = [&](schema::ElementId element) { return gapAt(step, element, *target.shapes); };
        if (!step.elements.empty() &&
            std::ranges::all_of(step.elements, [&](auto each) { return gapOf(each) != nullptr; }))
            problems.add(gapOf(step.elements.front())->errorFor(step.spelling, step.where));
    }
}

} // namespace espalier::ir
