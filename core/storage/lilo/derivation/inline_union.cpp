#include "storage/lilo/derivation/transformations.h"

#include <algorithm>

/// Inline_Union(t, a_1 | … | a_n): a column for each alternative, of which one at most is filled.
namespace espalier::storage {
namespace {

bool isChoiceMadeOnce(const Grammar& /*grammar*/, const Factor& factor)
{
    const schema::Particle& particle = *factor.particle;
    return particle.kind == schema::Particle::Kind::Choice && particle.occurs.max == 1 && !particle.children.empty();
}

void attemptInlineUnion(Derivation& derivation, Step& step)
{
    constexpr std::size_t mostColumnsForOneChoice = 50;
    const Factor& factor = step.site.factor();
    std::vector<const SlotRule*> children;
    Text obstacle;
    for (const schema::Particle& alternative : alternativesOf(factor)) {
        children.push_back(singleChild(derivation.grammar(), factor.origin, alternative));
        if (!children.back())
            return step.decline(
                text("%1 is not a single element", derivation.grammar()[factor.origin].describe(alternative)));
        if (obstacle.empty())
            obstacle = derivation.obstacleToInlining(*children.back(), factor.holder);
    }
    if (!derivation.keepsUnambiguous(step))
        return;
    if (obstacle.empty() && children.size() > mostColumnsForOneChoice)
        obstacle = text("there are %1 alternatives", children.size());

    if (obstacle.empty()) {
        const PartId choice = derivation.addChoice(factor, false);
        for (const SlotRule* child : children)
            step.products.push_back(derivation.addElement(*child, choice, true));
        return step.accept(step.site.withFactorAs({}),
                           text("each alternative is one element, so each gets a column, and a CHECK allows only one"));
    }
    step.list = derivation.addList(factor);
    step.accept(
        step.site.withFactorAs({}),
        text("each alternative is one element; but %1, so the pair is kept in the child's own row", obstacle.str()));
}

} // namespace

const Transformation inlineUnion{"Inline_Union", isChoiceMadeOnce, attemptInlineUnion};

} // namespace espalier::storage
