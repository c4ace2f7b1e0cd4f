#include "storage/constraints/sql_text.h"
#include "storage/lilo/derivation/transformations.h"

namespace espalier::storage::ilog {
namespace {

/// A line of facts, one for each position of these factors.
std::string positionFacts(std::string_view relation, const std::vector<Position>& positions, std::size_t first,
                          std::size_t end)
{
    std::string facts;
    for (std::size_t state = 1; state < positions.size(); ++state) {
        if (positions[state].factor >= first && positions[state].factor < end)
            facts += filled("%1(%2). ", relation, state);
    }
    return facts.empty() ? "" : std::string(trimmed(facts)) + '\n';
}

std::string takingOut(const Grammar& grammar, const Step& step)
{
    return reading(grammar, step.site, step.site.rule) + cutting(grammar, step.site, step.site.rule, 1) + R"(
% Their neighbours close up.
Next(h, x, y) :- Link(h, x, y), not Cut(h, x), not Cut(h, y).
Next(h, x, y) :- Enter(h, x, _), Leave(h, _, y).
Edge'(p, c, l) :- Edge(p, c, l), not Cut(p, c).
)" + relinking(false);
}

std::string puttingBack(const Grammar& grammar, const Step& step, bool hasGone)
{
    return reading(grammar, step.site, step.after) + splicing(grammar, step.site, step.after) +
           "Next(h, x, y) :- Link(h, x, y), not Gap(h, x, y).\n" + relinking(hasGone);
}

} // namespace

std::string reading(const Grammar& grammar, const Site& site, const Rule& rule)
{
    std::string program = filled(R"(
% The children of each %1, between two '#', as the automaton of %2 reads them.
Scope(h) :- %3.
Link(h, '#', f) :- Scope(h), FLC(h, f, _).
Link(h, l, '#') :- Scope(h), FLC(h, _, l).
Link(h, x, y) :- Scope(h), Edge(h, x, _), ILS(x, y).
Symbol(c, s) :- Scope(h), Edge(h, c, s), not Type(c, '#any').
Symbol(c, '*') :- Scope(h), Edge(h, c, _), Type(c, '#any').
At(h, '#', 0) :- Scope(h).
At(h, y, q) :- At(h, x, p), Link(h, x, y), Symbol(y, s), Step(p, s, q).
)",
                                 site.subject, collapsed(describe(grammar, rule)), site.scope);
    const std::vector<Position> positions = positionsOf(grammar, rule);
    for (std::size_t state = 0; state < positions.size(); ++state) {
        std::vector<std::string> facts;
        for (const std::size_t next : positions[state].followers)
            facts.push_back(filled("Step(%1, %2, %3).", state, literal(positions[next].symbol), next));
        program += facts.empty() ? "" : joined(facts, " ") + '\n';
    }
    return program;
}

std::string cutting(const Grammar& grammar, const Site& site, const Rule& rule, std::size_t count)
{
    return "\n% The children that this step is about, and the links into and out of their run.\n" +
           positionFacts("Inside", positionsOf(grammar, rule), site.at, site.at + count) +
           R"(Cut(h, c) :- At(h, c, q), Inside(q).
Enter(h, x, c) :- Link(h, x, c), Cut(h, c), not Cut(h, x).
Leave(h, c, y) :- Link(h, c, y), Cut(h, c), not Cut(h, y).
)";
}

std::string splicing(const Grammar& grammar, const Site& site, const Rule& rule)
{
    return "\n% A run goes in after the children of all earlier factors.\nEarlier(0).\n" +
           positionFacts("Earlier", positionsOf(grammar, rule), 0, site.at) + R"(Early(h, c) :- At(h, c, q), Earlier(q).
Gap(h, x, y) :- Run(h, _, _), Link(h, x, y), Early(h, x), not Early(h, y).
Gap(h, x, '#') :- Run(h, _, _), Link(h, x, '#'), Early(h, x).
Next(h, x, f) :- Gap(h, x, _), Run(h, f, _).
Next(h, l, y) :- Gap(h, _, y), Run(h, _, l).
)";
}

std::string relinking(bool hasGone)
{
    return filled(R"(FLC'(h, f, l) :- Next(h, '#', f), Next(h, l, '#').
FLC'(p, f, l) :- FLC(p, f, l), not Scope(p)%1.
ILS'(x, y) :- Next(_, x, y), x != '#', y != '#'.
ILS'(x, y) :- ILS(x, y), not Symbol(x, _).
)",
                  hasGone ? ", not Gone(p)" : "");
}

Programs movingAttributes(const std::string& relation)
{
    return {filled("%1'(h, n, v) :- Cut(h, e), Attribute(e, n, v).\n"
                   "Attribute'(e, n, v) :- Attribute(e, n, v), not Gone(e).\n",
                   relation),
            filled("Attribute'(e, n, v) :- New(e, h), %1(h, n, v).\n"
                   "Attribute'(e, n, v) :- Attribute(e, n, v).\n",
                   relation)};
}

Programs inlining(const Grammar& grammar, const Step& step)
{
    Programs programs{"% Each child moves from Edge to a relation of its parent.\n",
                      "% Each child comes back from the relation of its parent.\n"};
    for (const Step::Product& child : step.products) {
        const std::string label = literal(child.label);
        programs.alpha += filled("%1'(h, c) :- Cut(h, c), Edge(h, c, %2).\n", child.relation, label);
        programs.beta += filled("Run(h, c, c) :- %1(h, c).\nEdge'(h, c, %2) :- %1(h, c).\n", child.relation, label);
        if (child.part)
            programs.beta += filled("Type'(c, %2) :- %1(_, c).\n", child.relation, literal(child.type));
    }
    if (step.products.front().part) {
        programs.alpha += "Type'(e, t) :- Type(e, t), not Cut(_, e).\n";
        programs.beta += "Type'(e, t) :- Type(e, t).\n";
    }
    programs.alpha += takingOut(grammar, step);
    programs.beta += "Edge'(p, c, l) :- Edge(p, c, l).\n" + puttingBack(grammar, step, false);
    return programs;
}

Programs outlining(const Grammar& grammar, const Step& step)
{
    Programs programs{R"(% The children move under an invented element.
Group(*, h) :- Cut(h, _).
Edge'(g, c, l) :- Group(g, h), Cut(h, c), Edge(h, c, l).
FLC'(g, f, l) :- Group(g, h), Enter(h, _, f), Leave(h, l, _).
ILS'(x, y) :- Link(h, x, y), Cut(h, x), Cut(h, y).
)",
                      "% The children come back from under the invented element.\n"};
    const std::vector<Position> positions = positionsOf(grammar, step.site.rule);
    const bool hasBranches = step.products.size() > 1;
    for (std::size_t state = 1; hasBranches && state < positions.size(); ++state) {
        if (positions[state].factor == step.site.at)
            programs.alpha += filled("Branch(%1, %2).\n", state, positions[state].alternative);
    }
    for (std::size_t number = 0; const Step::Product& group : step.products) {
        programs.alpha += filled("%1'(h, g) :- Group(g, h)%2.\n", group.relation,
                                 hasBranches ? filled(", Enter(h, _, c), At(h, c, q), Branch(q, %1)", number++) : "");
        programs.beta += filled("Group(g, h) :- %1(h, g).\n", group.relation);
    }
    programs.alpha += takingOut(grammar, step);
    programs.beta += R"(Gone(g) :- Group(g, _).
Run(h, f, l) :- Group(g, h), FLC(g, f, l).
Edge'(h, c, l) :- Group(g, h), Edge(g, c, l).
Edge'(p, c, l) :- Edge(p, c, l), not Gone(p).
)" + puttingBack(grammar, step, true);
    return programs;
}

} // namespace espalier::storage::ilog
