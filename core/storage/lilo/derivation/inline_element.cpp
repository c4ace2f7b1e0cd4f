#include "storage/lilo/derivation/transformations.h"

/// Inline_Element(t, a or a?): the child is paired with its parent, and leaves the ordered list.
namespace espalier::storage {
namespace {

bool isOneChild(const Grammar& grammar, const Factor& factor)
{
    return singleChild(grammar, factor.origin, *factor.particle) != nullptr;
}

void attemptInlineElement(Derivation& derivation, Step& step)
{
    if (!derivation.keepsUnambiguous(step))
        return;
    const Factor& factor = step.site.factor();
    const SlotRule& child = *singleChild(derivation.grammar(), factor.origin, *factor.particle);
    const std::string name(nameOf(child.label).local);
    const Text obstacle = derivation.obstacleToInlining(child, factor.holder);
    if (obstacle.empty()) {
        step.products.push_back(derivation.addElement(child, factor.holder, factor.particle->occurs.min == 0));
        return step.accept(step.site.withFactorAs({}), text("there is at most one %1, so it goes into the row of %2",
                                                            name, derivation.table().name));
    }
    step.list = derivation.addList(factor);
    step.accept(
        step.site.withFactorAs({}),
        text("there is at most one %1; but %2, so the pair is kept in the child's own row", name, obstacle.str()));
}

} // namespace

const Transformation inlineElement{"Inline_Element", isOneChild, attemptInlineElement};

} // namespace espalier::storage
