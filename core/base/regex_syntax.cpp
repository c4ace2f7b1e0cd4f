#include "base/regex_syntax.h"

#include "base/character_classes.h"
#include "base/stated_limits.h"
#include "base/text_tools.h"

#include <unicode/uset.h>
#include <utility>

namespace espalier::regex {
namespace {

using icu::UnicodeSet;
using Kind = Term::Kind;

Term charactersOf(const UnicodeSet& set)
{
    Term term{Kind::Characters};
    for (std::int32_t i = 0; i < set.getRangeCount(); ++i)
        term.characters.push_back(
            {static_cast<char32_t>(set.getRangeStart(i)), static_cast<char32_t>(set.getRangeEnd(i))});
    return term;
}

Term around(Kind kind, Term part)
{
    Term term{kind};
    term.parts.push_back(std::move(part));
    return term;
}

std::string encoded(std::u32string_view characters)
{
    std::string result;
    for (const char32_t c : characters)
        appendUtf8(result, c);
    return result;
}

class Parser {
public:
    /// A facet has no flags, not even the empty ones.
    Parser(std::string_view pattern, std::optional<std::string_view> flags)
        : m_pattern(decodeUtf8(pattern)), m_isXPath(flags.has_value()), m_flags(flags.value_or(""))
    {
    }

    Term whole()
    {
        if (hasFlag('q')) {
            Term literal;
            for (const char32_t c : m_pattern)
                literal.parts.push_back(charactersOf(range(c, c)));
            return literal;
        }
        Term term = choice(0);
        if (peek() != end)
            refuse(m_at, needsBackslash(')'));
        return term;
    }

private:
    static constexpr char32_t end = 0x110000;

    [[nodiscard]] bool hasFlag(char flag) const { return m_flags.find(flag) != std::string_view::npos; }

    [[noreturn]] void refuse(std::size_t at, Text remedy) const
    {
        throw Failure(error("bad-regex", {},
                            text("%1 is not a regular expression: it goes wrong at character %2, with %3",
                                 inQuotes(encoded(m_pattern)), at + 1, inQuotes(encoded(m_pattern.substr(at)))),
                            std::move(remedy)));
    }

    static Text needsBackslash(char32_t c) { return text("write \\%1 for the character itself", encoded({&c, 1})); }

    void enter(std::uint64_t depth) const
    {
        (m_isXPath ? limits::expressionDepth : limits::schemaDepth).enforce(depth, {});
    }

    char32_t peek()
    {
        const bool skipsSpace = !m_isInClass && hasFlag('x');
        while (skipsSpace && m_at < m_pattern.size() && m_pattern[m_at] <= ' ' &&
               isSpace(static_cast<char>(m_pattern[m_at])))
            ++m_at;
        return m_at < m_pattern.size() ? m_pattern[m_at] : end;
    }

    char32_t next()
    {
        const char32_t c = peek();
        m_at += c == end ? 0 : 1;
        return c;
    }

    bool take(char32_t wanted) { return peek() == wanted && next() == wanted; }
    bool isAtDigit() { return peek() >= '0' && peek() <= '9'; }
    [[nodiscard]] bool isAt(std::u32string_view start) const
    {
        return m_pattern.compare(m_at, start.size(), start) == 0;
    }

    Term choice(std::uint64_t depth)
    {
        enter(depth);
        Term branches{Kind::Choice};
        do {
            Term& branch = branches.parts.emplace_back();
            while (peek() != end && peek() != '|' && peek() != ')')
                branch.parts.push_back(quantified(atom(depth)));
        } while (take('|'));
        return branches.parts.size() == 1 ? std::move(branches.parts.front()) : std::move(branches);
    }

    Term atom(std::uint64_t depth)
    {
        const std::size_t start = m_at;
        const char32_t c = next();
        if (c == '(')
            return group(start, depth);
        if (c == '[')
            return charactersOf(characterClass(start, depth));
        if (c == '.')
            return charactersOf(hasFlag('s') ? UnicodeSet().complement()
                                             : UnicodeSet().add('\n').add('\r').complement());
        if (c == '\\')
            return m_isXPath && isAtDigit() ? backReference(start) : charactersOf(escape(start));
        if (m_isXPath && c == '^')
            return {hasFlag('m') ? Kind::LineStart : Kind::TextStart};
        if (m_isXPath && c == '$')
            return {hasFlag('m') ? Kind::LineEnd : Kind::TextEnd};
        if (std::u32string_view(U"?*+{}]").find(c) != std::u32string_view::npos)
            refuse(start, needsBackslash(c));
        return charactersOf(range(c, c));
    }

    Term group(std::size_t start, std::uint64_t depth)
    {
        const bool captures = m_isXPath && peek() != '?';
        if (take('?') && !(m_isXPath && take(':')))
            refuse(start, text("leave it out: there is no look-ahead, look-behind, named group or option in brackets"));
        const std::size_t number = m_isClosed.size();
        if (captures)
            m_isClosed.push_back(false);
        Term inner = choice(depth + 1);
        if (!take(')'))
            refuse(start, text("close the bracket"));
        if (!captures)
            return inner;
        m_isClosed[number] = true;
        return around(Kind::Capture, std::move(inner));
    }

    Term backReference(std::size_t start)
    {
        std::size_t group = next() - '0';
        while (group > 0 && isAtDigit() && group * 10 + (peek() - '0') <= m_isClosed.size())
            group = group * 10 + (next() - '0');
        if (group == 0 || group > m_isClosed.size() || !m_isClosed[group - 1])
            refuse(start, text("refer to a group that is closed before this place"));
        return {.kind = Kind::BackReference, .group = group, .ignoresCase = hasFlag('i')};
    }

    std::optional<std::uint64_t> number()
    {
        std::optional<std::uint64_t> value;
        // No value is longer, so greater counts are all alike.
        while (isAtDigit())
            value = std::min(value.value_or(0) * 10 + (next() - '0'), limits::valueSize.most + 1);
        return value;
    }

    Term quantified(Term body)
    {
        const std::size_t start = m_at;
        const char32_t sign = peek();
        if (sign != '?' && sign != '*' && sign != '+' && sign != '{')
            return body;
        Term repeat = around(Kind::Repeat, std::move(body));
        repeat.least = next() == '+' ? 1 : 0;
        repeat.most = sign == '?' ? 1 : Term::unbounded;
        if (sign == '{') {
            const std::optional<std::uint64_t> least = number();
            repeat.least = least.value_or(0);
            repeat.most = take(',') ? number().value_or(Term::unbounded) : repeat.least;
            if (!least || !take('}') || repeat.least > repeat.most)
                refuse(start, text("write a count as {2}, {2,} or {2,5}, and \\{ for the character itself"));
            if (repeat.most > limits::valueSize.most)
                repeat.most = Term::unbounded;
        }
        repeat.isReluctant = m_isXPath && take('?');
        return repeat;
    }

    /// The flag i widens characters and ranges, and leaves named classes as they are.
    [[nodiscard]] UnicodeSet range(char32_t first, char32_t last) const
    {
        UnicodeSet set(static_cast<UChar32>(first), static_cast<UChar32>(last));
        return hasFlag('i') ? set.closeOver(USET_CASE_INSENSITIVE).removeAllStrings() : set;
    }

    /// After a backslash: takes an escape that stands for one character.
    std::optional<char32_t> escapedCharacter()
    {
        const char32_t c = peek();
        if (std::u32string_view(U"nrt\\|.?*+(){}-[]^").find(c) == std::u32string_view::npos && !(m_isXPath && c == '$'))
            return std::nullopt;
        next();
        return c == 'n' ? U'\n' : c == 'r' ? U'\r' : c == 't' ? U'\t' : c;
    }

    /// After the backslash at `start`.
    UnicodeSet escape(std::size_t start)
    {
        if (const std::optional<char32_t> c = escapedCharacter())
            return range(*c, *c);
        const char32_t letter = next();
        if (letter != 'p' && letter != 'P') {
            const std::optional<UnicodeSet> set = classOfEscape(letter);
            if (!set)
                refuse(start, text("there is no such escape: write the character itself, or \\\\ for a backslash"));
            return *set;
        }
        std::string name;
        const bool isOpened = take('{');
        while (isOpened && peek() != '}' && peek() != end)
            appendUtf8(name, next());
        std::optional<UnicodeSet> set = classOfProperty(name);
        if (!set || !take('}'))
            refuse(start, text("name a category, as in \\p{Lu}, or a block, as in \\p{IsGreek}"));
        return letter == 'P' ? set->complement() : *set;
    }

    /// After the bracket at `start`.
    UnicodeSet characterClass(std::size_t start, std::uint64_t depth)
    {
        enter(depth);
        const bool wasInClass = std::exchange(m_isInClass, true);
        const bool isNegated = take('^');
        UnicodeSet set;
        do {
            if (peek() == end)
                refuse(start, text("close the bracket"));
            set.addAll(classMember());
        } while (peek() != ']' && !isAt(U"-["));
        if (isNegated)
            set.complement();
        if (take('-')) {
            const std::size_t inner = m_at++;
            set.removeAll(characterClass(inner, depth + 1));
        }
        if (!take(']'))
            refuse(start, text("close the bracket"));
        m_isInClass = wasInClass;
        return set;
    }

    /// A hyphen that cannot make a range is itself, as in XSD 1.1: [\s-_] has three members.
    UnicodeSet classMember()
    {
        const std::size_t start = m_at;
        const std::optional<char32_t> first = classCharacter();
        if (!first)
            return escape(start);
        if (peek() != '-' || isAt(U"-[") || isAt(U"-]") || isAt(U"--[") || m_at + 1 == m_pattern.size())
            return range(*first, *first);
        next();
        if (peek() == '-' || (m_isXPath && m_pattern[start] == '-'))
            refuse(start, needsBackslash('-'));
        const std::optional<char32_t> last = classCharacter();
        if (!last || *last < *first)
            refuse(start, text("let a range go from one character up to another, or write \\- for a hyphen"));
        return range(*first, *last);
    }

    /// Nothing, with only the backslash taken, for an escape of several characters.
    std::optional<char32_t> classCharacter()
    {
        const char32_t c = next();
        if (c == '[' || c == ']')
            refuse(m_at - 1, needsBackslash(c));
        return c == '\\' ? escapedCharacter() : c;
    }

    std::u32string m_pattern;
    bool m_isXPath;
    std::string_view m_flags;
    std::size_t m_at = 0;
    bool m_isInClass = false;
    std::vector<bool> m_isClosed; ///< For each capturing group so far.
};

} // namespace

Term parseXPath(std::string_view pattern, std::string_view flags)
{
    if (flags.find_first_not_of("smixq") != std::string_view::npos) {
        throw Failure(error("bad-regex", {},
                            text("%1 are not regular expression flags, which are s, m, i, x and q", inQuotes(flags)),
                            text("write it as XPath's matches() and replace() take it")));
    }
    return Parser(pattern, flags).whole();
}

Term parseFacet(std::string_view pattern)
{
    return Parser(pattern, std::nullopt).whole();
}

} // namespace espalier::regex
