#include "query/front/member_types.h"

#include "base/text_tools.h"
#include "schema/primitives.h"

#include <algorithm>
#include <array>
#include <set>
#include <utility>

namespace espalier::query {
namespace {

using functions::OptionalText;
using functions::Type;

struct UnionMember {
    std::string_view word;
    std::string_view primitive; ///< Whose literals it takes.
    Type type = Type::String;
    char family = 's'; ///< Starts its keys. Numbers of all kinds compare with each other.
};

/// By their digits.
constexpr std::array unionMembers{UnionMember{},
                                  UnionMember{"list"},
                                  UnionMember{"integer", "decimal", Type::Number, 'a'},
                                  UnionMember{"decimal", "decimal", Type::Number, 'a'},
                                  UnionMember{"double", "double", Type::Double, 'a'},
                                  UnionMember{"date", "date", Type::Moment, 'b'},
                                  UnionMember{"dateTime", "dateTime", Type::Moment, 'b'},
                                  UnionMember{"period", {}, Type::Moment, 'b'},
                                  UnionMember{"time", "time", Type::Time, 'c'},
                                  UnionMember{"duration", "duration", Type::Duration, 'd'},
                                  UnionMember{"boolean", "boolean", Type::Boolean, 'e'},
                                  UnionMember{"hexBinary", "hexBinary", Type::Hex, 'f'},
                                  UnionMember{"base64Binary", "base64Binary", Type::Base64, 'g'},
                                  UnionMember{"string", "string"},
                                  UnionMember{"token", "string", Type::Token}};
constexpr std::int64_t memberBase = 16;

std::int64_t digitOf(std::string_view word)
{
    return std::ranges::find(unionMembers, word, &UnionMember::word) - unionMembers.begin();
}

std::vector<const UnionMember*> membersIn(std::int64_t code)
{
    std::vector<const UnionMember*> members;
    for (; code > 0; code /= memberBase)
        members.push_back(&unionMembers.at(static_cast<std::size_t>(code % memberBase)));
    return members;
}

/// Text with facets takes only some values, so it goes to `last`, where it leaves the others to the members after it.
void addMembers(const schema::SimpleType& type, std::vector<std::string_view>& words,
                std::vector<std::string_view>& last)
{
    if (type.item) {
        words.insert(words.begin(), "list");
        return addMembers(*type.item, words, last);
    }
    for (const schema::SimpleTypePtr& member : type.members)
        addMembers(*member, words, last);
    if (!type.members.empty())
        return;
    if (type.primitive.starts_with('g')) {
        words.emplace_back("period");
    } else if (type.primitive == "decimal" || type.primitive == "float") {
        words.emplace_back(type.primitive == "float" ? "double" : type.builtin == "decimal" ? "decimal" : "integer");
    } else if (type.primitive != "string" && digitOf(type.primitive) < std::ssize(unionMembers)) {
        words.emplace_back(type.primitive);
    } else {
        const bool takesAll = (type.builtin == "string" || type.builtin == "token") && type.enumeration.empty() &&
                              type.patterns.empty() && !type.minLength && !type.maxLength;
        (takesAll ? words : last)
            .emplace_back(type.whitespace == schema::SimpleType::Whitespace::Collapse ? "token" : "string");
    }
}

/// A period goes by its first moment, and one without a year stands in 1972. The digit tells the five forms apart.
OptionalText periodKey(const std::string& literal)
{
    constexpr std::array<std::string_view, 5> forms{"gYear", "gYearMonth", "gMonthDay", "gMonth", "gDay"};
    for (char digit = '1'; const std::string_view form : forms) {
        const schema::Primitive& primitive = schema::primitiveNamed(form);
        if (!primitive.isLiteral(literal)) {
            ++digit;
            continue;
        }
        const std::size_t zone = literal.ends_with('Z') ? 1 : literal.find(':') != std::string::npos ? 6 : 0;
        const std::string own = literal.substr(0, literal.size() - zone);
        const std::string day = form == "gYear"        ? own + "-01-01"
                                : form == "gYearMonth" ? own + "-01"
                                : form == "gDay"       ? "1972-12" + own.substr(2)
                                                       : "1972" + own.substr(1, 6) + (form == "gMonth" ? "-01" : "");
        const OptionalText key = functions::valueSpaceOf(Type::Moment).sortKey(day + literal.substr(own.size()));
        return key ? OptionalText(*key + ' ' + digit) : std::nullopt;
    }
    return std::nullopt;
}

OptionalText keyIn(const UnionMember& member, std::string_view text)
{
    const std::string literal = collapsed(text);
    if (member.primitive == "string")
        return member.type == Type::Token ? literal : std::string(text);
    if (member.word == "period")
        return periodKey(literal);
    if (member.primitive.empty() || !schema::primitiveNamed(member.primitive).isLiteral(literal) ||
        (member.word == "integer" && literal.find('.') != std::string::npos))
        return std::nullopt;
    const functions::ValueSpace& space = functions::valueSpaceOf(member.type);
    // Durations of one length can differ: a year, and so many seconds.
    return member.type == Type::Duration ? *space.sortKey(literal) + ' ' + *space.canonical(literal)
                                         : space.sortKey(literal);
}

std::string keyOfItem(const std::vector<const UnionMember*>& members, std::string_view text)
{
    for (const UnionMember* member : members) {
        if (const OptionalText key = keyIn(*member, text))
            return member->family + *key;
    }
    return 's' + collapsed(text);
}

} // namespace

MemberTypes MemberTypes::of(const schema::SimpleType& type, const schema::Schema& schema)
{
    if (functions::typeOf(type, schema) > Type::Token || !schema.usesNamespaces || schema.isInferred)
        return {};
    std::vector<std::string_view> words;
    std::vector<std::string_view> last;
    addMembers(type, words, last);
    words.insert(words.end(), last.begin(), last.end());
    MemberTypes reading;
    std::set<std::string_view> seen;
    for (std::int64_t weight = 1; const std::string_view word : words) {
        if (seen.insert(word).second)
            reading.code += digitOf(word) * std::exchange(weight, weight * memberBase);
    }
    const auto hasSpellings = [](const UnionMember* member) { return member->type > Type::Token; };
    return std::ranges::any_of(membersIn(reading.code), hasSpellings) ? reading : MemberTypes();
}

MemberTypes MemberTypes::memberFor(Type type) const
{
    const Type sought = type == Type::Double ? Type::Number : type;
    for (const UnionMember* member : membersIn(code)) {
        if (member->word == "period" || (member->type == Type::Double ? Type::Number : member->type) != sought)
            continue;
        return {type == Type::Moment ? digitOf("date") + memberBase * digitOf("dateTime")
                                     : digitOf(type == Type::Number   ? "decimal"
                                               : type == Type::Double ? "double"
                                                                      : member->word)};
    }
    return {};
}

bool MemberTypes::takes(std::string_view text) const
{
    return !keyOfItem(membersIn(code), text).starts_with('s');
}

bool MemberTypes::isPeriod() const
{
    return code == digitOf("period");
}

std::string MemberTypes::keyOf(std::string_view text) const
{
    const std::vector<const UnionMember*> members = membersIn(code);
    if (members.front()->word != "list")
        return keyOfItem(members, text);
    std::vector<std::string> keys;
    for (const std::string_view item : splitTokens(text))
        keys.push_back(keyOfItem(members, item));
    return joined(keys, " ");
}

std::vector<std::string> MemberTypes::words() const
{
    std::vector<std::string> all;
    for (const UnionMember* member : membersIn(code))
        all.emplace_back(member->word);
    return all;
}

} // namespace espalier::query
