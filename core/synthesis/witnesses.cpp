#include "synthesis/witnesses.h"

#include "synthesis/combination.h"

#include <algorithm>

namespace espalier::synthesis {
namespace {

using ir::Rule;

/// A rule that makes what the given one reads. Its columns are the variables that can vary within a source.
Rule mirrored(const ir::Program& mapping, std::size_t index, const SourceKinds& kinds)
{
    const Rule& rule = mapping.rules[index];
    Rule mirror{rule.name, rule.where, rule.variables};
    const auto isPlain = [&](const ir::Expr& term) {
        return term.as<ir::Expr::Constant>() || (term.variable() && !rule.variables[*term.variable()].definition);
    };
    std::set<ir::VariableId> tied;
    for (ir::Expr condition : rule.from().filters) {
        for (ir::Expr& side : condition.operands)
            side = ir::Expr(side.unconverted());
        if (!condition.compares("=") || !std::ranges::all_of(condition.operands, isPlain))
            continue;
        tied.merge(rule.inputsOf(condition));
        mirror.targetConditions.push_back(std::move(condition));
    }
    const std::vector<ir::Step>& steps = rule.from().pattern.nodes;
    mirror.to.nodes.clear();
    for (const ir::Step& step : steps) {
        const auto holdsText = [&](schema::ElementId element) { return mapping.source->shapes->of(element).holdsText; };
        const auto isElement = [&](ir::NodeId child) { return !steps[child].isAttribute; };
        ir::Emit& node = mirror.to.nodes.emplace_back(ir::Emit{step});
        if (node.value &&
            (!isPlain(node.value->term) || (!node.isAttribute && (std::ranges::none_of(node.elements, holdsText) ||
                                                                  std::ranges::any_of(node.children, isElement)))))
            node.value.reset();
    }
    for (const ir::VariableId variable : rule.from().matched) {
        if (kinds.isFlexible(index, variable) && !tied.contains(variable))
            mirror.scopes.front().matched.push_back(variable);
        else
            mirror.variables[variable].kind = ir::Variable::Kind::Null;
    }
    return mirror;
}

/// How often the rules fire, and which variables keep their value from one firing to the next.
struct Recipe {
    std::size_t firings = 1;
    std::optional<std::size_t> onlyRule;
    std::set<std::string> shared;
    bool isAllAlike = false; ///< Whether different variables get one value.
};

std::vector<Recipe> recipesFor(const ir::Program& mirror)
{
    constexpr std::size_t mostOfEach = 8;
    std::set<std::string> variables;
    for (const Rule& rule : mirror.rules) {
        for (const std::string& name : rule.namesOf(rule.from().matched))
            variables.insert('$' + name);
    }
    std::vector<Recipe> recipes{{1}, {.isAllAlike = true}, {2}};
    std::size_t count = 0;
    for (auto variable = variables.begin(); variable != variables.end() && count++ < mostOfEach; ++variable) {
        recipes.push_back({2, {}, {*variable}});
        if (variables.size() > 2) {
            recipes.push_back({2, {}, variables});
            recipes.back().shared.erase(*variable);
        }
    }
    for (std::size_t rule = 0; mirror.rules.size() > 1 && rule < std::min(mirror.rules.size(), mostOfEach); ++rule)
        recipes.push_back({2, rule});
    for (const std::size_t firings : {3U, 4U, 6U, 17U})
        recipes.push_back({firings});
    return recipes;
}

std::optional<std::string> cook(const ir::Program& mirror, const Recipe& recipe, Budget& budget)
{
    Problem problem(mirror);
    std::map<std::pair<std::string, std::size_t>, std::uint32_t> numbers;
    for (std::size_t rule = 0; rule < mirror.rules.size(); ++rule) {
        for (std::size_t firing = 0; firing < recipe.firings && recipe.onlyRule.value_or(rule) == rule; ++firing) {
            std::vector<Value> tuple;
            for (const Column& column : problem.forms[rule].columns()) {
                const std::pair key(recipe.isAllAlike ? "" : column.label,
                                    recipe.shared.contains(column.label) ? 0 : firing);
                tuple.push_back({Value::Form::Invented, numbers.try_emplace(key, numbers.size()).first->second});
            }
            problem.fire(rule, tuple);
        }
    }
    Search search(problem, Method::Branching);
    if (!search.run(budget))
        return std::nullopt;
    StringSink sink;
    combine(problem, search.attempts().back(), sink, nullptr, {});
    // Labels in a source would read like the nulls of a solution.
    std::string document = sink.content();
    for (const std::string_view label : {"\"_N", ">_N", " _N"}) {
        for (std::size_t at = 0; (at = document.find(label, at)) != std::string::npos;)
            document.replace(at + 1, 2, "v");
    }
    return document;
}

} // namespace

std::optional<std::string> findSource(const ir::Program& mapping, const SourceKinds& kinds, Budget& budget,
                                      const std::function<bool(const std::string&)>& accepts)
{
    ir::Program mirror{.target = mapping.source};
    for (std::size_t rule = 0; rule < mapping.rules.size(); ++rule)
        mirror.rules.push_back(mirrored(mapping, rule, kinds));
    std::set<std::string> offered;
    for (const Recipe& recipe : recipesFor(mirror)) {
        std::optional<std::string> document;
        try {
            document = cook(mirror, recipe, budget);
        } catch (const Failure&) {
            // The source schema does not allow what this recipe asks, or not within the budget.
            continue;
        }
        if (document && offered.insert(*document).second && accepts(*document))
            return document;
    }
    return std::nullopt;
}

} // namespace espalier::synthesis
