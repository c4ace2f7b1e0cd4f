#pragma once

#include "backend/xslt/tree/stylesheet.h"

#include <functional>
#include <optional>
#include <set>

/// Changes of expressions that keep their meaning. The *focus* is the context item with its position.
namespace espalier::backend::xslt {

/// What lies between a part of an expression and its top.
struct Surroundings {
    std::vector<std::string> bound;
    bool hasOwnFocus = false;

    /// Whether the part is a variable that gets its value outside.
    [[nodiscard]] bool isFreeVariable(const Expr& part) const;
};

/// Goes from the top down. Where `visit` returns true, the parts under that one are passed over.
void walk(Expr& expression, const std::function<bool(Expr&, const Surroundings&)>& visit);
/// Whether the test holds for it or for any of its parts.
bool anyPart(const Expr& expression, const std::function<bool(const Expr&)>& test);
/// Goes from the bottom up.
void rewrite(Expr& expression, const std::function<void(Expr&)>& change);

bool same(const Expr& one, const Expr& other);
bool calls(const Expr& expression, std::string_view function);
bool isNothing(const Expr& expression);
bool isFocus(const Expr& expression);
/// A FLWOR of just these clauses, whatever they start with.
Expr withClauses(xquery::Clauses clauses, Expr result);
/// For a predicate, in which a number would be a position.
Expr asPredicate(Expr condition);

/// Whether it counts, groups or sorts the rows before it.
bool takesAllRows(const xquery::Clause& clause);
/// Whether it is a `for` with `at`.
bool hasPosition(const xquery::Clause& clause);
std::vector<std::string> namesBoundBy(const xquery::Clause& clause);
/// Each once, from left to right.
std::vector<std::string> freeVariablesOf(const Expr& expression);

struct Uses {
    std::size_t all = 0;
    std::size_t underOtherFocus = 0;
    std::size_t underBinding = 0; ///< These may be read again and again.
};
Uses usesOf(const std::string& variable, const Expr& expression);
/// The expression must not bind a free variable of the value.
void substitute(Expr& expression, const std::string& variable, const Expr& value);

bool usesFocus(const Expr& expression);
/// Puts variables in place of the focus, and returns the lets that bind them.
xquery::Clauses takeFocusOut(Expr& expression, const std::function<std::string(std::string_view)>& freshName);
/// `let $variable := value return expression`, without the let where it can be.
Expr withLet(const std::string& variable, const Expr& value, Expr expression);

/// Renames each variable that hides another, or one of `taken`. With `dropsNumbers` each gets the first free name of
/// its stem, so that expressions which differ only in such numbers become the same.
void unshadow(Expr& expression, const std::set<std::string>& taken, bool dropsNumbers = false);

} // namespace espalier::backend::xslt
