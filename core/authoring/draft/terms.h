#pragma once

#include "language/syntax.h"

#include <functional>
#include <set>

/// A draft keeps each term and condition as its text, on one line and without comments.
namespace espalier::authoring {

std::string onOneLine(std::string_view text);

/// "t" for the term `$t`, and nothing for any other.
std::string_view loneVariable(std::string_view term);
/// Each once, from left to right, without the $.
std::vector<std::string> variablesIn(std::string_view expression);
/// Puts what `replacement` gives in the place of each variable and its $.
std::string substituted(std::string_view expression, const std::function<std::string(const std::string&)>& replacement);

/// Parses what a user typed, or refuses with the parser's message. Ranges are meaningless.
language::Expression parsedExpression(std::string_view expression);
/// Whether the grammar allows the expression after `=` in a pattern.
bool isTerm(const language::Expression& expression);

/// Whether the expression has a path, a loop, a position, or one of the names, which are spelt with any $.
bool needsText(std::string_view expression, const std::set<std::string>& names);

/// Whether the text is exactly one token of this kind.
bool isOneToken(std::string_view text, language::Token::Kind kind);
/// A name for a variable, rule or function after a step: "title" for "@dc:Title".
std::string nameAfter(std::string_view step);
/// `stem`, or else the first of "stem2", "stem3" and so on that is not taken.
std::string freeName(const std::string& stem, const std::function<bool(const std::string&)>& isTaken);

/// Thrown inside a gesture, and turned into its result.
struct Refusal {
    Text why;
};

[[noreturn]] inline void refuse(Text why)
{
    throw Refusal{std::move(why)};
}

} // namespace espalier::authoring
