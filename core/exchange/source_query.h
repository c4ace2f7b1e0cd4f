#pragma once

#include "exchange/auditor.h"
#include "exchange/queries/emit_writer.h"

namespace espalier::exchange {

/// A `query … on source` as SQL over the source's tables. Its scopes are tables as those of a rule are, and a source
/// has no nulls, so every match is an answer.
class SourceQuery {
public:
    using Row = std::vector<std::optional<std::string>>;

    /// The program has the query, and both must outlive this.
    SourceQuery(const ir::Query& query, const ir::Program& program,
                std::shared_ptr<const storage::InlineLayout> source);
    SourceQuery(const SourceQuery&) = delete;
    SourceQuery& operator=(const SourceQuery&) = delete;

    [[nodiscard]] const storage::Projection& projection() const { return m_projection; }
    [[nodiscard]] const Firings& firings() const { return m_firings; }
    /// Fills its tables.
    [[nodiscard]] const Procedure& program() const { return m_tables.program; }
    /// Of a `select`: what reads the answers afterwards, in the order of their types, with a missing value last.
    [[nodiscard]] const std::optional<sql::Select>& answers() const { return m_answers; }
    [[nodiscard]] std::string print() const;

    // These need a workspace that holds the projection, and an engine with the functions of the language.

    /// The values that it cannot convert. Throws a Failure if it takes several nodes for one.
    std::vector<Finding> audit(Workspace& workspace, sql::Engine& engine, std::span<const Allowance> allowed,
                               const Monitor& monitor) const;
    std::vector<Row> rows(sql::Engine& engine) const;
    Published writeTree(sql::Engine& engine, sql::Database& database, Sink& sink, SolutionObserver* observer,
                        const Monitor& monitor) const;

private:
    [[nodiscard]] sql::Select planAnswers();

    const ir::Query& m_query;
    ir::Program m_asRule; ///< With the query as its one rule, for the checks.
    storage::Projection m_projection;
    Firings m_firings;
    TreeTables m_tables;
    std::optional<sql::Select> m_answers;
    SourceChecks m_checks;
};

} // namespace espalier::exchange
