#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace espalier::language {

/// Bytes of a project's text, from `begin` up to `end`.
struct Range {
    std::size_t begin = 0;
    std::size_t end = 0;

    bool operator==(const Range&) const = default;
};

struct Token {
    enum class Kind { Space, Comment, Name, Variable, String, UnclosedString, Number, Symbol, Stray, End };

    Kind kind = Kind::End;
    Range range;
};

/// Every byte of the text is in exactly one token. The last token is an empty End.
std::vector<Token> tokenise(std::string_view text);

/// The value as a string of the language, in quotes.
std::string stringLiteral(std::string_view value);

} // namespace espalier::language
