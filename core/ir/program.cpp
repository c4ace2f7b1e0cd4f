#include "ir/program.h"

namespace espalier::ir {

std::vector<const Expr*> Scope::expressions() const
{
    std::vector<const Expr*> all;
    for (const Step& step : pattern.nodes) {
        for (const std::optional<Expr>* each : {&step.origin, &step.test}) {
            if (*each)
                all.push_back(&**each);
        }
    }
    if (grouping) {
        for (const Expr& key : grouping->keys)
            all.push_back(&key);
        for (const auto& [variable, value] : grouping->gathered)
            all.push_back(&value);
        if (grouping->start)
            all.push_back(&*grouping->start);
    }
    for (const SortKey& key : order)
        all.push_back(&key.value);
    for (const Expr& filter : filters)
        all.push_back(&filter);
    return all;
}

bool Scope::binds(VariableId variable) const
{
    return position == variable || std::ranges::count(lets, variable) > 0 ||
           std::ranges::count(matched, variable) > 0 ||
           std::ranges::any_of(pattern.nodes, [&](const Step& step) { return step.value && step.slot == variable; }) ||
           (grouping && std::ranges::count(grouping->gathered, variable, &std::pair<VariableId, Expr>::first) > 0);
}

const Expr& Rule::declare(Variable variable)
{
    variable.use.form = Expr::Use{variables.size()};
    variable.use.operands.clear();
    return variables.emplace_back(std::move(variable)).use;
}

std::vector<VariableId> Rule::sourceVariables() const
{
    std::vector<VariableId> all;
    for (const ScopeId stage : stagesOf(firing)) {
        std::ranges::copy(scopes[stage].matched, std::back_inserter(all));
        std::ranges::copy(scopes[stage].lets, std::back_inserter(all));
    }
    std::erase_if(all, [this](VariableId id) { return variables[id].name.empty(); });
    return all;
}

std::vector<std::string> Rule::namesOf(const std::vector<VariableId>& ids) const
{
    std::vector<std::string> names(ids.size());
    std::ranges::transform(ids, names.begin(), [this](VariableId id) { return variables[id].name; });
    return names;
}

std::set<VariableId> Rule::inputsOf(const Expr& expression) const
{
    std::set<VariableId> seen;
    for (std::vector<VariableId> open = expression.variables(); !open.empty();) {
        const VariableId id = open.back();
        open.pop_back();
        if (seen.insert(id).second && variables[id].definition)
            std::ranges::copy(variables[id].definition->variables(), std::back_inserter(open));
    }
    std::erase_if(seen, [this](VariableId id) { return variables[id].definition.has_value(); });
    return seen;
}

const Expr& Rule::gatheredBy(VariableId sequence) const
{
    const Grouping& grouping = scopes[variables[sequence].scope].grouping.value();
    return std::ranges::find(grouping.gathered, sequence, &std::pair<VariableId, Expr>::first)->second;
}

std::vector<ScopeId> Rule::stagesOf(ScopeId last) const
{
    std::vector<ScopeId> stages{last};
    while (const std::optional<ScopeId> input = scopes[stages.front()].input)
        stages.insert(stages.begin(), *input);
    return stages;
}

std::set<ScopeId> Rule::loops() const
{
    std::set<ScopeId> found;
    const auto add = [&](std::optional<ScopeId> scope) {
        while (scope && found.insert(*scope).second)
            scope = scopes[*scope].above();
    };
    add(firing);
    for (const Emit& emit : to.nodes)
        add(emit.scope);
    return found;
}

bool Rule::needsRowsOf(ScopeId scope, const Expr& expression) const
{
    std::set<VariableId> seen;
    for (std::vector open{&expression}; !open.empty();) {
        const Expr& part = *open.back();
        open.pop_back();
        const std::optional<VariableId> id = part.variable();
        if (part.as<Expr::Members>() || (id && id == scopes[scope].position))
            return true;
        if (id && std::ranges::count(scopes[scope].lets, *id) > 0 && seen.insert(*id).second)
            open.push_back(&*variables[*id].definition);
        for (const Expr& operand : part.operands)
            open.push_back(&operand);
    }
    return false;
}

const Emit* Program::foldedCopy() const
{
    for (const Rule& rule : rules) {
        if (const auto copy = std::ranges::find(rule.to.nodes, Emit::Kind::Copy, &Emit::kind);
            copy != rule.to.nodes.end())
            return &*copy;
    }
    return nullptr;
}

} // namespace espalier::ir
