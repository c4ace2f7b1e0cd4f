#include "base/decimal.h"
#include "base/text_tools.h"
#include "functions/groups.h"
#include "functions/regex_arguments.h"

#include <charconv>

namespace espalier::functions {
namespace {

/// In a lookup's table it stands between a key and its value.
constexpr char keySeparator = '\x1E';

std::vector<std::string_view> membersOf(std::string_view sequence)
{
    return split(sequence, memberSeparator);
}

std::string joinedMembers(std::span<const std::string_view> members, std::string_view separator)
{
    std::string whole;
    for (const std::string_view& member : members)
        whole.append(&member == members.data() ? "" : separator).append(member);
    return whole;
}

OptionalText sequenceOf(std::span<const std::string_view> members)
{
    return members.empty() ? std::nullopt : OptionalText(joinedMembers(members, {&memberSeparator, 1}));
}

OptionalText memberCount(Arguments a)
{
    return std::to_string(std::ranges::count(a[0], memberSeparator) + 1);
}

OptionalText average(Arguments a)
{
    const std::vector<std::string_view> members = membersOf(a[0]);
    const decimal::Numeral total = decimal::sum(members);
    return total ? decimal::divide(*total, std::to_string(members.size())) : std::nullopt;
}

/// The first member that no other goes before, as it was spelt. Nothing if any is no value of the type.
template <Type type, typename GoesBefore>
OptionalText extremeMember(Arguments a)
{
    std::string_view best;
    OptionalText bestKey;
    for (const std::string_view member : membersOf(a[0])) {
        OptionalText key = valueSpaceOf(type).sortKey(member);
        if (!key)
            return std::nullopt;
        if (!bestKey || GoesBefore()(*key, *bestKey)) {
            best = member;
            bestKey = std::move(key);
        }
    }
    return std::string(best);
}

template <typename GoesBefore>
OptionalText extremeNumber(Arguments a)
{
    const OptionalText member = extremeMember<Type::Number, GoesBefore>(a);
    return member ? decimal::canonical(*member) : std::nullopt;
}

OptionalText onlyMember(Arguments a)
{
    return a[0].find(memberSeparator) == std::string_view::npos ? OptionalText(a[0]) : std::nullopt;
}

/// Nothing for any text but the digits of a number that fits.
template <typename Integer>
std::optional<Integer> integerOf(std::string_view digits)
{
    Integer number = 0;
    const auto [end, problem] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
    return problem == std::errc() && end == digits.data() + digits.size() ? std::optional(number) : std::nullopt;
}

OptionalText memberAt(Arguments a)
{
    const std::size_t position = integerOf<std::size_t>(decimal::canonical(a[1]).value_or("")).value_or(0);
    const std::vector<std::string_view> members = membersOf(a[0]);
    return position >= 1 && position <= members.size() ? OptionalText(members[position - 1]) : std::nullopt;
}

OptionalText inDocumentOrder(Arguments a)
{
    std::vector<std::int64_t> nodes;
    for (const std::string_view member : membersOf(a[0])) {
        const std::optional<std::int64_t> node = integerOf<std::int64_t>(member);
        if (!node)
            return std::nullopt;
        nodes.push_back(*node);
    }
    std::ranges::sort(nodes);
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
    std::string sequence;
    for (const std::int64_t node : nodes)
        sequence.append(sequence.empty() ? 0 : 1, memberSeparator).append(std::to_string(node));
    return sequence;
}

OptionalText tokenized(Arguments a)
{
    return sequenceOf(a.size() > 1 ? regexOf(a, 2).split(a[0]) : splitTokens(a[0]));
}

void checkTokenPattern(Constants a)
{
    if (a.size() > 1)
        static_cast<void>(regexOf(a, 2).split(""));
}

OptionalText lookedUp(Arguments a)
{
    const std::string start = memberSeparator + std::string(a[0]) + keySeparator;
    const std::size_t at = a[1].find(start);
    if (at == std::string_view::npos)
        return std::nullopt;
    const std::string_view rest = a[1].substr(at + start.size());
    return std::string(rest.substr(0, rest.find(memberSeparator)));
}

} // namespace

std::string lookupTable(const LookupEntries& entries)
{
    std::string table(1, memberSeparator);
    for (const auto& [key, value] : entries)
        table += key + keySeparator + value + memberSeparator;
    return table;
}

LookupEntries lookupEntries(std::string_view table)
{
    LookupEntries entries;
    for (const std::string_view entry : membersOf(table)) {
        if (const std::size_t at = entry.find(keySeparator); at != std::string_view::npos)
            entries.emplace_back(entry.substr(0, at), entry.substr(at + 1));
    }
    return entries;
}

Group sequenceFunctions()
{
    using enum Type;
    using Yield = Function::Yield;
    const Function::Parameter sequence{.name = "sequence", .isSequence = true};
    const Function::Parameter numbers{.name = "numbers", .type = Number, .isSequence = true};
    const Function::Parameter dates{.name = "dates", .type = Moment, .isSequence = true};
    constexpr std::string_view aNumber = "a number";
    Group group;
    group.named = {
        {.name = "count",
         .parameters = {sequence},
         .result = Number,
         .xpath = "count",
         .implementation = memberCount,
         .ofNothing = "0",
         .summary = text("The number of members."),
         .example = R"x(count(tokenize("a b a")))x",
         .exampleResult = "3"},
        {.name = "exists",
         .parameters = {sequence},
         .result = Boolean,
         .xpath = "exists",
         .implementation = [](Arguments) { return truthText(true); },
         .ofNothing = "false",
         .summary = text("Whether there is any member."),
         .example = R"x(exists(tokenize(" ")))x",
         .exampleResult = "false"},
        {.name = "sum",
         .parameters = {numbers},
         .result = Number,
         .xpath = "local:sum",
         .implementation = [](Arguments a) { return decimal::sum(membersOf(a[0])); },
         .expects = aNumber,
         .ofNothing = "0",
         .summary = text("The sum of the members, or 0 if there are none."),
         .example = R"x(sum(tokenize("0.10 0.20 3")))x",
         .exampleResult = "3.3"},
        {.name = "avg",
         .parameters = {numbers},
         .result = Number,
         .xpath = "local:avg",
         .implementation = average,
         .expects = aNumber,
         .summary = text("The mean of the members."),
         .example = R"x(avg(tokenize("1 2 6")))x",
         .exampleResult = "3"},
        {.name = "min",
         .parameters = {numbers},
         .result = Number,
         .xpath = "local:min",
         .implementation = extremeNumber<std::less<>>,
         .expects = aNumber,
         .summary = text("The least number, or the earliest date."),
         .example = R"x(min(tokenize("10 9.50 12")))x",
         .exampleResult = "9.5"},
        {.name = "max",
         .parameters = {numbers},
         .result = Number,
         .xpath = "local:max",
         .implementation = extremeNumber<std::greater<>>,
         .expects = aNumber,
         .summary = text("The greatest number, or the latest date."),
         .example = R"x(max(tokenize("10 9.50 12")))x",
         .exampleResult = "12"},
        {.name = "string-join",
         .parameters = {sequence, {"separator"}},
         .xpath = "local:string-join",
         .implementation = [](Arguments a) { return OptionalText(joinedMembers(membersOf(a[0]), a[1])); },
         .summary = text("The members as one text, with the separator between them."),
         .example = R"x(string-join(tokenize("a b c"), ", "))x",
         .exampleResult = "a, b, c"},
        {.name = "first",
         .parameters = {sequence},
         .xpath = "head",
         .implementation = [](Arguments a) { return OptionalText(a[0].substr(0, a[0].find(memberSeparator))); },
         .yield = Yield::Member,
         .summary = text("The first member."),
         .example = R"x(first(tokenize("Ada King Lovelace")))x",
         .exampleResult = "Ada"},
        {.name = "last",
         .parameters = {sequence},
         .xpath = "local:last",
         .implementation = [](Arguments a) { return OptionalText(a[0].substr(a[0].rfind(memberSeparator) + 1)); },
         .yield = Yield::Member,
         .summary = text("The last member."),
         .example = R"x(last(tokenize("Ada King Lovelace")))x",
         .exampleResult = "Lovelace"},
        {.name = "tokenize",
         .parameters = {{"text"}, {"pattern?"}, {"flags?"}},
         .xpath = "tokenize",
         .implementation = tokenized,
         .yield = Yield::Members,
         .checkConstants = checkTokenPattern,
         .summary = text("The pieces of the text between white space, or between matches of the regular expression."),
         .example = R"x(string-join(tokenize("a, b,c", ", *"), "+"))x",
         .exampleResult = "a+b+c"},
        // The binder lowers the next three itself, so they have no implementation.
        {.name = "distinct",
         .parameters = {sequence},
         .xpath = "distinct-values",
         .yield = Yield::Members,
         .summary = text("The members without those that equal an earlier one."),
         .example = R"x(count(distinct(tokenize("a b a"))))x",
         .exampleResult = "2"},
        {.name = "position",
         .result = Number,
         .xpath = "position",
         .summary = text("The number of this round of the innermost loop, from 1."),
         .example = "position()",
         .exampleResult = "1"},
        {.name = "local-name",
         .parameters = {{"node", Node}},
         .xpath = "local-name",
         .summary = text("The name of the node, without its prefix."),
         .example = "local-name($book)",
         .exampleResult = "book"},
    };
    // The binder calls these.
    group.internal = {
        {.name = "only",
         .parameters = {sequence},
         .xpath = "local:only",
         .implementation = onlyMember,
         .yield = Yield::Member},
        {.name = "member",
         .parameters = {sequence, {"position", Number}},
         .xpath = "local:member",
         .implementation = memberAt,
         .yield = Yield::Member},
        {.name = "earliest",
         .parameters = {dates},
         .result = Moment,
         .xpath = "local:earliest",
         .implementation = extremeMember<Moment, std::less<>>,
         .expects = "a date"},
        {.name = "latest",
         .parameters = {dates},
         .result = Moment,
         .xpath = "local:latest",
         .implementation = extremeMember<Moment, std::greater<>>,
         .expects = "a date"},
        {.name = "in-document-order",
         .parameters = {sequence},
         .xpath = "local:in-document-order",
         .implementation = inDocumentOrder,
         .yield = Yield::Members},
        {.name = "look-up",
         .parameters = {{"key"}, {"table"}},
         .xpath = "local:look-up",
         .implementation = lookedUp,
         .expects = "a key of the lookup"},
    };
    return group;
}

} // namespace espalier::functions
