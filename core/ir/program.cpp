#include "ir/program.h"

namespace espalier::ir {

const Expr& Rule::declare(Variable variable)
{
    variable.use.form = Expr::Use{variables.size()};
    variable.use.operands.clear();
    return variables.emplace_back(std::move(variable)).use;
}

std::vector<VariableId> Rule::sourceVariables() const
{
    std::vector<VariableId> all = from().matched;
    std::ranges::copy(from().lets, std::back_inserter(all));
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

} // namespace espalier::ir
