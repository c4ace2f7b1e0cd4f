#include "storage/constraints/sql_text.h"
#include "storage/lilo/derivation/transformations.h"

/// Inline_Cdata(a): the column of an inlined element that holds only text gets that text in place of a surrogate.
namespace espalier::storage {
namespace {

void attemptInlineCdata(Derivation& derivation, Step& step)
{
    const Step::Product& element = step.products.front();
    derivation.addText(element.part.value());
    step.accept(step.site.rule, text("%1 holds only text, so its column can hold that", nameOf(element.label).local));
}

Programs inlineCdataPrograms(const Grammar& /*grammar*/, const Step& step)
{
    const std::string& relation = step.products.front().relation;
    const Programs attributes = ilog::movingAttributes(relation + "$attribute");
    return {filled(R"(% The text takes the place of the element's surrogate.
Cut(h, e) :- %1(h, e).
Gone(e) :- Cut(_, e).
%1'(h, v) :- Cut(h, e), Value(e, v).
Value'(e, v) :- Value(e, v), not Gone(e).
%2)",
                   relation, attributes.alpha),
            filled(R"(% A surrogate is invented for each text.
New(*, h) :- %1(h, _).
%1'(h, e) :- New(e, h).
Value'(e, v) :- New(e, h), %1(h, v).
Value'(e, v) :- Value(e, v).
%2)",
                   relation, attributes.beta)};
}

} // namespace

const Transformation inlineCdata{"Inline_Cdata", nullptr, attemptInlineCdata, inlineCdataPrograms};

} // namespace espalier::storage
