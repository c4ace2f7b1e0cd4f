#pragma once

#include "base/input_file.h"
#include "exchange/source_query.h"
#include "project/detail/requests.h"
#include "relational/postgres/server.h"

namespace espalier::detail {

/// Answers the queries `on source` of a project. It runs no rule, so it needs neither a solution nor a target.
class SourceAnswers {
public:
    /// With Use::Editing the document is read again only when it changes, and never on a server.
    explicit SourceAnswers(exchange::Workspace::Use use) : m_use(use) {}

    /// Plans the query, and makes the tables hold what it reads. The others speak of the last one.
    void ask(const Project& project, const ir::Query& query, const RunOptions& options, const Monitor& monitor);

    [[nodiscard]] const exchange::SourceQuery& plan() const { return *m_plan; }
    [[nodiscard]] sql::Database& database() { return m_workspace->database(); }
    Rows rows(const Monitor& monitor);
    exchange::Published tree(Sink& sink, exchange::SolutionObserver* observer, const Monitor& monitor);

private:
    [[nodiscard]] sql::Engine& engine();

    exchange::Workspace::Use m_use;
    std::optional<Project> m_project; ///< It owns the query.
    const ir::Query* m_query = nullptr;
    std::vector<Allowance> m_allowed;
    std::optional<Spool> m_spool;
    std::optional<sql::postgres::Server> m_server;
    std::optional<exchange::Workspace> m_workspace;
    std::optional<exchange::SourceQuery> m_plan;
};

} // namespace espalier::detail
