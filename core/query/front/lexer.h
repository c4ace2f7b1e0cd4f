#pragma once

#include "base/diagnostic.h"

namespace espalier::query {

/// Bytes of a query's text, from `begin` up to `end`.
struct Range {
    std::size_t begin = 0;
    std::size_t end = 0;
};

/// A query's text, and where it stands in its file.
struct QueryText {
    std::string text;
    Span start{"<query>", 1, 1};

    [[nodiscard]] Span span(Range range) const;
    [[nodiscard]] std::string slice(Range range) const { return text.substr(range.begin, range.end - range.begin); }
    [[noreturn]] void fail(std::string_view code, Range where, Text what, Text remedy = {}) const;
};

struct Token {
    enum class Kind { Name, Quoted, String, Number, Symbol, Unclosed, End };

    Kind kind = Kind::End;
    std::string text; ///< Without its quotes.
    Range range;
};

/// Skips spaces and comments. The last token is an End.
std::vector<Token> tokensOf(std::string_view text);

/// In any case. A column with such a name mostly needs no quotes, but always may have them.
bool isKeyword(std::string_view name);
const std::vector<std::string>& keywords();
/// Those that are keywords only where a name could not stand.
const std::vector<std::string>& softKeywords();
/// The name as a query spells it: in quotes, unless it needs none.
std::string spelled(std::string_view name);

} // namespace espalier::query
