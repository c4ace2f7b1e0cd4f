#include "storage/constraints/sql_text.h"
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
        inner.holder = *step.products.front().part;
    step.accept(step.site.withFactorAs(content),
                text("there is always one %1, so it needs no row, and its content can take its place", type.title()));
}

Programs nestPrograms(const Grammar& grammar, const Step& step)
{
    const Step::Product& nested = step.products.front();
    const Programs attributes = ilog::movingAttributes(nested.relation + "$attribute");
    const Site& site = step.site;
    const std::string alpha = R"(% The element goes, and its children take its place.
Gone(a) :- Cut(_, a).
Inner(h, f, l) :- Cut(h, a), FLC(a, f, l).
Next(h, x, y) :- Link(h, x, y), not Cut(h, x), not Cut(h, y).
Next(h, x, y) :- Enter(h, x, _), Leave(h, _, y), Inner(h, '#', '#').
Next(h, x, f) :- Enter(h, x, _), Inner(h, f, _), f != '#'.
Next(h, l, y) :- Leave(h, _, y), Inner(h, _, l), l != '#'.
Edge'(h, c, l) :- Cut(h, a), Edge(a, c, l).
Edge'(p, c, l) :- Edge(p, c, l), not Gone(p), not Gone(c).
Type'(e, t) :- Type(e, t), not Gone(e).
)";
    const std::string beta = filled(R"(% The element is invented again, around the children that were its own.
New(*, h) :- Scope(h).
Edge'(h, a, %1) :- New(a, h).
Edge'(a, c, l) :- New(a, h), Cut(h, c), Edge(h, c, l).
Edge'(p, c, l) :- Edge(p, c, l), not Cut(p, c).
Type'(a, %2) :- New(a, _).
Type'(e, t) :- Type(e, t).
FLC'(a, f, l) :- New(a, h), Enter(h, _, f), Leave(h, l, _).
FLC'(a, '#', '#') :- New(a, h), not Cut(h, _).
ILS'(x, y) :- Link(h, x, y), Cut(h, x), Cut(h, y).
Run(h, a, a) :- New(a, h), not Cut(h, _).
Next(h, x, a) :- New(a, h), Enter(h, x, _).
Next(h, a, y) :- New(a, h), Leave(h, _, y).
Next(h, x, y) :- Link(h, x, y), not Cut(h, x), not Cut(h, y), not Gap(h, x, y).
)",
                                    literal(nested.label), literal(nested.type));
    return {alpha + attributes.alpha + ilog::relinking(true) + ilog::reading(grammar, site, site.rule) +
                ilog::cutting(grammar, site, site.rule, 1),
            beta + attributes.beta + ilog::relinking(false) + ilog::reading(grammar, site, step.after) +
                ilog::cutting(grammar, site, step.after, step.after.size() + 1 - site.rule.size()) +
                ilog::splicing(grammar, site, step.after)};
}

} // namespace

const Transformation nest{"Nest", isNestable, attemptNest, nestPrograms};

} // namespace espalier::storage
