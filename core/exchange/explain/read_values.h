#pragma once

#include "exchange/source/firings.h"

namespace espalier::exchange {

/// Rows of a table, or elements of the source. Both are numbered densely.
class IdSet {
public:
    /// Returns whether it is new.
    bool insert(Id id);
    [[nodiscard]] bool contains(Id id) const;
    [[nodiscard]] bool empty() const { return m_members.empty(); }
    [[nodiscard]] const std::vector<Id>& members() const { return m_members; }

private:
    std::vector<bool> m_isMember;
    std::vector<Id> m_members;
};

/// The source's elements, by what has been read of them.
struct ReadValues {
    IdSet allText; ///< Their own, and that of all elements under them.
    IdSet ownText;
    std::map<std::string, std::map<std::optional<std::string>, IdSet>, std::less<>> attributes; ///< By name and URI.

    /// Notes the value that the step takes of the element that it matched.
    void add(const ir::Step& step, Id element);
    [[nodiscard]] bool hasAttribute(Id element, const xml::NameView& name) const;
};

/// Finds the source values that one rule reads. It goes back from each node that the rule makes to the rows of its
/// scopes, so a branch that is not taken reads nothing, and neither does a variable that is not used.
class RuleReading {
public:
    /// The names of its tables start with `stem`. The projection gets what they need, and must outlive this.
    RuleReading(ir::Rule rule, const std::string& stem, storage::Projection& projection);
    ~RuleReading();

    /// Runs once, where the projection is stored and the language's functions are defined. Returns the firings.
    std::size_t addTo(ReadValues& read, sql::Engine& engine);

private:
    class Demands;
    std::unique_ptr<Demands> m_demands;
};

} // namespace espalier::exchange
