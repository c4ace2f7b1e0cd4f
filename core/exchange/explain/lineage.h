#pragma once

#include "exchange/plan/plan.h"
#include "xml/element_lines.h"

namespace espalier::exchange {

/// Where the source's elements stand.
struct SourceLines {
    std::string file;
    xml::ElementLines lines;

    [[nodiscard]] Span of(std::int64_t element) const { return lines.of(static_cast<std::size_t>(element), file); }
};

/// Reads what a run with lineage has recorded.
class Lineage {
public:
    /// matches() gives no more for one step.
    static constexpr std::int64_t mostMatchesOfStep = 20;

    /// One making of a node, by a rule or else for a constraint.
    struct Birth {
        Id id = 0;
        PlaceId place = 0;
        CauseId cause = 0;

        // Set if a rule made it.
        std::optional<std::size_t> rule;
        Id firing = 0; ///< A row of the scope of its emit.
        ir::NodeId emit = 0;
    };

    /// A source element that a step matched, or whose attribute it matched.
    struct Match {
        ir::ScopeId scope = 0;
        ir::NodeId step = 0;
        std::int64_t element = 0;

        bool operator==(const Match&) const = default;
    };

    Lineage(const Plan& plan, sql::Database& database) : m_plan(plan), m_database(database) {}

    /// Of the node at a place in a row, in rule order. Completion leaves none.
    [[nodiscard]] std::vector<Birth> births(PlaceId place, Id row, std::size_t most) const;
    /// The birth that brought a site's value into the solution, which can be elsewhere if a null carried it.
    [[nodiscard]] std::optional<Birth> birthOf(const Site& site) const;

    // These are for births by a rule.

    /// The matches of its firing. Those that gave the node its value come first.
    [[nodiscard]] std::vector<Match> matches(const Birth& birth) const;
    [[nodiscard]] std::vector<std::pair<ir::VariableId, sql::Value>> bindings(const Birth& birth) const;

    /// The rows of a rule's firings that matched a source element.
    [[nodiscard]] std::set<Id> firingsAt(std::size_t rule, std::int64_t element) const;
    /// The nodes, by place and row, that were made from a source element.
    [[nodiscard]] std::set<std::pair<PlaceId, Id>> destinations(std::int64_t element) const;

private:
    /// Adds what the emits made from the element at one step, or without any all that the rows of the scope made.
    void addDestinations(const Firings::Feed& feed, std::int64_t element, std::size_t rule, ir::ScopeId scope,
                         const std::set<ir::NodeId>& emits, std::set<std::pair<PlaceId, Id>>& found) const;

    const Plan& m_plan;
    sql::Database& m_database;
};

} // namespace espalier::exchange
