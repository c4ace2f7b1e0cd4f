#include "schema/pattern_sampler.h"

#include "base/regex_syntax.h"
#include "base/text_tools.h"

namespace espalier::schema {
namespace {

constexpr std::size_t longestMatch = 2'000;

/// Some characters of a class such as [a-f] or \p{Lu}, the plainest first.
std::u32string membersOf(const std::vector<regex::Range>& ranges)
{
    constexpr std::u32string_view plain = U"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
                                          "-_.:/+*=,;!?#$%@^~|()[]{}`'\"\\<>& \t\n\r";
    constexpr std::size_t enough = 64;
    std::u32string members;
    for (const char32_t c : plain) {
        const auto range = std::ranges::lower_bound(ranges, c, {}, &regex::Range::last);
        if (range != ranges.end() && range->first <= c)
            members += c;
    }
    if (!members.empty())
        return members;
    for (const regex::Range& range : ranges) {
        for (char32_t c = std::max(range.first, U'\x7F'); c <= range.last && members.size() < enough; ++c) {
            if (c < 0xD800 || (c > 0xDFFF && c != 0xFFFE && c != 0xFFFF))
                members += c;
        }
    }
    return members;
}

} // namespace

/// Writes a pattern with pairs of terms, whose matches are easy to count.
class PatternSampler::Builder {
public:
    explicit Builder(std::vector<Term>& terms) : m_terms(terms) {}

    TermId build(const regex::Term& source)
    {
        using Kind = regex::Term::Kind;
        if (source.kind == Kind::Characters)
            return add({.kind = Term::Kind::Character, .lengths = {1, 1}, .characters = membersOf(source.characters)});
        std::vector<TermId> parts;
        parts.reserve(source.parts.size());
        for (const regex::Term& part : source.parts)
            parts.push_back(build(part));
        if (source.kind != Kind::Repeat)
            return combined(source.kind == Kind::Choice ? Term::Kind::Or : Term::Kind::Then, parts, 0, parts.size());
        const TermId required = repeated(parts.front(), source.least);
        return pair(Term::Kind::Then, required, optional(parts.front(), source.most - source.least));
    }

private:
    static constexpr TermId empty = 0;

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

    std::vector<Term>& m_terms;
};

PatternSampler::PatternSampler(std::string_view pattern) : m_root(Builder(m_terms).build(regex::parseFacet(pattern))) {}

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
