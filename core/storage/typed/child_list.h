#pragma once

#include "base/monitor.h"
#include "storage/typed/grammar.h"

#include <set>

namespace espalier::storage {

/// An edge constraint: an ordered list of children, and the automaton that it must satisfy.
///
/// A child's symbol is its label. For one that a wildcard lets in it is "{namespace}*" if the list's wildcards name
/// that namespace, and else "*".
struct ChildList {
    using State = std::int64_t;

    /// Stands in for `all` groups and large counts, which would take too many states.
    struct Bound {
        std::vector<std::string> symbols;
        schema::Count least = 0; ///< Unless the list is empty.
        schema::Count most = schema::unbounded;
    };

    /// The list that the particle of a type's content model describes.
    ChildList(const Grammar& grammar, TypeIndex origin, const schema::Particle& particle, const Monitor& monitor = {});

    [[nodiscard]] std::string symbolOf(const std::string& label, TypeIndex type) const;
    [[nodiscard]] std::optional<State> next(State state, const std::string& symbol) const;

    std::string name;
    TypeIndex owner = documentType; ///< The type of the stored node that the children hang on.
    bool isGuarded = false;         ///< Whether some nodes of that type lack the list.
    std::string rule;               ///< For messages.

    std::set<std::pair<std::string, TypeIndex>> children;     ///< Symbols, with the types that they can have.
    std::vector<std::map<std::string, State>> transitions{1}; ///< For each state. The first is the start.
    std::vector<bool> accepts;
    std::vector<Bound> bounds;
    bool mayBeEmpty = true;
    /// Whether the order of the children cannot be wrong, so that the automaton need not run.
    bool isFree = true;

private:
    std::string m_home;
};

} // namespace espalier::storage
