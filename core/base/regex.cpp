#include "base/regex.h"

#include "base/handle.h"
#include "base/stated_limits.h"
#include "base/text_tools.h"

#include <array>
#include <map>
#include <span>

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

namespace espalier {
namespace {

[[noreturn]] void badRegex(Text what)
{
    throw Failure(error("bad-regex", {}, std::move(what), text("write it as XPath's matches() and replace() take it")));
}

PCRE2_SPTR units(std::string_view text)
{
    return reinterpret_cast<PCRE2_SPTR>(text.empty() ? "" : text.data());
}

/// The escapes that XPath and PCRE read differently, as the inside of a character class.
std::string_view classOfEscape(char letter)
{
    static const std::map<char, std::string_view> classes{{'i', R"(\p{L}_:)"},
                                                          {'c', R"(\p{L}\p{Nd}\p{Mn}._:\x{B7}\-)"},
                                                          {'s', R"(\x20\t\r\n)"},
                                                          {'w', R"(\p{L}\p{M}\p{N}\p{S})"}};
    const auto found = classes.find(letter);
    return found == classes.end() ? std::string_view() : found->second;
}

/// Rewrites XPath's syntax as PCRE's.
class RegexTranslator {
public:
    RegexTranslator(std::string_view pattern, bool skipSpace) : m_rest(pattern), m_skipSpace(skipSpace) {}

    std::string translate()
    {
        std::string result;
        while (!m_rest.empty()) {
            if (m_rest.starts_with('['))
                result += characterClass(0);
            else if (m_skipSpace && isSpace(m_rest.front()))
                take(1);
            else
                result += atom();
        }
        return result;
    }

private:
    std::string take(std::size_t count)
    {
        std::string taken(m_rest.substr(0, count));
        m_rest.remove_prefix(taken.size());
        return taken;
    }

    std::string atom()
    {
        std::string taken = take(m_rest.starts_with('\\') ? 2 : 1);
        if (taken.size() < 2)
            return taken;
        const char letter = asciiLowered(taken)[1];
        const std::string members(classOfEscape(letter));
        return members.empty() ? taken : (letter == taken[1] ? "[" : "[^") + members + ']';
    }

    /// PCRE has no subtraction, so [a-z-[aeiou]] becomes a look-ahead that bars the vowels.
    std::string characterClass(std::uint64_t depth)
    {
        limits::expressionDepth.enforce(depth, {});
        std::string members = take(1);
        std::string barred;
        while (!m_rest.empty() && !m_rest.starts_with(']')) {
            if (m_rest.starts_with("-[")) {
                take(1);
                barred = characterClass(depth + 1);
            } else if (m_rest.size() > 1 && m_rest[0] == '\\' && !classOfEscape(m_rest[1]).empty()) {
                members += classOfEscape(take(2)[1]);
            } else {
                members += take(m_rest.starts_with('\\') ? 2 : 1);
            }
        }
        members += take(1);
        return barred.empty() ? members : "(?:(?!" + barred + ')' + members + ')';
    }

    std::string_view m_rest;
    bool m_skipSpace;
};

std::uint32_t optionsFor(std::string_view flags)
{
    if (flags.find_first_not_of("smixq") != std::string_view::npos)
        badRegex(text("%1 are not regular expression flags, which are s, m, i, x and q", inQuotes(flags)));
    const auto when = [&](char flag, std::uint32_t option) { return flags.find(flag) != flags.npos ? option : 0U; };
    const std::uint32_t common = PCRE2_UTF | when('i', PCRE2_CASELESS);
    if (when('q', 1) != 0)
        return common | PCRE2_LITERAL;
    return common | PCRE2_UCP | PCRE2_DOLLAR_ENDONLY | when('s', PCRE2_DOTALL) | when('m', PCRE2_MULTILINE);
}

} // namespace

struct Regex::Compiled {
    Handle<pcre2_code, pcre2_code_free> code;
    Handle<pcre2_match_data, pcre2_match_data_free> match;
    Handle<pcre2_match_context, pcre2_match_context_free> context{pcre2_match_context_create(nullptr)};
    bool literal = false;

    /// The start and end of the next match and of each group, or nothing.
    [[nodiscard]] std::span<const PCRE2_SIZE> find(std::string_view subject, std::size_t from) const
    {
        // Checking the encoding once keeps a replacement linear in the subject.
        const int count = pcre2_match(code.get(), units(subject), subject.size(), from,
                                      from > 0 ? PCRE2_NO_UTF_CHECK : 0, match.get(), context.get());
        if (count == PCRE2_ERROR_NOMATCH)
            return {};
        if (count < 0)
            limits::regexSteps.refuse({});
        return {pcre2_get_ovector_pointer(match.get()), std::size_t{2} * pcre2_get_ovector_count(match.get())};
    }
};

Regex::Regex(std::string_view pattern, std::string_view flags) : m_compiled(std::make_unique<Compiled>())
{
    const std::uint32_t options = optionsFor(flags);
    m_compiled->literal = (options & PCRE2_LITERAL) != 0;
    const std::string translated = m_compiled->literal
                                       ? std::string(pattern)
                                       : RegexTranslator(pattern, flags.find('x') != flags.npos).translate();
    int problem = 0;
    PCRE2_SIZE offset = 0;
    m_compiled->code.reset(pcre2_compile(units(translated), translated.size(), options, &problem, &offset, nullptr));
    if (!m_compiled->code) {
        std::array<PCRE2_UCHAR, 200> reason{};
        pcre2_get_error_message(problem, reason.data(), reason.size());
        badRegex(text("%1 is not a regular expression: %2", inQuotes(pattern), reinterpret_cast<char*>(reason.data())));
    }
    m_compiled->match.reset(pcre2_match_data_create_from_pattern(m_compiled->code.get(), nullptr));
    pcre2_set_match_limit(m_compiled->context.get(), limits::regexSteps.most);
}

Regex::Regex(Regex&&) noexcept = default;
Regex& Regex::operator=(Regex&&) noexcept = default;
Regex::~Regex() = default;

bool Regex::foundIn(std::string_view subject) const
{
    return !m_compiled->find(subject, 0).empty();
}

std::vector<std::string_view> Regex::groupsIn(std::string_view subject) const
{
    const std::span<const PCRE2_SIZE> bounds = m_compiled->find(subject, 0);
    std::vector<std::string_view> groups;
    for (std::size_t i = 0; i < bounds.size(); i += 2)
        groups.push_back(bounds[i] == PCRE2_UNSET ? "" : subject.substr(bounds[i], bounds[i + 1] - bounds[i]));
    return groups;
}

std::vector<std::string_view> Regex::split(std::string_view subject) const
{
    const auto refuse = [] {
        badRegex(text("tokenize() cannot use a regular expression that matches the empty string"));
    };
    if (foundIn(""))
        refuse();
    std::vector<std::string_view> pieces;
    std::size_t done = 0;
    for (auto bounds = m_compiled->find(subject, 0); !bounds.empty(); bounds = m_compiled->find(subject, done)) {
        if (bounds[1] <= bounds[0])
            refuse();
        pieces.push_back(subject.substr(done, bounds[0] - done));
        done = bounds[1];
    }
    if (!subject.empty())
        pieces.push_back(subject.substr(done));
    return pieces;
}

namespace {

std::string expandReplacement(std::string_view replacement, std::string_view subject,
                              std::span<const PCRE2_SIZE> groups)
{
    std::string result;
    for (std::size_t i = 0; i < replacement.size(); ++i) {
        const char c = replacement[i];
        const char next = i + 1 < replacement.size() ? replacement[i + 1] : '\0';
        if (c == '\\' && (next == '\\' || next == '$')) {
            result += replacement[++i];
        } else if (c == '$' && isDigit(next)) {
            auto group = static_cast<std::size_t>(replacement[++i] - '0');
            while (i + 1 < replacement.size() && isDigit(replacement[i + 1]) &&
                   group * 10 + static_cast<std::size_t>(replacement[i + 1] - '0') < groups.size() / 2)
                group = group * 10 + static_cast<std::size_t>(replacement[++i] - '0');
            if (group < groups.size() / 2 && groups[2 * group] != PCRE2_UNSET)
                result += subject.substr(groups[2 * group], groups[2 * group + 1] - groups[2 * group]);
        } else if (c == '\\' || c == '$') {
            badRegex(text("the replacement %1 has a $ or \\ that needs a \\ before it", inQuotes(replacement)));
        } else {
            result += c;
        }
    }
    return result;
}

} // namespace

std::string Regex::replaceAll(std::string_view subject, std::string_view replacement) const
{
    const Text matchesNothing = text("replace() cannot use a regular expression that matches the empty string");
    if (foundIn(""))
        badRegex(matchesNothing);
    // A bad replacement is refused even where nothing matches.
    if (!m_compiled->literal)
        expandReplacement(replacement, {}, {});
    std::string result;
    std::size_t done = 0;
    for (auto groups = m_compiled->find(subject, 0); !groups.empty(); groups = m_compiled->find(subject, done)) {
        if (groups[1] <= groups[0])
            badRegex(matchesNothing);
        result += subject.substr(done, groups[0] - done);
        result += m_compiled->literal ? std::string(replacement) : expandReplacement(replacement, subject, groups);
        done = groups[1];
    }
    return result.append(subject.substr(done));
}

} // namespace espalier
