#include "base/regex_printer.h"

#include "base/character_classes.h"
#include "base/stated_limits.h"

#include <array>
#include <charconv>

namespace espalier::regex {
namespace {

/// PCRE2 takes no greater one.
constexpr std::uint64_t greatestCount = 65'535;

std::string codeOf(UChar32 character)
{
    std::array<char, 8> digits{};
    return "\\x{" + std::string(digits.data(), std::to_chars(digits.begin(), digits.end(), character, 16).ptr) + '}';
}

/// The inside of a class. Whole categories go by name, as PCRE2 tries ranges one by one.
std::string membersOf(icu::UnicodeSet set)
{
    constexpr std::int32_t fewRanges = 24;
    std::string members;
    if (set.getRangeCount() > fewRanges) {
        for (const Category& category : categories()) {
            if (set.containsAll(category.characters) != 0) {
                members.append("\\p{").append(category.name).append("}");
                set.removeAll(category.characters);
            }
        }
    }
    for (std::int32_t i = 0; i < set.getRangeCount(); ++i) {
        members += codeOf(set.getRangeStart(i));
        if (set.getRangeEnd(i) > set.getRangeStart(i))
            members += '-' + codeOf(set.getRangeEnd(i));
    }
    return members;
}

std::string classOf(const std::vector<Range>& ranges)
{
    constexpr std::size_t shortEnough = 400;
    if (ranges.empty())
        return "[^\\x{0}-\\x{10ffff}]";
    if (ranges.size() == 1 && ranges.front().first == ranges.front().last)
        return codeOf(static_cast<UChar32>(ranges.front().first));
    icu::UnicodeSet set;
    for (const Range& range : ranges)
        set.add(static_cast<UChar32>(range.first), static_cast<UChar32>(range.last));
    const std::string members = membersOf(set);
    const std::string others = members.size() > shortEnough ? membersOf(set.complement()) : members;
    return others.size() < members.size() ? "[^" + others + ']' : '[' + members + ']';
}

std::string countOf(std::uint64_t least, std::uint64_t most)
{
    return '{' + std::to_string(least) + ',' + (most == Term::unbounded ? "" : std::to_string(most)) + '}';
}

/// Any count of one class, in blocks of the greatest that PCRE2 takes, and with one way to match each length.
std::string longRunOf(const std::string& one, std::uint64_t least, std::uint64_t most)
{
    const std::string block = '(' + one + countOf(greatestCount, greatestCount) + ')';
    const std::string required = block + countOf(least / greatestCount, least / greatestCount) + one +
                                 countOf(least % greatestCount, least % greatestCount);
    if (most == Term::unbounded)
        return required + one + '*';
    const std::uint64_t blocks = (most - least) / greatestCount;
    const std::string rest = one + countOf(0, (most - least) % greatestCount);
    if (blocks == 0)
        return required + rest;
    return required + '(' + block + countOf(blocks, blocks) + rest + '|' + block + countOf(0, blocks - 1) + one +
           countOf(0, greatestCount - 1) + ')';
}

/// How many terms there are once each counted group is written out.
std::uint64_t unfoldedSizeOf(const Term& term)
{
    std::uint64_t size = 1;
    for (const Term& part : term.parts)
        size += unfoldedSizeOf(part);
    if (term.kind == Term::Kind::Repeat && term.parts.front().kind != Term::Kind::Characters)
        size *= std::max<std::uint64_t>(term.most == Term::unbounded ? term.least : term.most, 1);
    limits::regexSize.enforce(size, {});
    return size;
}

class Printer {
public:
    std::string print(const Term& term)
    {
        switch (term.kind) {
        case Term::Kind::Characters: return classOf(term.characters);
        case Term::Kind::Sequence: return joinedParts(term, "");
        case Term::Kind::Choice: return '(' + joinedParts(term, "|") + ')';
        case Term::Kind::Repeat: return repeat(term);
        case Term::Kind::Capture: {
            const std::string opening = "(?<g" + std::to_string(++m_captures) + '>';
            return opening + print(term.parts.front()) + ')';
        }
        case Term::Kind::BackReference:
            return (term.ignoresCase ? "(?i:\\g{" : "(\\g{") + std::to_string(term.group) + "})";
        case Term::Kind::TextStart: return "\\A";
        case Term::Kind::TextEnd: return "\\z";
        case Term::Kind::LineStart: return "(?m:^)";
        case Term::Kind::LineEnd: return "(?m:$)";
        }
        return {};
    }

private:
    std::string joinedParts(const Term& term, std::string_view separator)
    {
        std::string result;
        for (const Term& part : term.parts)
            result.append(&part == term.parts.data() ? "" : separator).append(print(part));
        return result;
    }

    std::string repeat(const Term& term)
    {
        const Term& part = term.parts.front();
        const std::string body = print(part);
        const std::string_view greed = term.isReluctant ? "?" : "";
        if (part.kind != Term::Kind::Characters) {
            const bool isBracketed = part.kind == Term::Kind::Choice || part.kind == Term::Kind::Capture;
            return ((isBracketed ? body : '(' + body + ')') + countOf(term.least, term.most)).append(greed);
        }
        if (!term.isReluctant && (term.most == Term::unbounded ? term.least : term.most) > greatestCount)
            return longRunOf(body, term.least, term.most);
        // PCRE2's automaton has a state for each count of x+, and only one for x*.
        if (term.most == Term::unbounded && term.least > 0)
            return (body + countOf(term.least, term.least) + body + '*').append(greed);
        return (body + countOf(term.least, term.most)).append(greed);
    }

    std::size_t m_captures = 0;
};

} // namespace

std::string inPcreSyntax(const Term& term)
{
    unfoldedSizeOf(term);
    return Printer().print(term);
}

} // namespace espalier::regex
