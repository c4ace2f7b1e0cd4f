#include "authoring/draft/weave.h"

#include "authoring/model/diff.h"
#include "base/text_tools.h"
#include "language/tokens.h"

#include <algorithm>
#include <utility>

namespace espalier::authoring {
namespace {

constexpr std::size_t lineWidth = 100;
constexpr std::size_t deepestAlignment = 56;
constexpr std::string_view lineBreaks = "\r\n";

/// A statement's tokens, each with the space and comments before it. The last gap stands after the last token.
struct Tokens {
    std::vector<std::string_view> words;
    std::vector<std::string_view> gaps;

    explicit Tokens(std::string_view text)
    {
        using Kind = language::Token::Kind;
        std::size_t gapBegin = 0;
        for (const auto& [kind, range] : language::tokenise(text)) {
            if (kind == Kind::Space || kind == Kind::Comment)
                continue;
            gaps.push_back(text.substr(gapBegin, range.begin - gapBegin));
            if (kind != Kind::End)
                words.push_back(text.substr(range.begin, range.end - range.begin));
            gapBegin = range.end;
        }
    }
};

bool breaksLine(std::string_view gap)
{
    return gap.find_first_of(lineBreaks) != std::string_view::npos;
}

std::string_view lastLineOf(std::string_view text)
{
    return text.substr(text.find_last_of(lineBreaks) + 1);
}

/// The comments of the gaps around tokens that are replaced.
struct Comments {
    std::string trailing; ///< The one that ends the line on which the replaced tokens start.
    std::string ownLines;

    void take(std::string_view gap, std::string_view newline)
    {
        const std::size_t lineEnd = std::min(gap.find_first_of(lineBreaks), gap.size());
        if (const std::size_t hash = gap.find('#'); hash < lineEnd) {
            if (trailing.empty() && ownLines.empty())
                trailing = gap.substr(0, lineEnd);
            else
                ownLines.append(newline).append("  ").append(gap.substr(hash, lineEnd - hash));
        }
        if (const std::size_t hash = gap.rfind('#'); hash != std::string_view::npos && hash > lineEnd)
            ownLines += gap.substr(lineEnd, gap.find_first_of(lineBreaks, hash) - lineEnd);
    }
};

class Weaver {
public:
    Weaver(std::string_view original, std::string_view fresh, std::string_view newline)
        : m_old(original), m_new(fresh), m_newline(newline), m_isOneLine(!original.empty() && !breaksLine(original))
    {
        constexpr std::size_t firstClause = 3; // rule name { from
        if (m_old.words.size() > firstClause && breaksLine(m_old.gaps[firstClause]))
            m_clauseIndent = lastLineOf(m_old.gaps[firstClause]);
    }

    std::string run()
    {
        Kept next;
        for (const Kept kept : commonWords(m_old.words, m_new.words)) {
            if (kept.before == next.before && kept.after == next.after)
                keepGap(kept);
            else
                replace(next, kept);
            if (kept.after < m_new.words.size())
                put(kept.after);
            next = {kept.before + 1, kept.after + 1};
        }
        return std::move(m_text);
    }

private:
    /// A clause's patterns, or what stands between brackets or parentheses.
    struct List {
        bool wraps = true;
        std::optional<std::string> indent;
        std::optional<bool> isOneItemPerLine;
    };

    [[nodiscard]] bool startsClause(std::size_t word) const { return breaksLine(m_new.gaps[word]); }
    [[nodiscard]] bool startsItem(std::size_t word) const
    {
        return word > 0 && m_new.words[word - 1] == "," && m_lists.back().wraps;
    }

    void keepGap(Kept at)
    {
        const std::string_view gap = m_old.gaps[at.before];
        if (startsItem(at.after))
            m_lists.back().isOneItemPerLine = m_lists.back().isOneItemPerLine.value_or(true) && breaksLine(gap);
        else if (at.after > 0 && m_new.words[at.after - 1] == "[" && breaksLine(gap))
            m_lists.back().isOneItemPerLine = true;
        m_text += gap;
    }

    /// Writes the new tokens from `first` up to `end`, and the gap before `end`.
    void replace(Kept first, Kept end)
    {
        Comments comments;
        for (std::size_t gap = first.before; gap <= end.before; ++gap)
            comments.take(m_old.gaps[gap], m_newline);
        for (std::size_t word = first.after; word < end.after; ++word) {
            const bool canBreak = startsClause(word) || startsItem(word);
            const bool takesOldBreak = word == first.after && first.before < end.before && canBreak;
            const bool endsComment = canBreak && !comments.trailing.empty();
            if (endsComment)
                m_text += std::exchange(comments.trailing, {});
            putGap(word, endsComment || (takesOldBreak && breaksLine(m_old.gaps[first.before])));
            put(word);
        }

        m_text += comments.trailing + comments.ownLines;
        const bool endsComment = !comments.trailing.empty() || !comments.ownLines.empty();
        const std::string_view oldGap = m_old.gaps[end.before];
        if (end.after == m_new.words.size())
            return;
        if (breaksLine(oldGap) && (startsClause(end.after) || startsItem(end.after) || m_new.words[end.after] == "]"))
            m_text.append(m_newline).append(lastLineOf(oldGap));
        else if (m_new.words[end.after] == "]" && !endsComment)
            m_text += oldGap;
        else
            putGap(end.after, endsComment);
    }

    void putGap(std::size_t word, bool mustBreak)
    {
        const List& list = m_lists.back();
        if (startsClause(word) && (mustBreak || !m_isOneLine))
            m_text.append(m_newline).append(m_new.words[word] == "}" ? "" : m_clauseIndent);
        else if (startsClause(word))
            m_text += ' ';
        else if (mustBreak || (startsItem(word) && (list.isOneItemPerLine.value_or(false) || overflows(word))))
            m_text.append(m_newline).append(list.indent.value_or(std::string(m_clauseIndent) + "      "));
        else
            m_text += m_isOneLine ? m_new.gaps[word].substr(0, 1) : m_new.gaps[word];
    }

    /// Whether the item that starts with this word would pass the end of the line.
    [[nodiscard]] bool overflows(std::size_t word) const
    {
        std::size_t width = codePointCount(lastLineOf(m_text));
        for (int depth = 0; word < m_new.words.size() && !startsClause(word) && width <= lineWidth; ++word) {
            const std::string_view each = m_new.words[word];
            width += m_new.gaps[word].size() + codePointCount(each);
            depth += (each == "[" || each == "(" ? 1 : 0) - (each == "]" || each == ")" ? 1 : 0);
            if (depth <= 0 && each == ",")
                break;
        }
        return width > lineWidth;
    }

    /// The indent that aligns with the end of the text, unless that leaves too little room.
    [[nodiscard]] std::string alignment() const
    {
        std::string indent;
        for (const char c : lastLineOf(m_text)) {
            if (!isUtf8Continuation(c))
                indent += c == '\t' ? c : ' ';
        }
        if (indent.size() > deepestAlignment && m_lists.size() > 1)
            return m_lists[m_lists.size() - 2].indent.value_or("") + "    ";
        return indent;
    }

    void put(std::size_t word)
    {
        const std::string_view text = m_new.words[word];
        if (startsClause(word))
            m_lists.assign(1, {});
        else if (!m_lists.back().indent)
            m_lists.back().indent = alignment();
        m_text += text;
        if (text == "[" || text == "(")
            m_lists.push_back({.wraps = text == "["});
        else if ((text == "]" || text == ")") && m_lists.size() > 1)
            m_lists.pop_back();
    }

    Tokens m_old;
    Tokens m_new;
    std::string_view m_newline;
    bool m_isOneLine;
    std::string_view m_clauseIndent = "  ";
    std::vector<List> m_lists = std::vector<List>(1);
    std::string m_text;
};

} // namespace

std::string weave(std::string_view original, std::string_view fresh, std::string_view newline)
{
    return Weaver(original, fresh, newline).run();
}

} // namespace espalier::authoring
