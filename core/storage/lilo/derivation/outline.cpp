#include "storage/lilo/derivation/transformations.h"

/// Outline(t, r* or r+): the children that a repeated factor matches become a list of their own.
namespace espalier::storage {
namespace {

bool isRepeated(const Grammar& /*grammar*/, const Factor& factor)
{
    return factor.particle->occurs.max > 1;
}

void attemptOutline(Derivation& derivation, Step& step)
{
    if (!derivation.keepsUnambiguous(step))
        return;
    step.list = derivation.addList(step.site.factor());
    step.accept(step.site.withFactorAs({}), text("%1 repeats, so its elements get rows, each with its position",
                                                 describe(derivation.grammar(), step.site.factor())));
}

} // namespace

const Transformation outline{"Outline", isRepeated, attemptOutline};

} // namespace espalier::storage
