#include "storage/lilo/derivation/transformations.h"

/// Inline_Cdata(a): the column of an inlined element that holds only text gets that text in place of a surrogate.
namespace espalier::storage {
namespace {

void attemptInlineCdata(Derivation& derivation, Step& step)
{
    const PartId element = step.products.front().part;
    derivation.addText(element);
    step.accept(step.site.rule, text("%1 holds only text, so its column can hold that",
                                     nameOf(derivation.table().parts[element].label).local));
}

} // namespace

const Transformation inlineCdata{"Inline_Cdata", nullptr, attemptInlineCdata};

} // namespace espalier::storage
