#pragma once

#include "functions/catalogue.h"

/// Calls of catalogue entries for tests. In a sequence, "|" stands between the members, and "" is the empty one.
namespace espalier::test {

struct FunctionCall {
    std::string name;
    std::vector<std::string> arguments;
    std::string outcome; ///< The result, "missing", or "error" for a Failure.

    [[nodiscard]] std::string story() const;
};

/// What the entry's implementation gives, in the form of FunctionCall::outcome.
std::string outcomeOf(const FunctionCall& call);

/// Calls with their right results, on which XQuery processors must agree as well.
const std::vector<FunctionCall>& portableCalls();
/// Those that BaseX writes differently, and where Espalier does as Saxon does.
const std::vector<FunctionCall>& callsAsInSaxon();

} // namespace espalier::test
