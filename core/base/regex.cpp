#include "base/regex.h"

#include "base/handle.h"
#include "base/regex_printer.h"
#include "base/stated_limits.h"
#include "base/text_tools.h"

#include <array>
#include <mutex>

// The library for bytes takes no pattern beyond 64 KB of code, which (\w\s?){1,2000} passes.
#define PCRE2_CODE_UNIT_WIDTH 32
#include <pcre2.h>

namespace espalier {
namespace {

using Code = Handle<pcre2_code, pcre2_code_free>;
using MatchData = Handle<pcre2_match_data, pcre2_match_data_free>;
using MatchContext = Handle<pcre2_match_context, pcre2_match_context_free>;

[[noreturn]] void badRegex(Text what)
{
    throw Failure(error("bad-regex", {}, std::move(what), text("write it as XPath's matches() and replace() take it")));
}

PCRE2_SPTR units(const std::u32string& text)
{
    return reinterpret_cast<PCRE2_SPTR>(text.c_str());
}

Code compile(std::string_view source, std::uint32_t options)
{
    const Handle<pcre2_compile_context, pcre2_compile_context_free> context(pcre2_compile_context_create(nullptr));
    pcre2_set_newline(context.get(), PCRE2_NEWLINE_LF);
    pcre2_set_parens_nest_limit(context.get(), 2 * limits::schemaDepth.most);
    // A block of surrogates is a class like any other, which no text matches.
    pcre2_set_compile_extra_options(context.get(), PCRE2_EXTRA_ALLOW_SURROGATE_ESCAPES);
    options |= PCRE2_UTF | PCRE2_NO_AUTO_CAPTURE | PCRE2_MATCH_UNSET_BACKREF;
    int problem = 0;
    PCRE2_SIZE offset = 0;
    Code code(pcre2_compile(units(decodeUtf8(source)), source.size(), options, &problem, &offset, context.get()));
    // The printer writes no mistakes, so only the size can be wrong.
    if (!code)
        limits::regexSize.refuse({});
    return code;
}

MatchContext allowing(std::uint32_t steps)
{
    constexpr std::uint32_t mostKibibytes = 1U << 20U;
    MatchContext context(pcre2_match_context_create(nullptr));
    pcre2_set_match_limit(context.get(), steps);
    pcre2_set_heap_limit(context.get(), mostKibibytes);
    return context;
}

/// Finds the matches in a text one after the other, by backtracking.
class Search {
public:
    Search(const pcre2_code* code, std::string_view subject)
        : m_code(code), m_subject(subject), m_characters(decodeUtf8(subject)),
          m_match(pcre2_match_data_create_from_pattern(code, nullptr))
    {
    }

    /// The next match and then each of its groups, or nothing.
    std::vector<std::string_view> next()
    {
        static const MatchContext context = allowing(limits::regexSteps.most);
        // The machine code has a small stack, and counts steps in another way.
        const int count = pcre2_match(m_code, units(m_characters), m_characters.size(), m_done,
                                      PCRE2_NO_UTF_CHECK | PCRE2_NO_JIT, m_match.get(), context.get());
        if (count == PCRE2_ERROR_NOMATCH)
            return {};
        if (count < 0)
            limits::regexSteps.refuse({});
        const PCRE2_SIZE* bounds = pcre2_get_ovector_pointer(m_match.get());
        std::vector<std::string_view> groups(pcre2_get_ovector_count(m_match.get()));
        for (std::size_t i = 0; i < groups.size(); ++i) {
            if (bounds[2 * i] != PCRE2_UNSET) {
                const std::size_t start = offsetOf(bounds[2 * i]);
                groups[i] = m_subject.substr(start, offsetOf(bounds[2 * i + 1]) - start);
            }
        }
        const std::size_t start = offsetOf(bounds[0]);
        m_skipped = m_subject.substr(m_doneBytes, start - m_doneBytes);
        m_doneBytes = start + groups.front().size();
        m_done = bounds[1];
        return groups;
    }

    /// What stands between the last match and the one before.
    [[nodiscard]] std::string_view skipped() const { return m_skipped; }
    [[nodiscard]] std::string_view rest() const { return m_subject.substr(m_doneBytes); }

private:
    /// In bytes, of a character after the last match.
    [[nodiscard]] std::size_t offsetOf(std::size_t character) const
    {
        if (m_characters.size() == m_subject.size())
            return character;
        std::size_t offset = m_doneBytes;
        for (std::size_t i = m_done; i < character && offset < m_subject.size(); ++i) {
            ++offset;
            while (offset < m_subject.size() && isUtf8Continuation(m_subject[offset]))
                ++offset;
        }
        return offset;
    }

    const pcre2_code* m_code;
    std::string_view m_subject;
    std::u32string m_characters;
    MatchData m_match;
    std::size_t m_done = 0;
    std::size_t m_doneBytes = 0;
    std::string_view m_skipped;
};

std::string expandReplacement(std::string_view replacement, const std::vector<std::string_view>& groups)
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
                   group * 10 + static_cast<std::size_t>(replacement[i + 1] - '0') < groups.size())
                group = group * 10 + static_cast<std::size_t>(replacement[++i] - '0');
            if (group < groups.size())
                result += groups[group];
        } else if (c == '\\' || c == '$') {
            badRegex(text("the replacement %1 has a $ or \\ that needs a \\ before it", inQuotes(replacement)));
        } else {
            result += c;
        }
    }
    return result;
}

} // namespace

struct Regex::Compiled {
    Compiled(std::string_view written, std::string pcreSource, bool quotes)
        : pattern(written), source(std::move(pcreSource)), code(compile(source, 0)), isLiteral(quotes)
    {
        // Where it makes no machine code, PCRE2 interprets the pattern.
        pcre2_jit_compile(code.get(), PCRE2_JIT_COMPLETE);
    }

    /// The same for PCRE2's other matcher, which follows all ways through a pattern at once, in one pass.
    [[nodiscard]] const pcre2_code* automaton() const
    {
        std::call_once(m_isMade,
                       [this] { m_automaton = compile("(?s:.*)" + source, PCRE2_ANCHORED | PCRE2_NO_AUTO_POSSESS); });
        return m_automaton.get();
    }

    std::string pattern;
    std::string source;
    Code code;
    bool isLiteral;

private:
    mutable std::once_flag m_isMade;
    mutable Code m_automaton;
};

Regex::Regex(std::shared_ptr<const Compiled> compiled) : m_compiled(std::move(compiled)) {}

Regex::Regex(std::string_view pattern, std::string_view flags)
    : Regex(std::make_shared<const Compiled>(pattern, regex::inPcreSyntax(regex::parseXPath(pattern, flags)),
                                             flags.find('q') != std::string_view::npos))
{
}

Regex Regex::ofFacet(std::string_view pattern)
{
    return Regex(std::make_shared<const Compiled>(
        pattern, "\\A" + regex::inPcreSyntax(regex::parseFacet(pattern)) + "\\z", false));
}

const std::string& Regex::pattern() const
{
    return m_compiled->pattern;
}

bool Regex::foundIn(std::string_view subject) const
{
    // Backtracking is the faster on nearly all texts, but can take exponentially long.
    static const MatchContext briefly = allowing(20'000);
    thread_local const MatchData match(pcre2_match_data_create(1, nullptr));
    thread_local std::u32string characters;
    decodeUtf8(subject, characters);
    int result = pcre2_match(m_compiled->code.get(), units(characters), characters.size(), 0, PCRE2_NO_UTF_CHECK,
                             match.get(), briefly.get());
    if (result < PCRE2_ERROR_NOMATCH) {
        // Room for 500 ways at once, which bounds the work for each character.
        std::array<int, 3'002> states{};
        result = pcre2_dfa_match(m_compiled->automaton(), units(characters), characters.size(), 0,
                                 PCRE2_NO_UTF_CHECK | PCRE2_DFA_SHORTEST, match.get(), nullptr, states.data(),
                                 states.size());
    }
    // The automaton takes no back-references, and no more ways than that.
    return result < PCRE2_ERROR_NOMATCH ? !groupsIn(subject).empty() : result >= 0;
}

std::vector<std::string_view> Regex::groupsIn(std::string_view subject) const
{
    return Search(m_compiled->code.get(), subject).next();
}

std::vector<std::string_view> Regex::split(std::string_view subject) const
{
    const auto refuse = [] {
        badRegex(text("tokenize() cannot use a regular expression that matches the empty string"));
    };
    if (foundIn(""))
        refuse();
    std::vector<std::string_view> pieces;
    Search search(m_compiled->code.get(), subject);
    for (auto groups = search.next(); !groups.empty(); groups = search.next()) {
        if (groups.front().empty())
            refuse();
        pieces.push_back(search.skipped());
    }
    if (!subject.empty())
        pieces.push_back(search.rest());
    return pieces;
}

std::string Regex::replaceAll(std::string_view subject, std::string_view replacement) const
{
    const auto refuse = [] {
        badRegex(text("replace() cannot use a regular expression that matches the empty string"));
    };
    if (foundIn(""))
        refuse();
    // A bad replacement is refused even where nothing matches.
    if (!m_compiled->isLiteral)
        expandReplacement(replacement, {});
    std::string result;
    Search search(m_compiled->code.get(), subject);
    for (auto groups = search.next(); !groups.empty(); groups = search.next()) {
        if (groups.front().empty())
            refuse();
        result += search.skipped();
        result += m_compiled->isLiteral ? std::string(replacement) : expandReplacement(replacement, groups);
    }
    return result.append(search.rest());
}

} // namespace espalier
