#include "project/run.h"

#include "project/detail/requests.h"
#include "project/detail/runner.h"
#include "project/detail/source_answers.h"

namespace espalier {

RunSummary run(const Project& project, Sink& sink, const RunOptions& options, const Monitor& monitor)
{
    return detail::Runner(detail::Purpose::Writing).solve(project, options, monitor, &sink).summary;
}

Rows answer(const Project& project, std::string_view query, const RunOptions& options, const Monitor& monitor)
{
    project.throwIfUnsound();
    const ir::Query& asked = detail::queryCalled(project, query, false);
    if (asked.isOnSource) {
        detail::SourceAnswers source(exchange::Workspace::Use::Once);
        source.ask(project, asked, options, monitor);
        return source.rows(monitor);
    }
    detail::Runner runner(detail::Purpose::Answering);
    runner.solve(project, options, monitor);
    return runner.answer(asked, monitor);
}

void answerTree(const Project& project, std::string_view query, Sink& sink, const RunOptions& options,
                const Monitor& monitor)
{
    project.throwIfUnsound();
    const ir::Query& asked = detail::queryCalled(project, query, true);
    if (asked.isOnSource) {
        detail::SourceAnswers source(exchange::Workspace::Use::Once);
        source.ask(project, asked, options, monitor);
        source.tree(sink, nullptr, monitor);
        return;
    }
    detail::Runner runner(detail::Purpose::Answering);
    runner.solve(project, options, monitor);
    runner.answerTree(asked, sink, nullptr, monitor);
}

} // namespace espalier
