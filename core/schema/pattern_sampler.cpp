#include "schema/pattern_sampler.h"

#include "base/stated_limits.h"
#include "base/text_tools.h"
#include "schema/xerces.h"

#include <xercesc/util/XMLException.hpp>
#include <xercesc/util/regx/RegularExpression.hpp>

namespace espalier::schema {
namespace {

constexpr std::size_t longestMatch = 2'000;

/// Some characters of a class such as [a-f] or \p{Lu}, the plainest first.
std::u32string membersOf(std::u32string_view characterClass)
{
    constexpr std::string_view plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
                                       "-_.:/+*=,;!?#$%@^~|()[]{}`'\"\\<>& \t\n";
    constexpr std::size_t enough = 64;
    constexpr char16_t firstSurrogate = 0xD800;
    std::string pattern;
    for (const char32_t c : characterClass)
        appendUtf8(pattern, c);
    initialiseXerces();
    std::u32string members;
    try {
        const xercesc::RegularExpression expression(toUtf16(pattern).c_str(), u"X");
        const auto consider = [&](char16_t c) {
            if (expression.matches(std::u16string(1, c).c_str()))
                members += c;
        };
        for (const char c : plain)
            consider(static_cast<char16_t>(c));
        const bool isForeign = members.empty();
        for (char16_t c = u'¡'; isForeign && c < firstSurrogate && members.size() < enough; ++c)
            consider(c);
    } catch (const xercesc::XMLException&) {
        members.clear();
    }
    return members;
}

} // namespace

class PatternSampler::Parser {
public:
    Parser(std::string_view pattern, std::vector<Term>& terms) : m_pattern(decodeUtf8(pattern)), m_terms(terms) {}

    TermId alternatives(std::uint64_t depth)
    {
        limits::schemaDepth.enforce(depth, {});
        std::vector<TermId> branches;
        do {
            std::vector<TermId> pieces;
            while (m_at < m_pattern.size() && m_pattern[m_at] != '|' && m_pattern[m_at] != ')')
                pieces.push_back(quantified(atom(depth)));
            branches.push_back(combined(Term::Kind::Then, pieces, 0, pieces.size()));
        } while (take('|'));
        return combined(Term::Kind::Or, branches, 0, branches.size());
    }

private:
    static constexpr TermId empty = 0;

    bool take(char32_t wanted)
    {
        const bool found = m_at < m_pattern.size() && m_pattern[m_at] == wanted;
        m_at += found ? 1 : 0;
        return found;
    }

    TermId add(Term term)
    {
        m_terms.push_back(std::move(term));
        return m_terms.size() - 1;
    }

    TermId pair(Term::Kind kind, TermId first, TermId second)
    {
        const Occurs a = m_terms[first].lengths;
        const Occurs b = m_terms[second].lengths;
        const Occurs lengths = kind == Term::Kind::Or ? Occurs{std::min(a.min, b.min), std::max(a.max, b.max)}
                                                      : Occurs{plus(a.min, b.min), plus(a.max, b.max)};
        return add({kind, lengths, first, second});
    }

    /// As a balanced tree, so that a long pattern is not a deep one.
    TermId combined(Term::Kind kind, const std::vector<TermId>& parts, std::size_t begin, std::size_t end)
    {
        if (end - begin <= 1)
            return begin == end ? empty : parts[begin];
        const std::size_t middle = (begin + end) / 2;
        const TermId first = combined(kind, parts, begin, middle);
        return pair(kind, first, combined(kind, parts, middle, end));
    }

    TermId atom(std::uint64_t depth)
    {
        if (take('(')) {
            const TermId inner = alternatives(depth + 1);
            take(')');
            return inner;
        }
        const std::size_t start = m_at;
        for (int brackets = 0; m_at < m_pattern.size() && (m_at == start || brackets > 0);) {
            const char32_t c = m_pattern[m_at++];
            brackets += c == '[' ? 1 : c == ']' ? -1 : 0;
            if (c == '\\' && (take('p') || take('P')))
                m_at = std::min(m_pattern.find('}', m_at), m_pattern.size());
            m_at += c == '\\' ? 1 : 0;
        }
        const std::u32string written = m_pattern.substr(start, m_at - start);
        const bool isLiteral = written.size() == 1 && written != U".";
        return add(
            {.kind = Term::Kind::Character, .lengths = {1, 1}, .characters = isLiteral ? written : membersOf(written)});
    }

    Count number(Count ifAbsent)
    {
        std::optional<Count> value;
        for (; m_at < m_pattern.size() && m_pattern[m_at] >= '0' && m_pattern[m_at] <= '9'; ++m_at)
            value = plus(times(value.value_or(0), 10), m_pattern[m_at] - '0');
        return value.value_or(ifAbsent);
    }

    TermId quantified(TermId body)
    {
        Occurs occurs;
        if (take('?')) {
            occurs = {0, 1};
        } else if (take('*')) {
            occurs = {0, unbounded};
        } else if (take('+')) {
            occurs = {1, unbounded};
        } else if (take('{')) {
            occurs.min = number(0);
            occurs.max = take(',') ? number(unbounded) : occurs.min;
            take('}');
        }
        if (occurs == Occurs())
            return body;
        const TermId required = repeated(body, occurs.min);
        return pair(Term::Kind::Then, required, optional(body, occurs.max - occurs.min));
    }

    TermId repeated(TermId body, Count rounds)
    {
        if (rounds <= 1)
            return rounds == 0 ? empty : body;
        const TermId half = repeated(body, rounds / 2);
        const TermId even = pair(Term::Kind::Then, half, half);
        return rounds % 2 == 0 ? even : pair(Term::Kind::Then, even, body);
    }

    TermId optional(TermId body, Count mostRounds)
    {
        // Whoever asks for matches checks them, and meets the short ones first.
        constexpr Count asGoodAsUnbounded = 64;
        if (mostRounds > asGoodAsUnbounded)
            return add({Term::Kind::Star, {0, unbounded}, body, m_terms.size()});
        TermId rest = empty;
        for (Count round = 0; round < mostRounds; ++round)
            rest = pair(Term::Kind::Or, empty, pair(Term::Kind::Then, body, rest));
        return rest;
    }

    std::u32string m_pattern;
    std::size_t m_at = 0;
    std::vector<Term>& m_terms;
};

PatternSampler::PatternSampler(std::string_view pattern) : m_root(Parser(pattern, m_terms).alternatives(0)) {}

std::optional<std::string> PatternSampler::match(std::size_t length, Count n)
{
    if (length > longestMatch || n >= count(m_root, length))
        return std::nullopt;
    std::string text;
    write(m_root, length, n, text);
    return text;
}

Occurs PatternSampler::firstLengths(const Term& term, Count length) const
{
    const Occurs first = m_terms[term.first].lengths;
    const Occurs second = m_terms[term.second].lengths;
    const Count least = std::max<Count>(first.min, term.kind == Term::Kind::Star ? 1 : 0);
    return {std::max(least, length - std::min(length, second.max)), std::min(first.max, length - second.min)};
}

Count PatternSampler::count(TermId id, Count length)
{
    const Term& term = m_terms[id];
    if (length < term.lengths.min || length > term.lengths.max)
        return 0;
    if (length == 0 || term.kind == Term::Kind::Character)
        return length == 0 ? 1 : term.characters.size();
    if (const auto known = m_counts.find({id, length}); known != m_counts.end())
        return known->second;
    Count total = 0;
    if (term.kind == Term::Kind::Or) {
        total = plus(count(term.first, length), count(term.second, length));
    } else {
        const Occurs lengths = firstLengths(term, length);
        for (Count first = lengths.min; first <= lengths.max; ++first)
            total = plus(total, times(count(term.first, first), count(term.second, length - first)));
    }
    return m_counts[{id, length}] = total;
}

void PatternSampler::write(TermId id, Count length, Count n, std::string& text)
{
    const Term& term = m_terms[id];
    if (length == 0)
        return;
    if (term.kind == Term::Kind::Character)
        return appendUtf8(text, term.characters[n]);
    if (term.kind == Term::Kind::Or) {
        const Count inFirst = count(term.first, length);
        return n < inFirst ? write(term.first, length, n, text) : write(term.second, length, n - inFirst, text);
    }
    for (Count first = firstLengths(term, length).min;; ++first) {
        const Count endings = count(term.second, length - first);
        const Count here = times(count(term.first, first), endings);
        if (n < here) {
            write(term.first, first, n / endings, text);
            return write(term.second, length - first, n % endings, text);
        }
        n -= here;
    }
}

} // namespace espalier::schema
