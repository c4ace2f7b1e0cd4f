#include "functions/catalogue.h"

#include "base/text_tools.h"
#include "functions/groups.h"

#include <algorithm>
#include <array>
#include <utility>

namespace espalier::functions {
namespace {

Function logical(std::string_view sign, Function::Evaluation evaluation)
{
    return {.name = sign,
            .parameters = {{"condition…", Type::Boolean}},
            .result = Type::Boolean,
            .xpath = sign,
            .evaluation = evaluation,
            .sign = sign};
}

/// These have no implementation, as each back end spells them out.
Group conditionFunctions()
{
    using Evaluation = Function::Evaluation;
    Group group;
    group.named = {
        {.name = "missing",
         .parameters = {{"value"}},
         .result = Type::Boolean,
         .xpath = "empty",
         .evaluation = Evaluation::Missing,
         .summary = text("Whether a value is missing."),
         .example = R"x(missing(parse-number("n/a", ".")))x",
         .exampleResult = "true"},
        {.name = "coalesce",
         .parameters = {{"value"}, {"fallback…"}},
         .evaluation = Evaluation::Coalesce,
         .summary = text("The first value that is not missing."),
         .example = R"x(coalesce(parse-number("n/a", "."), 0))x",
         .exampleResult = "0"},
        {.name = "if",
         .parameters = {{"condition", Type::Boolean}, {"then"}, {"else"}},
         .evaluation = Evaluation::If,
         .summary = text("One value if the condition holds, and else the other."),
         .example = R"x(if(contains("a@b.org", "@"), "mail", "phone"))x",
         .exampleResult = "mail"},
    };
    group.operators = {logical("and", Evaluation::And), logical("or", Evaluation::Or), logical("not", Evaluation::Not)};
    return group;
}

std::vector<Function> allFunctions()
{
    const std::array groups{conditionFunctions(), textFunctions(),     numberFunctions(),
                            dateFunctions(),      sequenceFunctions(), nameFunctions()};
    std::vector<Function> all;
    for (const auto kind : {&Group::named, &Group::operators, &Group::internal}) {
        for (const Group& group : groups)
            std::ranges::copy(group.*kind, std::back_inserter(all));
    }
    return all;
}

} // namespace

bool Function::takes(std::size_t argumentCount) const
{
    // SQLite passes a function no more than 127.
    constexpr std::size_t mostRepeats = 100;
    const auto required = std::ranges::count_if(
        parameters, [](const Parameter& each) { return !each.name.ends_with('?') && !each.name.ends_with("…"); });
    const bool repeats = !parameters.empty() && parameters.back().name.ends_with("…");
    return std::cmp_greater_equal(argumentCount, required) &&
           argumentCount <= (repeats ? mostRepeats : parameters.size());
}

Type Function::parameterType(std::size_t argument) const
{
    return parameters.empty() ? Type::Untyped : parameters[std::min(argument, parameters.size() - 1)].type;
}

std::string Function::synopsis() const
{
    std::vector<std::string> names;
    for (const Parameter& parameter : parameters)
        names.emplace_back(parameter.name);
    return joined(names, ", ");
}

std::span<const Function> catalogue()
{
    static const std::vector<Function> all = allFunctions();
    return all;
}

std::span<const Function> namedFunctions()
{
    return {catalogue().begin(),
            std::ranges::find_if(catalogue(), [](const Function& each) { return !each.sign.empty(); })};
}

const Function* findFunction(std::string_view name)
{
    const auto found = std::ranges::find(namedFunctions(), name, &Function::name);
    return found != namedFunctions().end() ? &*found : nullptr;
}

const Function* findOperator(std::string_view sign)
{
    const auto found = std::ranges::find(catalogue(), sign, &Function::sign);
    return found != catalogue().end() ? &*found : nullptr;
}

const Function& entry(std::string_view name)
{
    const auto found = std::ranges::find(catalogue(), name, &Function::name);
    if (found == catalogue().end())
        throw std::logic_error("no function " + std::string(name));
    return *found;
}

} // namespace espalier::functions
