#pragma once

#include "language/mapping.h"

#include <set>

namespace espalier::exchange {

/// Which variables of a pattern single out the node of each step: a node variable, or one that is bound to an ID.
/// With a node they fix each parent, and each sibling directly before it.
class Determinants {
public:
    using Variables = std::set<std::string>;

    Determinants(const language::Pattern& pattern, const schema::DocumentType& source);

    /// Two matches that agree in any of these have the same node at the step.
    [[nodiscard]] const Variables& of(language::NodeId step) const { return m_variables[step]; }

private:
    std::vector<Variables> m_variables;
};

} // namespace espalier::exchange
