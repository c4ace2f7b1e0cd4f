#include "project/run.h"

#include "base/temporary_folder.h"
#include "project/detail/requests.h"
#include "project/detail/result_format.h"
#include "project/detail/runner.h"
#include "project/detail/source_answers.h"

namespace espalier {

RunSummary run(const Project& project, Sink& sink, const RunOptions& options, const Monitor& monitor)
{
    detail::Runner runner(detail::Purpose::Writing);
    if (detail::kindOfResult(project, options) == formats::Kind::Xml)
        return runner.solve(project, options, monitor, &sink).summary;
    // A run may take back what it has written, which only a file of XML allows.
    const TemporaryFolder folder;
    Output xml(folder.path() / "solution.xml");
    RunSummary summary = runner.solve(project, options, monitor, &xml).summary;
    xml.commit();
    detail::convertSolution(project, folder.path() / "solution.xml", sink, options, monitor);
    return summary;
}

void writeSolution(const Project& project, std::string_view xml, Sink& sink, const RunOptions& options,
                   const Monitor& monitor)
{
    if (detail::kindOfResult(project, options) == formats::Kind::Xml)
        sink.write(xml);
    else
        detail::convertSolution(project, TemporaryFolder().write("solution.xml", xml), sink, options, monitor);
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
