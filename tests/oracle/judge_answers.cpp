#include "oracle/judge_answers.h"

#include "oracle/other_solution.h"
#include "oracle/selection.h"

#include <algorithm>

namespace espalier::oracle {
namespace {

bool spells(const Names& row, const Query& query, const Binding& binding)
{
    return std::ranges::equal(row, query.selected, [&](const std::string& cell, const std::string& variable) {
        const Datum& own = binding.at(variable);
        return canonical(own.domain, own.value) == canonical(own.domain, Value::constant(cell));
    });
}

std::string rowsText(const std::vector<Names>& rows)
{
    std::string text;
    for (const Names& row : rows)
        text += '(' + joinedBy(row, ", ") + ") ";
    return text + '\n';
}

/// With nulls for what differs between solutions: the text around elements, and attributes that have a default.
Node withUnknowns(Node tree, const Grammar& grammar)
{
    int count = 0;
    forEachNode(tree, [&](Node& node) {
        if (!node.value)
            node.value = Value::null("unknown " + std::to_string(++count));
        if (!node.isElement())
            return;
        for (const AttributeRule& attribute : grammar[node.name].attributes) {
            if (attribute.use == AttributeRule::Use::Default && !node.child(attribute.name))
                node.children.push_back({attribute.name});
        }
    });
    return withDefaults(tree, grammar);
}

/// How the answers differ from the rows of constants that the query finds in what every solution holds, or nothing.
std::string gapIn(const std::vector<Names>& answers, const Query& query, const Node& certain, const Grammar& target)
{
    for (const Binding& binding : bindingsOf(query.target, withUnknowns(certain, target), target)) {
        const auto isConstant = [&](const std::string& variable) { return binding.at(variable).value.isConstant(); };
        const auto count =
            std::ranges::count_if(answers, [&](const Names& row) { return spells(row, query, binding); });
        if (std::ranges::all_of(query.selected, isConstant) && count != 1)
            return count == 0 ? "a certain answer is absent" : "an answer is given in two spellings";
    }
    return {};
}

/// For each group, its value and then those of its items, sorted. All nulls read alike.
using Groups = std::multiset<Names>;

void addGroup(Groups& groups, Names values)
{
    std::sort(values.begin() + 1, values.end());
    groups.insert(std::move(values));
}

Groups groupsFor(const Query& query, const Node& tree, const Grammar& target, std::vector<Domain>& domains)
{
    const auto shown = [&](const Binding& binding, bool isItem) {
        const Datum& datum = binding.at(isItem ? query.selected.back() : query.selected.front());
        domains[isItem ? 1 : 0] = datum.domain;
        return datum.value.isNull() ? "_N" : canonical(datum.domain, datum.value).text;
    };
    Selection outer = query.groups();
    Selection inner = query.target;
    outer.isDistinct = inner.isDistinct = true;
    const std::vector<Binding> items = bindingsOf(inner, tree, target);
    Groups groups;
    for (const Binding& group : bindingsOf(outer, tree, target)) {
        Names values{shown(group, false)};
        for (const Binding& item : items) {
            if (compared(group.at(query.selected.front()), "=", item.at(query.selected.front())).isTrue())
                values.push_back(shown(item, true));
        }
        addGroup(groups, values);
    }
    return groups;
}

Groups groupsIn(const Node& answer, const std::vector<Domain>& domains, const std::set<Value>& constants)
{
    const auto shown = [&](const Node& element, Domain domain) {
        const Value value = element.children.at(0).content();
        return value.text.starts_with("_N") && !constants.contains(value) ? "_N" : canonical(domain, value).text;
    };
    Groups groups;
    for (const Node& group : answer.children) {
        Names values{shown(group, domains[0])};
        for (const Node& item : group.children) {
            if (item.isElement())
                values.push_back(shown(item, domains[1]));
        }
        addGroup(groups, values);
    }
    return groups;
}

} // namespace

Verdict judgeAnswers(const Scenario& scenario, const Expectation& expected, const Ending& ending)
{
    const Query& query = scenario.query.value();
    const Grammar& target = scenario.target;
    bool hasRows = false;
    Dice dice(1);
    for (int attempt = 0; attempt < 12; ++attempt) {
        const std::optional<Node> solution = otherSolution(dice, target, expected.fitting.value(), attempt % 3 != 0);
        if (!solution)
            continue;
        const std::vector<Binding> bindings = bindingsOf(query.target, *solution, target);
        hasRows = hasRows || !bindings.empty();
        for (const Names& row : ending.answers) {
            if (std::ranges::none_of(bindings, [&](const Binding& each) { return spells(row, query, each); }))
                return Verdict::fault("an answer is not certain", rowsText({row}) + "see " + toXml(*solution));
        }
    }
    if (!query.isConjunctive() && !ending.hasNote)
        return Verdict::fault("a note is missing");
    if (query.isConjunctive() &&
        (!ending.hasNote || (expected.doubt.empty() && !leavesAChoice(target, expected.tree)))) {
        if (const std::string gap = gapIn(ending.answers, query, expected.certain, target); !gap.empty())
            return Verdict::fault(gap, rowsText(ending.answers));
    } else if (query.isConjunctive()) {
        return Verdict::notCompared("with an open choice, answers may be absent");
    }
    return hasRows ? Verdict() : Verdict::notCompared("the query has no row in any solution");
}

Verdict judgeTree(const Scenario& scenario, const Expectation& expected, const Ending& ending)
{
    const Grammar& target = scenario.target;
    if (!expected.isAllCertain() || leavesAChoice(target, expected.tree))
        return Verdict::notCompared("whether a tree shows the nulls of nodes that not every solution has");
    std::set<Value> constants;
    forEachNode(expected.tree, [&](const Node& node) {
        constants.insert(node.content());
        constants.insert(node.tokens.begin(), node.tokens.end());
    });
    std::vector<Domain> domains(2);
    const Groups groups = groupsFor(scenario.query.value(), withUnknowns(expected.tree, target), target, domains);
    if (groups != groupsIn(parseXml(ending.solution), domains, constants))
        return Verdict::fault("the tree has other groups", rowsText({groups.begin(), groups.end()}));
    return groups.empty() ? Verdict::notCompared("the tree is empty") : Verdict();
}

} // namespace espalier::oracle
