#include "storage/lilo/derivation/transformations.h"

/// Nest(t, a): an `a` that is always there, and holds only elements, gives way to its content.
namespace espalier::storage {
namespace {

bool isNestable(const Grammar& grammar, const Factor& factor)
{
    const SlotRule* child = singleChild(grammar, factor.origin, *factor.particle);
    return child && !child->types.empty() && grammar[child->types.front()].content == schema::Content::Elements;
}

void attemptNest(Derivation& derivation, Step& step)
{
    const Grammar& grammar = derivation.grammar();
    const Factor& factor = step.site.factor();
    const SlotRule& child = *singleChild(grammar, factor.origin, *factor.particle);
    const ElementType& type = grammar[child.types.front()];
    if (factor.particle->occurs.min == 0 || type.isNillable)
        return step.decline(text("%1 or its content can be absent", type.title()));
    if (Text obstacle = derivation.obstacleToInlining(child, factor.holder); !obstacle.empty())
        return step.decline(std::move(obstacle));
    Rule content = factorsOf(child.types.front(), type.definition->model.root, 0);
    if (!derivation.keepsUnambiguous(step, content))
        return;

    step.products.push_back(derivation.addElement(child, factor.holder, false));
    for (Factor& inner : content)
        inner.holder = step.products.front().part;
    step.accept(step.site.withFactorAs(content),
                text("there is always one %1, so it needs no row, and its content can take its place", type.title()));
}

} // namespace

const Transformation nest{"Nest", isNestable, attemptNest};

} // namespace espalier::storage
