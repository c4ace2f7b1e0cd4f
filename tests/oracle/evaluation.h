#pragma once

#include "oracle/places.h"

namespace espalier::oracle {

class Skips;

using Binding = std::map<std::string, Datum>;

/// What a term can read.
struct Context {
    const Places* document = nullptr;
    const Definitions* definitions = nullptr;
    Binding variables;
    std::size_t position = 0; ///< In the innermost loop.
    Skips* skips = nullptr;   ///< Is told of each loop, if it is there.
    bool isNeeded = true;     ///< Whether every way to do the run must come here.

    /// That of a rule, a template or a function: it has the project's parameters and no other variable.
    [[nodiscard]] Context outermost() const;
    /// That of the body of a template or a function.
    [[nodiscard]] Context called(const Names& parameters, const std::vector<Term>& arguments) const;
};

/// A value, a node or a sequence.
Datum resultOf(const Term& term, const Context& context);
/// Where one value is needed.
Datum evaluate(const Term& term, const Context& context);
Datum oneValueOf(const Datum& result, const Context& context);
/// The member of a sequence that has one. With several, it is missing and has a loss that says so.
Datum oneMemberOf(const Datum& result);
/// A truth value.
Datum conditionOf(const Term& term, const Context& context);
/// The conditions, joined by `and`.
Datum conjunctionOf(const std::vector<Term>& conditions, const Context& context);

/// What is left of the losses of a term whose result is not asked for: that it would receive them.
Losses receivedAmong(Losses losses);

/// Whether the value is a null that `new` made.
bool isFromNew(const Value& value);

} // namespace espalier::oracle
