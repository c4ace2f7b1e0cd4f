#pragma once

#include "exchange/exchange.h"
#include "project/detail/requests.h"
#include "project/session.h"
#include "relational/postgres/server.h"

namespace espalier::detail {

/// A StringSink whose text can be moved out, as a solution may be large.
struct HeldText : Sink {
    void write(std::string_view bytes) override { text += bytes; }

    std::string text;
};

/// Collects a document's nodes as it is published, and where the tables hold each of them.
class NodeCollector : public exchange::SolutionObserver {
public:
    void start(const Node& node) override;
    void piece(std::string_view text) override;
    void end() override;

    /// Hands over the nodes, with the XML that was written.
    Solution finish(std::string xml, const exchange::Published& published);

    std::vector<std::pair<exchange::PlaceId, exchange::Id>> sites; ///< For each node.
    std::unordered_map<exchange::Id, std::string> nullTexts;

private:
    std::vector<SolutionNode> m_nodes;
    std::vector<std::size_t> m_open;
};

/// What a solution is wanted for, which settles what a run keeps.
enum class Purpose {
    Writing,
    Answering, ///< The solution is dropped, and its tables are queried.
    Tracing,   ///< The solution is dropped, and a search for kinds is shown.
    Editing,   ///< All is kept, with lineage, and the shredded source serves the next run too.
};

/// Solves a mapping of named child steps in SQL, and keeps its tables until the next one.
class ChaseRun {
public:
    explicit ChaseRun(Purpose purpose) : m_purpose(purpose) {}

    /// Writes the solution to the sink, or without one returns it, with its nodes if the purpose is Editing.
    /// `isChased` says that the mapping is the Strategy's own, whose plan the project keeps.
    Solution solve(const Request& request, const ir::Program& mapping, Sink* sink, const Monitor& monitor,
                   bool isChased = false);

    // These speak of the last solve(), even if it found no solution.

    [[nodiscard]] bool hasTables() const { return m_exchange.has_value(); }
    [[nodiscard]] const exchange::Plan& plan() const { return *m_plan; }
    [[nodiscard]] exchange::Workspace& workspace() { return *m_workspace; }
    [[nodiscard]] exchange::Exchange& tables() { return *m_exchange; }
    [[nodiscard]] const NodeCollector& written() const { return m_written; }

    /// How many matches a rule with so many firings has left after each step and condition.
    std::vector<Survivors> survivors(std::size_t rule, const language::SyntaxTree& syntax, std::size_t firings,
                                     const Monitor& monitor);
    void forget();

private:
    Solution execute(const Request& request, Sink* sink, const Monitor& monitor);
    Solution executeWithLineage(const Request& request, const ir::Program& mapping, Sink* sink, const Monitor& monitor);

    Purpose m_purpose;
    std::optional<sql::postgres::Server> m_server;
    std::optional<exchange::Workspace> m_workspace;
    std::shared_ptr<const exchange::Plan> m_plan;
    std::optional<exchange::Exchange> m_exchange;
    NodeCollector m_written;
};

} // namespace espalier::detail
