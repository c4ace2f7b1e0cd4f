#include "project/run.h"

#include "base/changed_file.h"
#include "base/input_file.h"
#include "exchange/exchange.h"
#include "exchange/explain/clash_report.h"
#include "exchange/queries/tree_answer.h"
#include "project/detail/plan_pool.h"
#include "project/detail/requests.h"
#include "project/detail/routing.h"
#include "relational/postgres/server.h"

namespace espalier {
namespace {

struct Job {
    const Project& project;
    const RunOptions& options;
    std::function<void(const exchange::QueryContext&)> query;

    RunSummary perform(Sink& sink, const Monitor& monitor) const
    {
        const exchange::Workspace::Input input = detail::inputOf(project, options);
        std::optional<sql::postgres::Server> server;
        if (!options.database.empty())
            server.emplace(options.database, monitor.stop);
        if (server && options.keepDatabase)
            monitor.report(note("kept-schema", {}, text("the tables stay in the schema %1", server->keep())));
        const Spool spool(input.document, monitor);
        try {
            return solve(input, server ? &*server : nullptr, sink, monitor);
        } catch (const exchange::Clash&) {
            throw explainedClash(input, {monitor.onProgress, {}, monitor.stop});
        }
    }

    RunSummary solve(const exchange::Workspace::Input& input, sql::Engine* server, Sink& sink,
                     const Monitor& monitor) const
    {
        const std::shared_ptr<const exchange::Plan> plan = project.plans().borrow(project.mapping());
        exchange::Workspace workspace(exchange::Workspace::Use::Once, server);
        workspace.load(plan->projection, input, monitor);
        exchange::Exchange exchange(*plan, workspace.database(), server);
        exchange.solve(query != nullptr, monitor);
        // Only writing it shows that there is a solution. What it warns of does not touch the answers.
        const exchange::Published published =
            exchange::publish(*plan, workspace.database(), sink, nullptr,
                              query ? Monitor{monitor.onProgress, {}, monitor.stop} : monitor);
        if (query)
            query(exchange.queryContext());
        return {exchange.firingCounts(published), published.elements, published.nulls, workspace.holdsSample()};
    }

    /// Lineage costs time and memory, so a run keeps it only on a second try, which is always in SQLite.
    [[nodiscard]] Failure explainedClash(const exchange::Workspace::Input& input, const Monitor& monitor) const
    {
        exchange::Workspace workspace(exchange::Workspace::Use::Explaining);
        const exchange::Plan plan(project.mapping(), workspace.layoutFor(*project.mapping().source),
                                  exchange::Plan::Keeps::Lineage);
        workspace.load(plan.projection, input, monitor);
        exchange::Exchange exchange(plan, workspace.database());
        try {
            exchange.solve(false, monitor);
            DiscardingSink discard;
            exchange::publish(plan, workspace.database(), discard, nullptr, monitor);
        } catch (const exchange::Clash& clash) {
            return exchange::explainClash(clash, plan, workspace.database(), workspace.lines());
        }
        return changedWhileRead({input.document.string()});
    }
};

} // namespace

RunSummary run(const Project& project, Sink& sink, const RunOptions& options, const Monitor& monitor)
{
    project.throwIfUnsound();
    if (detail::needsRouting(project, options))
        return detail::runRouted(project, sink, options, monitor);
    return Job{project, options}.perform(sink, monitor);
}

Rows answer(const Project& project, std::string_view query, const RunOptions& options, const Monitor& monitor)
{
    project.throwIfUnsound();
    const language::Query& asked = detail::queryCalled(project, query, false);
    Rows rows;
    if (detail::needsRouting(project, options)) {
        detail::askRouted(
            project, query, options, monitor,
            [&](const Project& plain, const RunOptions& byChase, const Monitor& own) {
                rows = answer(plain, query, byChase, own);
            },
            &rows);
        return rows;
    }
    DiscardingSink discard;
    Job{project, options,
        [&](const exchange::QueryContext& context) { rows = detail::certainRows(asked, context, monitor); }}
        .perform(discard, monitor);
    return rows;
}

void answerTree(const Project& project, std::string_view query, Sink& sink, const RunOptions& options,
                const Monitor& monitor)
{
    project.throwIfUnsound();
    const language::Query& asked = detail::queryCalled(project, query, true);
    if (detail::needsRouting(project, options)) {
        detail::askRouted(project, query, options, monitor,
                          [&](const Project& plain, const RunOptions& byChase, const Monitor& own) {
                              answerTree(plain, query, sink, byChase, own);
                          });
        return;
    }
    DiscardingSink discard;
    Job{project, options,
        [&](const exchange::QueryContext& context) { exchange::publishTree(asked, context, sink, nullptr, monitor); }}
        .perform(discard, monitor);
}

} // namespace espalier
