#include "synthesis/source_kinds.h"
#include "synthesis/gate.h"
#include "synthesis/type_inclusion.h"

#include <algorithm>

namespace espalier::synthesis {
namespace {

using ir::NodeId;
using ir::Step;
using ir::VariableId;

std::vector<ir::Tree<ir::Node>> sourcePatterns(const ir::Program& mapping)
{
    admitToSourceKinds(mapping);
    std::vector<ir::Tree<ir::Node>> patterns;
    patterns.reserve(mapping.rules.size());
    for (const ir::Rule& rule : mapping.rules)
        patterns.push_back(rule.from().pattern.outline());
    return patterns;
}

std::set<std::size_t> constantsEqualTo(Operand column, const Clause& clause)
{
    std::set<std::size_t> constants;
    for (const Atom& atom : clause) {
        if (atom.right.form == Operand::Form::Constant && implies(clause, {{Atom::Form::Equal, column, atom.right}}))
            constants.insert(atom.right.index);
    }
    return constants;
}

bool isTypedJoin(const Step& step)
{
    const auto* comparison = step.test ? step.test->as<ir::Expr::Comparison>() : nullptr;
    return comparison && comparison->type != ir::Type::Untyped && comparison->type != ir::Type::String;
}

} // namespace

SourceKinds::SourceKinds(const ir::Program& mapping, Budget& budget, Orders orders)
    : m_mapping(mapping), m_grammar(*mapping.source, sourcePatterns(mapping), m_values)
{
    for (std::size_t rule = 0; rule < mapping.rules.size(); ++rule) {
        std::vector<VariableId> required;
        for (const VariableId variable : mapping.rules[rule].from().matched) {
            if (!mapping.rules[rule].variables[variable].use.mayBeMissing())
                required.push_back(variable);
            else
                addProbe(rule, {variable});
        }
        addProbe(rule, std::move(required));
    }
    std::vector<const Goal*> goals;
    std::deque<Matcher> matchers;
    for (const Probe& probe : m_probes) {
        goals.push_back(&probe.goal);
        matchers.emplace_back(m_grammar, probe.goal, Matching::Loose, m_values, budget);
    }
    Cover cover(m_grammar, m_values, goals, 0, budget, orders);
    while (std::optional<Kind> kind = cover.next()) {
        std::vector<std::set<Match>>& byRule = m_matches.emplace_back(mapping.rules.size(), std::set<Match>{Match()});
        for (std::size_t i = 0; i < m_probes.size(); ++i) {
            const Probe& probe = m_probes[i];
            std::set<Match> joined;
            for (const Match& own :
                 matchesOf(probe, waysOf(matchers[i].embed(*kind), probe.goal, m_grammar, m_values, budget))) {
                for (Match all : byRule[probe.rule]) {
                    budget.spendMatching();
                    all.binding.insert(own.binding.begin(), own.binding.end());
                    all.joins.insert(own.joins.begin(), own.joins.end());
                    joined.insert(std::move(all));
                }
            }
            byRule[probe.rule] = std::move(joined);
        }
        m_kinds.push_back(std::move(*kind));
    }
    for (std::size_t rule = 0; rule < mapping.rules.size(); ++rule) {
        std::vector<bool>& columns = m_flexibility.emplace_back();
        const RuleForm form(mapping.rules[rule]);
        for (const Column& column : form.columns())
            columns.push_back(std::ranges::any_of(form.rule().inputsOf(column.term),
                                                  [&](VariableId input) { return isFlexible(rule, input); }));
    }
}

bool SourceKinds::isFlexible(std::size_t rule, VariableId variable) const
{
    return m_flexible.contains({rule, variable});
}

void SourceKinds::addProbe(std::size_t rule, std::vector<VariableId> variables)
{
    const ir::Pattern& from = m_mapping.rules[rule].from().pattern;
    const auto isWanted = [&](NodeId id) {
        return std::ranges::any_of(variables, [&](VariableId each) { return from.nodes[id].valueVariable() == each; });
    };
    // Where several optional steps bind a variable, no one of them is sure to match.
    const bool mayDescend =
        variables.size() == 1 && m_mapping.rules[rule].variables[variables.front()].use.mayBeMissing() &&
        std::ranges::count_if(from.nodes, [&](const Step& node) { return node.valueVariable() == variables[0]; }) == 1;
    const auto isKept = [&](NodeId id) {
        const Step& node = from.nodes[id];
        return node.name.uri != xml::xsiNamespace &&
               (!node.isOptional || (mayDescend && std::ranges::any_of(from.subtree(id), isWanted)));
    };
    const auto operandOf = [&](const ir::Expr& term, Goal&) -> std::optional<Operand> {
        const auto index = static_cast<std::size_t>(std::find(variables.begin(), variables.end(), term.variable()) -
                                                    variables.begin());
        if (index == variables.size())
            return std::nullopt;
        return Operand{Operand::Form::Column, index};
    };
    Goal goal = goalOf(from.outline(), isKept, operandOf);
    for (Goal::Vertex& vertex : goal.vertices) {
        // The text of other elements is not in any one cell, and a typed join lets the spellings differ.
        std::erase_if(vertex.needs, [&](const Goal::Need& need) {
            const Step& step = from.nodes[need.step];
            return std::ranges::count(valueTypes(step, *m_mapping.source), nullptr) > 0 ||
                   (need.value && isTypedJoin(step));
        });
    }
    m_probes.push_back({rule, std::move(variables), std::move(goal)});
}

std::set<SourceKinds::Match> SourceKinds::matchesOf(const Probe& probe, const Ways& ways)
{
    const bool isOptional = probe.variables.size() == 1 &&
                            m_mapping.rules[probe.rule].variables[probe.variables.front()].use.mayBeMissing();
    std::set<Match> matches;
    for (const Clause& clause : ways.potential) {
        Match match;
        for (std::size_t column = 0; column < probe.variables.size(); ++column) {
            const std::set<std::size_t> constants = constantsEqualTo({Operand::Form::Column, column}, clause);
            if (constants.empty()) {
                m_flexible.emplace(probe.rule, probe.variables[column]);
                continue;
            }
            match.binding[probe.variables[column]] = *constants.begin();
            for (auto other = std::next(constants.begin()); other != constants.end() && !isOptional; ++other)
                match.joins.emplace(*constants.begin(), *other);
        }
        matches.insert(std::move(match));
    }
    // An optional variable that this kind has no place for is missing, which asks less than any value.
    if (matches.empty() && isOptional)
        matches.emplace();
    return matches;
}

bool SourceKinds::readsOrder() const
{
    return std::ranges::any_of(
        m_probes, [](const Probe& probe) { return std::ranges::any_of(probe.goal.edges, &Goal::Edge::isOrder); });
}

Potential surePotential(const Problem& problem, std::size_t demand, const Ways& ways, const Kind& kind)
{
    const RuleForm& form = problem.formOf(demand);
    const auto isCheck = [](const Atom& atom) {
        return atom.form == Atom::Form::Fits && atom.left.form == Operand::Form::Column;
    };
    Potential sure;
    for (std::size_t i = 0; i < ways.ways.size(); ++i) {
        Clause clause = ways.potential[i];
        std::erase_if(clause, [&](const Atom& atom) {
            return isCheck(atom) && alwaysFits(form.columns()[atom.left.index].term, form.rule(),
                                               *problem.mapping.source, *problem.values.type(atom.type));
        });
        if (std::ranges::none_of(clause, isCheck) && !usesCountedPort(ways.ways[i], kind))
            sure.push_back(std::move(clause));
    }
    return sure;
}

Tuples sourceConstants(const Tuples& tuples, const std::vector<bool>& isFlexible)
{
    Tuples distinct{tuples.width};
    std::set<std::vector<Value>> seen;
    std::vector<Value> tuple(tuples.width);
    for (std::size_t row = 0; row < tuples.count; ++row) {
        for (std::size_t column = 0; column < tuples.width; ++column)
            tuple[column] = isFlexible[column] ? Value{Value::Form::Any} : tuples[row][column];
        if (seen.insert(tuple).second)
            distinct.add(tuple);
    }
    return distinct;
}

} // namespace espalier::synthesis
