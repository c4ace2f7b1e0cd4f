#pragma once

#include "authoring/forms/survey.h"
#include "authoring/forms/term.h"

/// The functions in an analyst's words.
namespace espalier::authoring {

/// A step that one click applies to a term.
struct Recipe {
    Text group;
    Text title;
    Text help;
    /// Its blanks are left to fill in, and the Written `$it` stands for the term. Without that it replaces the term.
    Term pattern;
};

/// The common ones first, then the project's own lookups, functions and parameters, then the rest of the catalogue.
std::vector<Recipe> recipesOf(const Survey& survey);
Term applied(const Recipe& recipe, Term subject);
/// The term as the call of a new function, which takes its fields as arguments.
Term asFunction(Term term, std::string name);

/// A name or a value, which is the same in every language.
inline Text verbatim(std::string words)
{
    return {"%1", {std::move(words)}};
}
/// A few words for a step of a form, or for its box on a line.
Text titleOf(const Term& call);
/// What stands before an argument. May be empty.
Text labelOf(const Term& call, std::size_t argument);
bool isTotal(const Term& term);
bool isComparison(const Term& term);

/// The calls that could stand in its place, with its arguments: the other totals for a total, and so on.
std::vector<Term> alternativesTo(const Term& call);

} // namespace espalier::authoring
