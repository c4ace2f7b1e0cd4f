#include "query/front/term.h"

#include <algorithm>

namespace espalier::query {

void Term::addColumnsTo(ColumnSet& set) const
{
    if (isColumn())
        set.insert(column);
    for (const Term& operand : operands)
        operand.addColumnsTo(set);
}

ColumnSet Term::columns() const
{
    ColumnSet set;
    addColumnsTo(set);
    return set;
}

ColumnSet Term::neededColumns() const
{
    if (isColumn())
        return {column};
    ColumnSet needed;
    if (kind == Kind::Case || kind == Kind::Coalesce || (kind == Kind::Present && isNegated))
        return needed;
    for (const Term& operand : operands) {
        ColumnSet own = operand.neededColumns();
        if (kind == Kind::Or && &operand != &operands.front())
            std::erase_if(needed, [&](ColumnId each) { return !own.contains(each); });
        else
            needed.merge(own);
    }
    return needed;
}

std::vector<const Term*> Term::aggregates() const
{
    if (kind == Kind::Aggregate)
        return {this};
    std::vector<const Term*> all;
    for (const Term& operand : operands)
        std::ranges::copy(operand.aggregates(), std::back_inserter(all));
    return all;
}

Term factOf(Term::Kind fact, ColumnId column)
{
    const bool isNumber = fact == Term::Kind::Position || fact == Term::Kind::Order;
    const Term::Type type = fact == Term::Kind::Value ? Term::Type::Text
                            : isNumber                ? Term::Type::Number
                                                      : Term::Type::Node;
    return {.kind = fact, .type = type, .column = column};
}

Term comparison(std::string sign, Term a, Term b)
{
    return {Term::Kind::Compare, Term::Type::Condition, std::move(sign), {std::move(a), std::move(b)}};
}

Term asNumber(Term value)
{
    if (value.type == Term::Type::Number)
        return value;
    return {Term::Kind::ToNumber, Term::Type::Number, {}, {std::move(value)}};
}

Term asText(Term value)
{
    if (value.type == Term::Type::Text)
        return value;
    return {Term::Kind::ToText, Term::Type::Text, {}, {std::move(value)}};
}

Term negated(Term condition)
{
    static const std::map<std::string, std::string> opposites{{"=", "<>"}, {"<>", "="}, {"<", ">="},
                                                              {">=", "<"}, {">", "<="}, {"<=", ">"}};
    if (condition.kind == Term::Kind::And || condition.kind == Term::Kind::Or) {
        condition.kind = condition.kind == Term::Kind::And ? Term::Kind::Or : Term::Kind::And;
        for (Term& operand : condition.operands)
            operand = negated(std::move(operand));
    } else if (condition.kind == Term::Kind::Compare) {
        condition.text = opposites.at(condition.text);
    } else {
        condition.isNegated = !condition.isNegated;
    }
    return condition;
}

const std::vector<Function>& functions()
{
    using Type = Term::Type;
    static const std::vector<Function> all{
        {"+", "nn", 2, Type::Number, "espalier_add", "+"},
        {"-", "nn", 2, Type::Number, "espalier_subtract", "-"},
        {"*", "nn", 2, Type::Number, "espalier_multiply", "*"},
        {"/", "nn", 2, Type::Number, "espalier_div", "local:divide"},
        {"%", "nn", 2, Type::Number, "espalier_mod", "local:modulo"},
        {"||", "tt", 2, Type::Text, "||", "concat"},
        {"like", "tt", 2, Type::Condition, "espalier_like", "local:like"},
        {"abs", "n", 1, Type::Number, "espalier_abs", "abs"},
        {"round", "nn", 1, Type::Number, "espalier_round", "round"},
        {"compare", "tt", 2, Type::Number, "espalier_order", "local:compare"},
        {"length", "t", 1, Type::Number, "espalier_string_length", "string-length"},
        {"lower", "t", 1, Type::Text, "espalier_lower_case", "lower-case"},
        {"upper", "t", 1, Type::Text, "espalier_upper_case", "upper-case"},
        {"trim", "t", 1, Type::Text, "espalier_trim", "local:trim"},
        {"normalize-space", "t", 1, Type::Text, "espalier_normalize_space", "normalize-space"},
        {"substring", "tnn", 2, Type::Text, "espalier_substring", "substring"},
        {"substring-before", "tt", 2, Type::Text, "espalier_substring_before", "substring-before"},
        {"substring-after", "tt", 2, Type::Text, "espalier_substring_after", "substring-after"},
        {"replace", "ttt", 3, Type::Text, "espalier_replace", "replace"},
        {"contains", "tt", 2, Type::Condition, "espalier_contains", "contains"},
        {"starts-with", "tt", 2, Type::Condition, "espalier_starts_with", "starts-with"},
        {"ends-with", "tt", 2, Type::Condition, "espalier_ends_with", "ends-with"},
        {"matches", "ttt", 2, Type::Condition, "espalier_matches", "matches"},
    };
    return all;
}

const Function* functionCalled(std::string_view name)
{
    static const std::map<std::string_view, std::string_view> synonyms{{"string-length", "length"},
                                                                       {"lower-case", "lower"},
                                                                       {"upper-case", "upper"},
                                                                       {"substr", "substring"},
                                                                       {"mod", "%"}};
    const auto found =
        std::ranges::find(functions(), synonyms.contains(name) ? synonyms.at(name) : name, &Function::name);
    return found == functions().end() ? nullptr : &*found;
}

} // namespace espalier::query
