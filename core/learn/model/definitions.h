#pragma once

#include "language/syntax.h"

#include <set>

namespace espalier::learn {

/// The lookups and templates that learned rules may call, and the names that are still free for them.
class Definitions {
public:
    explicit Definitions(const language::SyntaxTree& project);

    /// Gives the name to call. `rest` is what follows the name in the statement. Equal ones are defined once.
    std::string define(std::string_view keyword, const std::string& stem, const std::string& rest);
    /// The statements that the text calls, directly or not, in the order of their definition.
    [[nodiscard]] std::vector<std::string> calledBy(std::string rules) const;
    /// Whether the project has a `param` of this name.
    [[nodiscard]] bool isParameter(const std::string& name) const { return m_parameters.contains(name); }

private:
    struct Definition {
        std::string keyword;
        std::string name;
        std::string rest;
    };

    std::set<std::string> m_taken;
    std::set<std::string> m_parameters;
    std::vector<Definition> m_definitions;
};

} // namespace espalier::learn
