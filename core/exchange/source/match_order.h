#pragma once

#include "exchange/source/determinants.h"
#include "exchange/source/inline_pattern.h"

namespace espalier::exchange {

/// A step that can match several nodes, or else several tokens of its node.
struct Choice {
    language::NodeId step = 0;
    bool isToken = false;

    auto operator<=>(const Choice&) const = default;
};

/// Works out what puts a pattern's matches in document order, and what tells them apart.
class MatchOrder {
public:
    MatchOrder(const language::Pattern& pattern, const schema::DocumentType& source)
        : m_pattern(pattern), m_determinants(pattern, source)
    {
    }

    /// Only for steps that are neither optional nor inside an EXISTS.
    void noteBinding(const std::string& variable, language::NodeId step) { m_binders[variable].insert(step); }
    /// Takes the position of each choice, and sets the join's order, its `choices` and its `rank`.
    void apply(const std::map<Choice, sql::Expr>& positions, PatternJoin& result) const;

private:
    [[nodiscard]] bool followsFromEarlierSteps(language::NodeId step) const;
    [[nodiscard]] bool lieOnOnePath(std::vector<Choice> choices) const;

    const language::Pattern& m_pattern;
    Determinants m_determinants;
    std::map<std::string, std::set<language::NodeId>> m_binders;
};

} // namespace espalier::exchange
