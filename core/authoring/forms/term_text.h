#pragma once

#include "authoring/forms/survey.h"
#include "authoring/forms/term.h"

/// Between terms and the expressions of the text.
namespace espalier::authoring {

/// Of an expression of the surveyed text.
Term readTerm(const Survey& survey, const Variables& variables, const language::Expression& expression);
/// Of one that is typed. Refuses if it does not parse.
Term parseTerm(const Survey& survey, const Variables& variables, std::string_view typed);
Term fieldTerm(const Variables& variables, const NodePath& path);

/// Refuses at a blank. A list that stands where one value is needed gives its `first`.
std::string printTerm(const Survey& survey, const Variables& variables, const Term& term);
/// The same as an operand of `and`.
std::string printConjunct(const Survey& survey, const Variables& variables, const Term& term);
/// The body of one of the project's own functions.
std::string printBody(const Survey& survey, const Term& function);
/// In parentheses, unless the grammar allows it after the `=` of a step.
std::string asValue(const std::string& expression);
/// Refuses what XML cannot hold.
std::string stringOf(std::string_view value);

} // namespace espalier::authoring
