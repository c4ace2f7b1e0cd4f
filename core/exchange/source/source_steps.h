#pragma once

#include "exchange/sql/procedure.h"
#include "ir/program.h"
#include "relational/name_pool.h"
#include "storage/projection.h"

namespace espalier::exchange {

/// Says where the source's tables keep the nodes that each step of a pattern can match, and asks the projection for
/// what is read of them. A step that can match in several members gets a work table that unites them.
class SourceSteps {
public:
    using NodeId = ir::NodeId;
    using Kind = storage::Field::Kind;

    /// What is known of the nodes that a step with an origin is given.
    struct Start {
        std::set<storage::MemberId> members;
        std::optional<sql::Select> nodes; ///< All of them as `node`, if they are at hand.
    };

    /// The names of work tables start with `stem`.
    SourceSteps(const ir::Rule& rule, const ir::Pattern& pattern, storage::Projection& projection, std::string stem,
                const std::map<NodeId, Start>& starts);

    [[nodiscard]] const std::set<storage::MemberId>& membersOf(NodeId step) const { return m_seats[step].members; }

    /// Whether its node is in the row of the step before it.
    [[nodiscard]] bool sharesRow(NodeId step) const;
    /// Whether a document has at most one such node.
    [[nodiscard]] bool isUnique(NodeId step) const;
    /// Whether it can match only the root element, which has the number 1.
    [[nodiscard]] bool isRoot(NodeId step) const;
    /// Whether the rows of its table that lie under a node of the step before it are all children of that node.
    [[nodiscard]] bool fillsRangeOfParent(NodeId step) const;
    /// Whether it is a child step whose tables hold no nodes with another name, or with another kind of parent.
    [[nodiscard]] bool takesAllRows(NodeId step) const;
    /// Whether all rows of its table are children of the one node that the step before it can match.
    [[nodiscard]] bool needsNoLink(NodeId step) const;
    [[nodiscard]] std::string tableOf(NodeId step) const;

    /// An attribute has its owner's Node, which is also its Parent, and its value as Text.
    sql::Expr field(NodeId step, const sql::Source& row, Kind kind);
    /// What a row must meet to hold a node with the step's name and position.
    sql::Exprs filters(NodeId step, const sql::Source& row);
    /// Fills the work tables. Call it after the last field().
    Procedure unions();

private:
    struct Seats {
        std::set<storage::MemberId> members;
        std::set<storage::MemberId> holders;
        std::set<Kind> united; ///< The columns of its work table.
    };

    void locate(NodeId step);
    void locateStart(NodeId step);
    sql::Expr facet(NodeId step, storage::MemberId member, const sql::Source& row);
    [[nodiscard]] sql::Expr hasName(const schema::NameTest& name, NodeId step, storage::MemberId member,
                                    const sql::Source& row);
    /// The nodes that a step has, if they are known to be fewer than all of its members'.
    [[nodiscard]] std::optional<sql::Select> nodesOf(NodeId step) const;
    [[nodiscard]] std::set<storage::MemberId> withDescendants(std::set<storage::MemberId> members) const;
    [[nodiscard]] std::optional<storage::MemberId> onlyMember(NodeId step) const;
    sql::Expr memberField(NodeId step, storage::MemberId member, const sql::Source& row, Kind kind);
    sql::Exprs memberFilters(NodeId step, storage::MemberId member, const sql::Source& row);
    sql::Expr isLast(NodeId step, storage::MemberId member, const sql::Source& row);

    const ir::Rule& m_rule;
    const ir::Pattern& m_pattern;
    storage::Projection& m_projection;
    const storage::InlineLayout& m_layout;
    std::string m_stem;
    const std::map<NodeId, Start>& m_starts;
    std::vector<Seats> m_seats;
    bool m_hasOneNamespace = true;
};

} // namespace espalier::exchange
