#pragma once

#include "exchange/source/inline_pattern.h"

namespace espalier::exchange {

/// A rule's scopes as tables over those of the source. A table is planned when it is first asked for, and so is each
/// column, so a run computes only what it reads.
class Firings {
public:
    /// A step whose nodes a value is made from, and the table that has them.
    struct Feed {
        const ScopeTable* table = nullptr;
        ir::NodeId step = 0;

        bool operator==(const Feed&) const = default;
    };

    /// The names of its tables start with `stem`. The rule and the projection must outlive this.
    Firings(const ir::Rule& rule, std::string stem, bool withLineage, storage::Projection& projection);
    Firings(const Firings&) = delete;
    Firings& operator=(const Firings&) = delete;

    /// That of a loop, which runs under all the scopes above it.
    ScopeTable& tableOf(ir::ScopeId loop);
    [[nodiscard]] const ScopeTable& tableOf(ir::ScopeId loop) const { return *m_loops.at(loop); }
    /// It has a row for each firing.
    [[nodiscard]] const ScopeTable& rows() const { return tableOf(m_rule.firing); }
    [[nodiscard]] const PatternJoin& joinOf(ir::ScopeId loop) const { return m_joins.at(m_loops.at(loop)); }
    /// The join of the first scope. Its preparation must run before the filling.
    [[nodiscard]] const PatternJoin& source() const { return joinOf(0); }
    /// Call it after the last column has been asked for.
    [[nodiscard]] Procedure filling() const;

    /// Whether it is known that no two rows of a table agree in all these of its columns.
    [[nodiscard]] bool areToldApart(const ScopeTable& table, const sql::Exprs& columns) const;
    /// The steps that the expression reads, at a row of the table. Its column must have been asked for.
    [[nodiscard]] std::vector<Feed> feedsOf(const ScopeTable& table, const ir::Expr& expression) const;
    /// Where the source's tables can have the nodes. The scopes that give them must have been planned.
    [[nodiscard]] std::set<storage::MemberId> seatsOf(const ir::Expr& nodes) const;
    [[nodiscard]] const std::vector<std::unique_ptr<ScopeTable>>& tables() const { return m_tables; }

private:
    /// The members of a scope, as one table has taken them.
    struct Sequence {
        ir::Expr::Members members;
        const ScopeTable* last = nullptr;
        sql::Expr column;
    };

    ScopeTable& add(std::optional<ir::ScopeId> scope, const ScopeJoin& join, ScopeTable* above);
    ScopeTable& open(ir::ScopeId id, ScopeTable* above);
    [[nodiscard]] PatternJoin matching(ir::ScopeId id, ScopeTable* above, ir::Exprs conditions);
    [[nodiscard]] static ScopeJoin arranging(const ir::Scope& scope, ScopeTable& input);
    sql::Expr gather(ScopeTable& owner, const ir::Expr& expression);
    sql::Expr gatherMembers(ScopeTable& owner, const ir::Expr& sequence);
    [[nodiscard]] bool singlesOutRows(const ScopeTable& table, const ir::Expr& expression) const;
    [[nodiscard]] Procedure fillingOf(const ScopeTable& table) const;
    void addFeeds(const ScopeTable& table, const ir::Expr& expression,
                  std::set<std::pair<const ScopeTable*, ir::VariableId>>& seen, std::vector<Feed>& found) const;

    const ir::Rule& m_rule;
    std::string m_stem;
    bool m_withLineage;
    storage::Projection& m_projection;
    std::vector<std::unique_ptr<ScopeTable>> m_tables;
    std::map<ir::ScopeId, ScopeTable*> m_loops;
    std::map<const ScopeTable*, PatternJoin> m_joins;
    std::map<const ScopeTable*, std::vector<Sequence>> m_sequences; ///< By the table whose expression they are in.
    std::map<ir::VariableId, std::set<storage::MemberId>> m_seats;
};

/// A warning if the join is about to make far more rows than it reads. The source's preparation must have run.
std::optional<Diagnostic> crossProductWarning(const ir::Rule& rule, const Firings& firings, sql::Engine& database);

} // namespace espalier::exchange
