#include "query/front/term.h"

#include <algorithm>

namespace espalier::query {
namespace {

bool passesOnNames(const Term& term)
{
    return term.type == Type::QName &&
           (term.kind == Term::Kind::Case || term.kind == Term::Kind::Coalesce || term.picks());
}

Term keyedAs(MemberTypes reading, Term value)
{
    return {.kind = Term::Kind::Key, .type = Type::String, .operands = {std::move(value)}, .keyedAs = reading};
}

/// How the other side of a comparison is read where one has this reading. None if its own type decides.
MemberTypes readingOfOtherSide(MemberTypes reading, const std::string& sign, const Term& other)
{
    if (other.reading || other.type <= Type::Token)
        return other.reading ? other.reading : reading;
    if (reading.isPeriod())
        return other.kind == Term::Kind::Literal && reading.takes(other.text) ? reading : MemberTypes();
    return sign == "=" || sign == "!=" ? reading.memberFor(other.type) : MemberTypes();
}

} // namespace

bool Term::picks() const
{
    return kind == Kind::Aggregate && (text == "min" || text == "max" || text == "first");
}

bool Term::isCanonical() const
{
    if (!functions::valueSpaceOf(type).canonical)
        return true;
    if (kind == Kind::Cell)
        return !isSpelt;
    if (kind != Kind::Case && kind != Kind::Coalesce)
        return picks() || kind == Kind::Subquery ? operands.front().isCanonical() : kind != Kind::Value;
    return std::ranges::all_of(operands, [this](const Term& each) {
        return each.isCondition() || each.kind == Kind::Null || (each.type == type && each.isCanonical());
    });
}

bool Term::hasMarks() const
{
    return isMarked || (passesOnNames(*this) && std::ranges::any_of(operands, &Term::hasMarks));
}

bool Term::mayFail() const
{
    if (kind == Kind::Conversion)
        return functions::mayNotConvert(operands.front().type, type);
    return function && function->isPartial && (operands.back().kind != Kind::Literal || operands.back().text == "0");
}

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

bool Term::testsForRow() const
{
    return kind == Kind::Present && operands[0].kind == Kind::Subquery && operands[0].operands[0].kind == Kind::Literal;
}

bool Term::hasFreeCells(std::set<std::size_t> bound) const
{
    if (kind == Kind::Subquery)
        bound.insert(subquery);
    return kind == Kind::Cell
               ? !bound.contains(subquery)
               : std::ranges::any_of(operands, [&](const Term& each) { return each.hasFreeCells(bound); });
}

Term factOf(Term::Kind fact, ColumnId column)
{
    return {.kind = fact, .type = fact == Term::Kind::Position ? Type::Number : Type::Node, .column = column};
}

Term literal(std::string text, Type type)
{
    return {Term::Kind::Literal, type, std::move(text)};
}

Term readAs(Type type, Term value)
{
    const auto canonical = functions::valueSpaceOf(type).canonical;
    if (!canonical || (value.type == type && value.isCanonical()))
        return value;
    if (value.kind == Term::Kind::Null)
        return {Term::Kind::Null, type};
    if (const auto spelling = value.kind == Term::Kind::Literal ? canonical(value.text) : std::nullopt)
        return literal(*spelling, type);
    if (!value.picks() || !functions::mayNotConvert(value.type, type))
        return {
            Term::Kind::Conversion, type, {}, {type == Type::QName ? withMarks(std::move(value)) : std::move(value)}};
    // To be the least number, it must be the least of numbers.
    value.type = type;
    value.reading = {};
    value.operands.front() = readAs(type, std::move(value.operands.front()));
    return value;
}

Term withMarks(Term value, bool isMarked)
{
    if (value.kind == Term::Kind::Value && value.type == Type::QName)
        value.isMarked = isMarked;
    for (std::size_t i = 0; passesOnNames(value) && i < value.operands.size(); ++i)
        value.operands[i] = withMarks(std::move(value.operands[i]), isMarked);
    return value;
}

Term standInFor(const Term& value)
{
    // Names that have no marks can go only by their spelling.
    const Type type = value.type == Type::QName && !value.hasMarks() ? Type::Token : value.type;
    return {.kind = Term::Kind::Value,
            .type = value.isCanonical() ? Type::Untyped : type,
            .isMarked = value.hasMarks(),
            .reading = value.reading};
}

Term groupingKeyOf(Term value)
{
    if (const MemberTypes reading = value.reading)
        return keyedAs(reading, std::move(value));
    Term key = readAs(value.type, value);
    // NaN is no value to compare, but it is not NULL.
    if (value.type == Type::Double && key != value)
        return {Term::Kind::Coalesce, Type::Untyped, {}, {std::move(key), std::move(value)}};
    return key;
}

Term aggregateOf(std::string function, Term operand)
{
    Term result{Term::Kind::Aggregate, Type::Number, std::move(function), {operand}};
    if (result.picks()) {
        result.type = operand.type;
        result.reading = operand.reading;
    }
    for (const ColumnId column : operand.columns())
        result.operands.push_back(factOf(Term::Kind::Identity, column));
    return result;
}

Term hasRow(std::size_t subquery, Terms conditions)
{
    conditions.insert(conditions.begin(), literal("1"));
    return isPresent(
        {.kind = Term::Kind::Subquery, .type = Type::Number, .operands = std::move(conditions), .subquery = subquery});
}

Type commonTypeOf(const Terms& alternatives)
{
    std::optional<Type> common;
    Terms strings;
    for (const Term& each : alternatives) {
        if (each.kind == Term::Kind::Literal && each.type == Type::Untyped)
            strings.push_back(each);
        else if (!each.isCondition() && each.kind != Term::Kind::Null)
            common = functions::commonType(common.value_or(each.type), each.type);
    }
    const auto isMisfit = [&](const Term& each) { return readAs(*common, each).mayFail(); };
    return !common || std::ranges::any_of(strings, isMisfit) ? Type::Untyped : *common;
}

MemberTypes commonReadingOf(const Terms& alternatives)
{
    std::optional<MemberTypes> common;
    for (const Term& each : alternatives) {
        if (!each.isCondition() && each.kind != Term::Kind::Null && each.kind != Term::Kind::Literal)
            common = common.value_or(each.reading) == each.reading ? each.reading : MemberTypes();
    }
    return common.value_or(MemberTypes());
}

Term comparison(std::string sign, Term a, Term b)
{
    if (const MemberTypes own = a.reading ? a.reading : b.reading) {
        const MemberTypes left = readingOfOtherSide(own, sign, a);
        const MemberTypes right = readingOfOtherSide(own, sign, b);
        if (left && right)
            return {Term::Kind::Compare,
                    Type::String,
                    std::move(sign),
                    {keyedAs(left, std::move(a)), keyedAs(right, std::move(b))}};
    }
    Type type = functions::comparisonType(a.type, b.type);
    // Names have no order, and a text has no namespaces. Both go by spelling.
    const auto isName = [](const Term& side) {
        return withMarks(side).hasMarks() || (side.kind == Term::Kind::Literal && side.type == Type::QName);
    };
    if (type == Type::QName && ((sign != "=" && sign != "!=") || !isName(a) || !isName(b)))
        type = Type::Token;
    return {Term::Kind::Compare, type, std::move(sign), {readAs(type, std::move(a)), readAs(type, std::move(b))}};
}

Term isPresent(Term value)
{
    return {.kind = Term::Kind::Present, .operands = {std::move(value)}};
}

Term anyPresent(const Terms& values)
{
    Terms tests;
    std::ranges::transform(values, std::back_inserter(tests), isPresent);
    return junctionOf(Term::Kind::Or, std::move(tests));
}

Term junctionOf(Term::Kind kind, Terms conditions)
{
    return conditions.size() == 1 ? std::move(conditions.front())
                                  : Term{.kind = kind, .operands = std::move(conditions)};
}

Term negated(Term condition)
{
    static const std::map<std::string, std::string> opposites{{"=", "!="}, {"!=", "="}, {"<", ">="},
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

void addBareColumns(const Term& term, Terms& identities)
{
    if (term.isColumn())
        addOnce(identities, factOf(Term::Kind::Identity, term.column));
    for (std::size_t i = 0; i < term.operands.size() && term.kind != Term::Kind::Aggregate; ++i)
        addBareColumns(term.operands[i], identities);
}

void addOnce(Terms& terms, Term term)
{
    if (std::ranges::find(terms, term) == terms.end())
        terms.push_back(std::move(term));
}

void addConjuncts(Terms& conjuncts, Term condition)
{
    if (condition.kind != Term::Kind::And) {
        conjuncts.push_back(std::move(condition));
        return;
    }
    for (Term& operand : condition.operands)
        addConjuncts(conjuncts, std::move(operand));
}

} // namespace espalier::query
