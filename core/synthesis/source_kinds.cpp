#include "synthesis/source_kinds.h"
#include "synthesis/gate.h"

#include <algorithm>

namespace espalier::synthesis {
namespace {

using ir::NodeId;
using ir::Step;
using ir::VariableId;
using schema::SimpleType;

std::vector<ir::Tree<ir::Node>> sourcePatterns(const ir::Program& mapping)
{
    admitToSourceKinds(mapping);
    std::vector<ir::Tree<ir::Node>> patterns;
    patterns.reserve(mapping.rules.size());
    for (const ir::Rule& rule : mapping.rules)
        patterns.push_back(rule.from().pattern.outline());
    return patterns;
}

/// The types that a source step's value can have. A null pointer stands for text that no type describes.
std::vector<const SimpleType*> valueTypes(const Step& node, const schema::DocumentType& source)
{
    std::vector<const SimpleType*> types;
    for (const schema::ElementId element : node.elements) {
        for (const schema::TypeId id : source.shapes->concreteTypes(source.schema().elements[element])) {
            const schema::Type& type = source.schema().types[id];
            if (!node.isAttribute || type.otherAttributes)
                types.push_back(!node.isAttribute && type.content == schema::Content::Text ? type.value.get()
                                                                                           : nullptr);
            for (const schema::Attribute& attribute : type.attributes) {
                if (node.isAttribute && node.name.matches(attribute.name.uri, attribute.name.local))
                    types.push_back(attribute.type.get());
            }
        }
    }
    return types;
}

bool isWithin(const SimpleType& narrow, const SimpleType& wide)
{
    if (&narrow == &wide)
        return true;
    if (!narrow.enumeration.empty())
        return std::ranges::all_of(narrow.enumeration, [&](const std::string& value) { return wide.accepts(value); });
    if (narrow.item || wide.item || !narrow.members.empty() || !wide.members.empty() || !wide.enumeration.empty())
        return false;
    const auto allows = [](const auto& own, const auto& other) { return !other || own == other; };
    return (narrow.builtin == wide.builtin || (wide.builtin == wide.primitive && narrow.primitive == wide.primitive)) &&
           (wide.patterns.empty() ||
            std::ranges::equal(narrow.patterns, wide.patterns, {}, &Regex::pattern, &Regex::pattern)) &&
           allows(narrow.minLength, wide.minLength) && allows(narrow.maxLength, wide.maxLength) &&
           allows(narrow.lower, wide.lower) && allows(narrow.upper, wide.upper) &&
           allows(narrow.totalDigits, wide.totalDigits) && allows(narrow.fractionDigits, wide.fractionDigits);
}

bool alwaysFits(const Column& column, const ir::Rule& rule, const schema::DocumentType& source,
                const SimpleType& wanted)
{
    const std::optional<VariableId> id = column.term.variable();
    if (!id || rule.variables[*id].kind != ir::Variable::Kind::Matched)
        return column.term.as<ir::Expr::Invention>() != nullptr;
    const Step& step = rule.from().pattern.nodes[rule.variables[*id].step];
    return !step.value->isToken && std::ranges::all_of(valueTypes(step, source), [&](const SimpleType* type) {
        return type && isWithin(*type, wanted);
    });
}

} // namespace

SourceKinds::SourceKinds(const ir::Program& mapping, Budget& budget)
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
    Cover cover(m_grammar, m_values, goals, 0, budget);
    while (std::optional<Kind> kind = cover.next()) {
        std::vector<std::set<Binding>>& byRule =
            m_bindings.emplace_back(mapping.rules.size(), std::set<Binding>{Binding()});
        for (std::size_t i = 0; i < m_probes.size(); ++i) {
            const Probe& probe = m_probes[i];
            std::set<Binding> joined;
            for (const Binding& own :
                 bindingsOf(probe, waysOf(matchers[i].embed(*kind), probe.goal, m_grammar, m_values, budget))) {
                for (Binding all : byRule[probe.rule]) {
                    budget.spendMatching();
                    all.insert(own.begin(), own.end());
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
        // The text of other elements is not in any one cell.
        std::erase_if(vertex.needs, [&](const Goal::Need& need) {
            return std::ranges::count(valueTypes(from.nodes[need.step], *m_mapping.source), nullptr) > 0;
        });
    }
    m_probes.push_back({rule, std::move(variables), std::move(goal)});
}

std::set<SourceKinds::Binding> SourceKinds::bindingsOf(const Probe& probe, const Ways& ways)
{
    std::set<Binding> bindings;
    for (const Clause& clause : ways.potential) {
        Binding binding;
        for (std::size_t column = 0; column < probe.variables.size(); ++column) {
            const Operand own{Operand::Form::Column, column};
            const auto source = std::ranges::find_if(clause, [&](const Atom& atom) {
                return atom.right.form == Operand::Form::Constant &&
                       implies(clause, {{Atom::Form::Equal, own, atom.right}});
            });
            if (source == clause.end())
                m_flexible.emplace(probe.rule, probe.variables[column]);
            else
                binding[probe.variables[column]] = source->right.index;
        }
        bindings.insert(std::move(binding));
    }
    // An optional variable that this kind has no place for is missing, which asks less than any value.
    if (bindings.empty() && probe.variables.size() == 1 &&
        m_mapping.rules[probe.rule].variables[probe.variables.front()].use.mayBeMissing())
        bindings.emplace();
    return bindings;
}

bool SourceKinds::proveConsistency(Budget& budget) const
{
    // Equal for columns that have the same value in every source.
    const auto meaningOf = [this](const Column& column, std::size_t rule, const Binding& binding) {
        const bool isCopy = column.term.variable() && binding.contains(*column.term.variable());
        std::string meaning = isCopy ? "" : std::to_string(rule) + column.label;
        for (VariableId input : m_mapping.rules[rule].inputsOf(column.term))
            meaning += binding.contains(input) ? ' ' + std::to_string(binding.at(input)) : " -";
        return meaning;
    };
    for (const std::vector<std::set<Binding>>& byRule : m_bindings) {
        // Each source of the kind is an image of the one whose constants are all unrelated.
        Problem problem(m_mapping);
        std::map<std::string, std::uint32_t> unknowns;
        for (std::size_t rule = 0; rule < byRule.size(); ++rule) {
            const RuleForm& form = problem.forms[rule];
            for (const Binding& binding : byRule[rule]) {
                std::vector<Value> tuple;
                for (const Column& column : form.columns()) {
                    const std::string meaning = meaningOf(column, rule, binding);
                    tuple.push_back(
                        {Value::Form::Unknown, unknowns.try_emplace(meaning, unknowns.size()).first->second});
                }
                problem.fire(rule, tuple);
            }
        }
        for (Demand& demand : problem.demands)
            demand.tuples = sourceConstants(demand.tuples, m_flexibility[demand.rule]);
        problem.firings.clear();

        KindWalk walk(problem, budget);
        for (std::size_t widenings = 0;;) {
            const std::optional<Kind> kind = walk.next();
            if (!kind && (++widenings > 1 || !walk.widen()))
                return false;
            if (!kind)
                continue;
            std::deque<Potential> sure;
            Covering covering{{}, kind->constants.size(), kind->twins};
            for (const Ways& ways : walk.ways(*kind, Matching::Neat))
                covering.parts.push_back({&sure.emplace_back(surePotential(problem, sure.size(), ways, *kind)),
                                          &problem.demands[covering.parts.size()].tuples});
            if (Branches unused; solveByBranching(covering, problem.values, budget, unused))
                break;
        }
    }
    return true;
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
            return isCheck(atom) && alwaysFits(form.columns()[atom.left.index], form.rule(), *problem.mapping.source,
                                               *problem.values.type(atom.type));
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
