#pragma once

#include "project/run.h"
#include "project/translation.h"

#include <cstdint>

namespace espalier {

struct SolutionNode {
    enum class Kind : std::uint8_t { Element, Attribute };
    enum class Value : std::uint8_t { None, Constant, Null, Placeholder };

    std::size_t parent = 0; ///< The root is its own parent.
    std::size_t end = 0;    ///< The index after its last descendant, which is that of its next sibling, if it has one.
    Kind kind = Kind::Element;
    Value valueKind = Value::None;
    std::string name;
    std::string value;         ///< As written: "_N1" for a null.
    std::size_t xmlOffset = 0; ///< Where the element's start tag begins; for an attribute, that of its owner.
};

struct Solution {
    std::string xml;
    /// In document order, with the root first. An element's attributes stand before its child elements.
    std::vector<SolutionNode> nodes;
    RunSummary summary;
};

struct SourceNode {
    std::int64_t number = 0; ///< Elements count from 1 in document order. An attribute has its owner's number.
    std::string path;        ///< The steps of the rule that matched it.
    Span where;
};

/// One reason why a node is in the solution. A merged node has several.
struct Origin {
    enum class Kind { Rule, Schema, Reference, Dependency };

    Kind kind = Kind::Rule;
    Text what;  ///< The reason in a sentence.
    Span where; ///< The rule's step, or the constraint.
    std::string rule;
    std::vector<std::pair<std::string, Cell>> bindings;
    std::vector<SourceNode> sources;
};

/// How many matches a rule still has after one more step or condition.
struct Survivors {
    std::string step; ///< As written: `year = "19999"`.
    Span where;
    std::size_t count = 0;
    /// Set where the count is that of the rounds of a loop, or of the nodes that an `instead of` replaces.
    std::optional<std::size_t> loop;
};

/// A row that a query finds in the solution, but that does not hold in every other.
struct DroppedRow {
    std::vector<Cell> cells;
    Text why;
};

/// Runs a project again and again as it is edited, keeping the shredded source, and explains the last run.
/// Use it from one thread at a time.
class Session {
public:
    Session();
    Session(Session&& other) noexcept;
    Session& operator=(Session&& other) noexcept;
    ~Session();

    Solution solve(const Project& project, const RunOptions& options = {}, const Monitor& monitor = {});
    /// Lets the queries `on source` be about this project and its document without a run. solve() does the same.
    void aimAtSource(const Project& project, const RunOptions& options = {});

    // These speak of the project last given to solve(), and work even if it had no solution.

    /// One row for each firing from `first` on, with a column for each variable of `from` and `let`, and then one
    /// for each value that the firing computes, such as a total.
    Rows matches(std::string_view rule, std::size_t first, std::size_t count, const Monitor& monitor = {});
    /// The same for a `loop` that survivors() has named. Without one, the rounds are the firings.
    Rows rounds(std::string_view rule, std::optional<std::size_t> loop, std::size_t first, std::size_t count,
                const Monitor& monitor = {});
    std::size_t firingCount(std::string_view rule, const Monitor& monitor = {});
    std::vector<Survivors> survivors(std::string_view rule, const Monitor& monitor = {});

    // These need the last solve() to have succeeded. A node is an index into its Solution::nodes.

    Rows answer(std::string_view query, const Monitor& monitor = {});
    /// For a `build` query. Its nodes are not the solution's.
    Solution answerTree(std::string_view query, const Monitor& monitor = {});
    /// The statements that answer a query of either kind.
    std::string querySql(std::string_view query);
    /// Its parts are on the target's schema tree. The query's listing is the project's text, and it has no XQuery.
    SqlTranslation translate(std::string_view query, const Monitor& monitor = {});
    /// Runs a query of either kind, and reports on each table that it reads or fills.
    std::vector<SqlStep> steps(std::string_view query, const Monitor& monitor = {});
    Rows rowsOfStep(std::string_view query, std::size_t step, std::size_t first, std::size_t count,
                    const Monitor& monitor = {});
    std::vector<DroppedRow> droppedAnswers(std::string_view query, std::size_t most, const Monitor& monitor = {});
    /// The nodes that a query matched to give one of its certain answers. None unless the chase found the solution.
    std::vector<std::size_t> evidence(std::string_view query, const std::vector<std::string>& answer,
                                      const Monitor& monitor = {});
    /// At most `most` of them, in rule order.
    std::vector<Origin> origins(std::size_t node, std::size_t most, const Monitor& monitor = {});
    /// The solution's nodes that a firing made from the source element with this number.
    std::vector<std::size_t> destinations(std::int64_t sourceElement, const Monitor& monitor = {});

private:
    class State;
    std::unique_ptr<State> m_state;
};

} // namespace espalier
