#include "backend/xquery/kinds/kind_builder.h"

#include <algorithm>

namespace espalier::backend::xq {

using namespace synthesis;
using namespace xquery;

namespace {

Expr ofFiring(const char* key)
{
    return lookup(variable("firing"), string(key));
}

Expr spaced(Expr tokens)
{
    return call("string-join", {call("distinct-values", {std::move(tokens)}), string(" ")});
}

Expr countOf(schema::Count count)
{
    return integer(static_cast<std::int64_t>(count));
}

const std::vector<Parameter> portParameters{
    {"z", "array(*)"}, {"nulls", "xs:integer*"}, {"all", "map(*)*"}, {"users", "map(*)*"}};
constexpr std::size_t mostStandIns = 24;

} // namespace

Expr ordinal(std::size_t index)
{
    return countOf(index + 1);
}

KindBuilder::KindBuilder(const Problem& problem, const Attempt& attempt, std::string name, Script& script,
                         std::size_t& labelSites)
    : m_problem(problem), m_grammar(problem.grammar), m_attempt(attempt), m_name(std::move(name)), m_script(script),
      m_labelSites(labelSites), m_prefixes(prefixesOf(problem))
{
    for (std::size_t demand = 0; demand < attempt.ways.size(); ++demand) {
        for (const Way& way : attempt.ways[demand].ways)
            m_ways.emplace_back(&way, demand);
    }
}

/// Null if any label will do.
schema::SimpleTypePtr KindBuilder::strictTypeOf(const FreshNull& null) const
{
    const schema::SimpleTypePtr type = typeRejecting("_N1", null, m_problem.values);
    return type ? type : typeRejecting("_N123456789012", null, m_problem.values);
}

/// Nil, or the error at a placeholder that is not allowed. Nothing if the null is written as a text.
std::optional<Expr> KindBuilder::insteadOfText(const FreshNull& null, const ValueCell& cell, bool isAlone) const
{
    const NullSite site{m_problem, m_ancestry, cell};
    const bool takesLabel = !strictTypeOf(null);
    if (isAlone && site.isNil(takesLabel))
        return call("local:nil");
    if (takesLabel || site.identifies(null) ||
        isAllowed(m_problem.mapping.allowances, Finding::Kind::Placeholder, site.path()))
        return std::nullopt;
    return call("local:required", {sequence(), string(site.path())});
}

/// None if any label will do. Throws a Failure if neither labels nor placeholders do.
std::vector<std::string> KindBuilder::standIns(const FreshNull& null, std::size_t most) const
{
    const schema::SimpleTypePtr strict = strictTypeOf(null);
    std::vector<std::string> found;
    if (!strict)
        return found;
    constexpr int mostTries = 1000;
    schema::Placeholders source(strict);
    for (int tries = 0; tries < mostTries && found.size() < most; ++tries) {
        if (const auto candidate = source.next(); candidate && !typeRejecting(*candidate, null, m_problem.values))
            found.push_back(*candidate);
    }
    if (found.empty())
        throw undecided(m_problem.where(), text("no placeholder of the type %1 was found", strict->description()),
                        text("give each value of that type in a rule"));
    return found;
}

Expr KindBuilder::placeholders() const
{
    std::vector<std::pair<Expr, Expr>> entries;
    for (std::size_t constant = 0; constant < m_attempt.kind.constants.size(); ++constant) {
        const auto [node, cell] = m_attempt.kind.constants[constant];
        const bool mustDiffer = std::ranges::any_of(m_problem.demands, [](const Demand& demand) {
            return std::ranges::count(demand.goal.conditions, Atom::Form::Differ, &Atom::form) > 0;
        });
        const std::vector<std::string> texts =
            standIns({{m_grammar.sort(node).cells[cell].type}}, mustDiffer ? mostStandIns : 1);
        const Expr all = strings(texts);
        if (!texts.empty())
            entries.emplace_back(ordinal(constant),
                                 mustDiffer ? call("local:unused-first", {all, variable("all.taken")}) : all);
    }
    return map(std::move(entries));
}

Expr KindBuilder::null(const FreshNull& null, const Expr& number)
{
    const std::vector<std::string> texts = standIns(null, null.mustDiffer ? mostStandIns : 1);
    if (texts.empty())
        return call("local:label", {number, ordinal(m_labelSites++)});
    if (!null.mustDiffer)
        return string(texts.front());
    std::vector<std::string> unknown;
    std::ranges::copy_if(texts, std::back_inserter(unknown),
                         [&](const std::string& each) { return !m_problem.values.knows(each); });
    return call("local:unused", {strings(unknown), ordinal(m_variables.size() % mostStandIns),
                                 sequence({variable("all.taken"), members(variable("z"))})});
}

Expr KindBuilder::value(const std::optional<Operand>& operand, const ValueCell& cell, const Scope& scope)
{
    if (!operand && cell.fixed)
        return string(*cell.fixed);
    if (!operand) {
        const std::optional<Expr> other = insteadOfText({{cell.type}}, cell, true);
        return other ? *other : null({{cell.type}}, scope.number);
    }
    switch (operand->form) {
    case Operand::Form::Text: return string(m_problem.values.text(operand->index));
    case Operand::Form::Column: return lookup(ofFiring("values"), ordinal(operand->index));
    case Operand::Form::Constant: {
        const auto [node, index] = m_attempt.kind.constants[operand->index];
        const Expr own = lookup(variable("z"), ordinal(operand->index));
        const std::optional<Expr> other =
            insteadOfText({{m_grammar.sort(node).cells[index].type}}, cell, standsAlone(operand->index, m_attempt));
        return other ? conditional(infix("=", {variable("nulls"), ordinal(operand->index)}), *other, own) : own;
    }
    case Operand::Form::Variable: break;
    }
    const FreshNull& shared = m_ways[*scope.way].first->nulls.at(operand->index);
    if (const std::optional<Expr> other = insteadOfText(shared, cell, false))
        return *other;
    const std::pair key(*scope.way, operand->index);
    if (!m_variables.contains(key))
        m_variables.emplace(key, null(shared, ofFiring("number")));
    return m_variables.at(key);
}

/// A cell that has a condition is written only if that holds.
Expr KindBuilder::element(const Sort& sort, Cells cells, const std::map<std::size_t, Expr>& conditions, Exprs children,
                          const Scope& scope)
{
    Exprs content = scope.isTop ? declarationsOf(m_prefixes.bindings()) : Exprs();
    if (sort.derivedType)
        content.push_back(attribute(m_prefixes.qualified(typeAttribute(), true),
                                    string(m_prefixes.qualified(*sort.derivedType, false))));
    Exprs computed;
    for (std::size_t index = 0; index < sort.cells.size(); ++index) {
        const ValueCell& cell = sort.cells[index];
        const bool isGiven = cells.contains(index);
        if (!isGiven && !cell.isRequired)
            continue;
        Expr own = isGiven ? std::move(cells.at(index)) : value(std::nullopt, cell, scope);
        const std::string name = cell.attribute ? m_prefixes.qualified(*cell.attribute, true) : "";
        if (!conditions.contains(index))
            (cell.attribute ? content : computed)
                .push_back(cell.attribute ? attribute(name, std::move(own)) : std::move(own));
        else
            computed.push_back(conditional(conditions.at(index), cell.attribute
                                                                     ? computedAttribute(string(name), std::move(own))
                                                                     : std::move(own)));
    }
    for (Exprs* more : {&computed, &children})
        std::ranges::move(*more, std::back_inserter(content));
    return xquery::element(m_prefixes.qualified(sort.name, false), std::move(content));
}

/// Takes the events up to the Close that has no Open among them.
Exprs KindBuilder::forest(std::span<const Event>& events, const Scope& scope)
{
    Exprs trees;
    const auto take = [&] { return std::exchange(events, events.subspan(1)).front(); };
    while (!events.empty() && events.front().form != Event::Form::Close) {
        const Event open = take();
        if (open.form == Event::Form::Hole) {
            trees.push_back(scope.hole());
            continue;
        }
        const Sort& sort = *m_ancestry.emplace_back(&m_grammar.sort(open.index));
        std::map<std::size_t, Exprs> given;
        while (events.front().form == Event::Form::Give) {
            const Event give = take();
            given[give.index].push_back(value(give.value, sort.cells[give.index], scope));
        }
        Cells cells;
        for (auto& [index, values] : given)
            cells[index] = values.size() == 1 ? std::move(values.front()) : spaced(sequence(std::move(values)));
        Exprs children = forest(events, {scope.way, scope.number, false, scope.hole});
        take();
        trees.push_back(element(sort, std::move(cells), {}, std::move(children), scope));
        m_ancestry.pop_back();
    }
    return trees;
}

Exprs KindBuilder::written(const Events& events, const Scope& scope)
{
    const Events all = m_grammar.writtenOut(events);
    std::span<const Event> left = all;
    return forest(left, scope);
}

Expr KindBuilder::takers(const std::set<std::size_t>& ways)
{
    Exprs numbers;
    std::ranges::transform(ways, std::back_inserter(numbers), ordinal);
    return variable("all")[infix("=", {lookup(contextItem(), string("way")), sequence(std::move(numbers))})];
}

/// The ways that use a port or a fixed node of the term.
std::set<std::size_t> KindBuilder::waysInto(TermId id) const
{
    const Term& own = m_grammar.term(id);
    std::set<std::size_t> found;
    for (std::size_t way = 0; way < m_ways.size(); ++way) {
        if (own.form == Term::Form::Child ? m_ways[way].first->nodes.contains(own.sort)
                                          : m_ways[way].first->pieces.contains(id))
            found.insert(way);
    }
    for (const TermId member : own.members) {
        if (own.form == Term::Form::Sequence || (own.form == Term::Form::Spare && member == own.members.front()) ||
            (own.form == Term::Form::Port && member != own.members.front()))
            found.merge(waysInto(member));
    }
    return found;
}

Expr KindBuilder::roundsAt(TermId port) const
{
    Exprs sum{integer(0)};
    for (const std::size_t way : waysInto(port))
        sum.push_back(infix("*", {countOf(m_ways[way].first->pieces.at(port).rounds), call("count", {takers({way})})}));
    return infix("+", std::move(sum));
}

Exprs KindBuilder::capacities() const
{
    Exprs conditions;
    for (const auto& [id, port] : m_attempt.kind.ports) {
        if (port.isCounted())
            conditions.push_back(infix("le", {roundsAt(id), countOf(port.rounds.max)}));
    }
    return conditions;
}

Expr KindBuilder::withoutRepeats() const
{
    Exprs counted;
    for (std::size_t way = 0; way < m_ways.size(); ++way) {
        if (usesCountedPort(*m_ways[way].first, m_attempt.kind))
            counted.push_back(ordinal(way));
    }
    return call("local:without-repeats", {variable("all"), sequence(std::move(counted))});
}

Expr KindBuilder::document()
{
    return sequence(term(m_grammar.sort(m_attempt.kind.document).content, true));
}

Exprs KindBuilder::term(TermId id, bool isTop)
{
    const Term& own = m_grammar.term(id);
    const auto least = [&] { return written({{Event::Form::Fill, own.members.back()}}, {{}, integer(0), isTop}); };
    if (own.form == Term::Form::Child)
        return {fixedNode(own.sort, isTop)};
    if (own.form == Term::Form::Filler)
        return least();
    if (own.form == Term::Form::Port) {
        const Port::Form form = m_attempt.kind.ports.at(id).form;
        return form == Port::Form::Forest ? forestPort(id)
                                          : Exprs{form == Port::Form::Tree ? treePort(id) : contextPort(id, isTop)};
    }
    if (own.form == Term::Form::Spare) {
        Exprs otherwise = own.members.size() > 1 ? least() : Exprs();
        const std::set<std::size_t> ways = waysInto(id);
        if (ways.empty())
            return otherwise;
        return {conditional(call("exists", {takers(ways)}), sequence(term(own.members.front(), isTop)),
                            sequence(std::move(otherwise)))};
    }
    Exprs all;
    for (const TermId member : own.members)
        std::ranges::move(term(member, isTop), std::back_inserter(all));
    return all;
}

Expr KindBuilder::fixedNode(SortId id, bool isTop)
{
    const Sort& sort = *m_ancestry.emplace_back(&m_grammar.sort(id));
    const Scope scope{{}, integer(0), isTop};
    std::map<std::size_t, std::set<std::size_t>> givers;
    std::map<std::size_t, Exprs> tokens;
    for (std::size_t way = 0; way < m_ways.size(); ++way) {
        const auto& nodes = m_ways[way].first->nodes;
        for (const Event& event : nodes.contains(id) ? std::span(nodes.at(id)).subspan(1) : std::span<const Event>()) {
            givers[event.index].insert(way);
            if (event.isToken)
                tokens[event.index].push_back(
                    flwor({forEach("firing", takers({way}))}, value(event.value, sort.cells[event.index], {way})));
        }
    }
    Cells cells;
    std::map<std::size_t, Expr> conditions;
    for (const auto& [index, ways] : givers) {
        const ValueCell& cell = sort.cells[index];
        cells[index] =
            value(cell.constant ? std::optional(Operand{Operand::Form::Constant, *cell.constant}) : std::nullopt, cell,
                  scope);
        if (tokens.contains(index))
            cells[index] = flwor({let("tokens", spaced(sequence(tokens[index])))},
                                 conditional(variable("tokens"), variable("tokens"), cells[index]));
        if (!cell.isRequired)
            conditions[index] = call("exists", {takers(ways)});
    }
    Expr node = element(sort, std::move(cells), conditions, term(sort.content, false), scope);
    m_ancestry.pop_back();
    return node;
}

/// What `$firing` puts into a port.
Expr KindBuilder::piece(TermId port, bool isTop, const std::function<Expr()>& hole)
{
    std::optional<Expr> all;
    for (std::size_t way = m_ways.size(); way-- > 0;) {
        const auto [own, demand] = m_ways[way];
        if (!own->pieces.contains(port))
            continue;
        Expr trees = commented("Rule " + m_problem.formOf(demand).rule().name,
                               sequence(written(own->pieces.at(port).events, {way, ofFiring("number"), isTop, hole})));
        all = all ? conditional(infix("eq", {ofFiring("way"), ordinal(way)}), std::move(trees), std::move(*all))
                  : std::move(trees);
    }
    return all.value_or(Expr());
}

Exprs KindBuilder::forestPort(TermId id)
{
    const Port& port = m_attempt.kind.ports.at(id);
    Exprs all;
    if (const std::set<std::size_t> ways = waysInto(id); !ways.empty())
        all.push_back(flwor({forEach("firing", takers(ways))}, piece(id, false)));
    if (port.rounds.min > 0)
        all.push_back(
            flwor({forEach("padding", infix("to", {integer(1), infix("-", {countOf(port.rounds.min), roundsAt(id)})}))},
                  sequence(written(port.blank, {{}, variable("padding")}))));
    return all;
}

Expr KindBuilder::treePort(TermId id)
{
    const Port& port = m_attempt.kind.ports.at(id);
    const std::string name = "local:join-" + m_name + '-' + std::to_string(++m_functions);
    const Expr users = variable("users");
    const auto joining = [&](Expr some) {
        return call(name, {variable("z"), variable("nulls"), variable("all"), std::move(some)});
    };
    bool isFirst = false;
    const auto half = [&] {
        isFirst = !isFirst;
        return joining(call("subsequence", isFirst ? Exprs{users, integer(1), variable("half")}
                                                   : Exprs{users, infix("+", {variable("half"), integer(1)})}));
    };
    Expr body = flwor({let("half", infix("idiv", {call("count", {users}), integer(2)})),
                       let("firing", users[infix("+", {variable("half"), integer(1)})])},
                      conditional(call("empty", {users}), sequence(written(port.blank, {{}, integer(0), true})),
                                  conditional(infix("eq", {variable("half"), integer(0)}), piece(id, true),
                                              sequence(written(port.joint, {{}, ofFiring("number"), true, half})))));
    m_script.define(
        {name, portParameters, "element()?", std::move(body), "Joins the pieces of a tree port, two at a time."});
    return joining(takers(waysInto(id)));
}

/// The pieces stand side by side, with the marks by which local:nested() puts them one inside the other.
Expr KindBuilder::contextPort(TermId id, bool isTop)
{
    const Port& port = m_attempt.kind.ports.at(id);
    const auto mark = [name = "port-" + std::to_string(++m_functions)] { return processingInstruction(name); };
    std::set<std::size_t> ways = waysInto(id);
    std::erase_if(ways, [&](std::size_t way) { return !m_ways[way].first->pieces.contains(id); });

    Exprs links{mark(), piece(id, isTop, mark)};
    // Where the hole of one piece takes the next as it is, the joint is just a hole.
    if (port.joint.size() > 1) {
        const Expr joint = sequence(written(port.joint, {{}, ofFiring("number"), isTop, mark}));
        links.insert(links.begin(), conditional(infix(">", {variable("link"), integer(1)}), sequence({mark(), joint})));
    }
    const Expr users = variable("users");
    Expr pieces = flwor({let("users", takers(ways))},
                        conditional(call("empty", {users}),
                                    sequence({mark(), sequence(written(port.blank, {{}, integer(0), isTop, mark}))}),
                                    flwor({forEach("firing", users, "link")}, sequence(std::move(links)))));
    Ancestry above = std::exchange(m_ancestry, downToHole(m_ancestry, port.blank, m_grammar));
    Expr below = sequence(term(m_grammar.term(id).members.back(), isTop));
    m_ancestry = std::move(above);
    return sequence({std::move(pieces), mark(), std::move(below), mark()});
}

} // namespace espalier::backend::xq
