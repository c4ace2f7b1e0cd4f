#include "project/run.h"

#include "base/input_file.h"
#include "exchange/exchange.h"
#include "exchange/explain/clash_report.h"
#include "exchange/queries/tree_answer.h"
#include "project/detail/requests.h"
#include "project/detail/routing.h"

namespace espalier {
namespace {

class Discard : public Sink {
public:
    void write(std::string_view /*bytes*/) override {}
};

struct Job {
    const Project& project;
    exchange::Workspace::Input input;
    std::function<void(const exchange::QueryContext&)> query;
    RunSummary summary;

    /// Without lineage, a Clash comes out unexplained.
    void attempt(bool withLineage, Sink& sink, const Monitor& monitor)
    {
        exchange::Workspace workspace(withLineage);
        const exchange::Plan plan(project.mapping(), workspace.layoutFor(*project.mapping().source), withLineage);
        workspace.load(plan.projection, input, monitor);
        exchange::Exchange exchange(plan, workspace.database());
        try {
            exchange.solve(query != nullptr, monitor);
            // Only writing it shows that there is a solution. What it warns of does not touch the answers.
            const exchange::Published published =
                exchange::publish(plan, workspace.database(), sink, nullptr,
                                  query ? Monitor{monitor.onProgress, {}, monitor.stop} : monitor);
            summary = {{}, published.elements, published.nulls};
        } catch (const exchange::Clash& clash) {
            if (withLineage)
                throw exchange::explainClash(clash, plan, workspace.database(), workspace.lines());
            throw;
        }
        for (std::size_t rule = 0; rule < plan.rules.size(); ++rule)
            summary.firings.push_back(exchange.match(rule, monitor));
        if (query)
            query(exchange.queryContext());
    }

    /// Lineage costs time and memory, so a run keeps it only on a second try, to explain a clash.
    void perform(Sink& sink, const Monitor& monitor)
    {
        const Spool spool(input.document, monitor);
        try {
            attempt(false, sink, monitor);
        } catch (const exchange::Clash&) {
            Discard discard;
            attempt(true, discard, {monitor.onProgress, {}, monitor.stop});
            throw Failure(error("changed", {input.document.string()},
                                text("the document changed while it was being read"), text("run again")));
        }
    }
};

} // namespace

RunSummary run(const Project& project, Sink& sink, const RunOptions& options, const Monitor& monitor)
{
    project.throwIfUnsound();
    if (detail::needsRouting(project, options))
        return detail::runRouted(project, sink, options, monitor);
    Job job{project, detail::inputOf(project, options)};
    job.perform(sink, monitor);
    return std::move(job.summary);
}

Rows answer(const Project& project, std::string_view query, const RunOptions& options, const Monitor& monitor)
{
    project.throwIfUnsound();
    const language::Query& asked = detail::queryCalled(project, query, false);
    Rows rows;
    if (detail::needsRouting(project, options)) {
        detail::askRouted(project, query, options, monitor,
                          [&](const Project& plain, const RunOptions& byChase, const Monitor& own) {
                              rows = answer(plain, query, byChase, own);
                          });
        return rows;
    }
    Discard discard;
    Job{project, detail::inputOf(project, options),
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
    Discard discard;
    Job{project, detail::inputOf(project, options),
        [&](const exchange::QueryContext& context) { exchange::publishTree(asked, context, sink, nullptr, monitor); }}
        .perform(discard, monitor);
}

} // namespace espalier
