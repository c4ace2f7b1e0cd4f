#include "project/detail/stream_run.h"

#include "backend/stream/declined.h"
#include "backend/stream/run.h"
#include "project/detail/project_state.h"

namespace espalier::detail {
namespace {

namespace stream = backend::stream;

std::shared_ptr<stream::Plan> streamPlanFor(const Request& request, const Strategy& strategy, bool isOwn)
{
    const auto make = [&] { return std::make_unique<stream::Plan>(*strategy.chased); };
    ProjectState& state = ProjectState::of(request.project);
    if (isOwn && state.isUnstreamable)
        return nullptr;
    try {
        return isOwn ? state.streamPlans.borrow(make) : make();
    } catch (const stream::Declined&) {
        state.isUnstreamable = isOwn;
        return nullptr;
    }
}

} // namespace

std::string accountOfStreaming(const Strategy& strategy)
{
    if (!strategy.startsWithStream())
        return "A run is not streamed, as the places of its nodes may have to be searched for.";
    try {
        const stream::Plan plan(*strategy.chased);
        std::string holds = plan.records.empty() ? "all that the rules read." : "only a few of these at a time:";
        for (const std::string& path : plan.records)
            holds += "\n  " + path;
        return "A run is streamed, and holds " + holds +
               "\nIt turns to the tables if it meets a null, a clash or a value that cannot be converted.";
    } catch (const Failure& failure) {
        return "Whether a run is streamed depends on its document: " + failure.diagnostics().front().what.str() + '.';
    } catch (const stream::Declined& declined) {
        return "A run is not streamed, as only the tables can take " + declined.construct + " (" +
               describe(declined.where) + ").";
    }
}

std::optional<RunSummary> runStreamed(const Request& request, const Strategy& strategy, bool isOwn, Sink& sink,
                                      const Monitor& monitor)
{
    auto* rewindable = dynamic_cast<RewindableSink*>(&sink);
    if (!rewindable || !strategy.startsWithStream() || !request.options.database.empty() ||
        request.input.sampleSize > 0)
        return std::nullopt;
    const std::shared_ptr<stream::Plan> plan = streamPlanFor(request, strategy, isOwn);
    const stream::Request asked{request.input.document, request.input.options, request.parameters,
                                request.options.allowed};
    std::optional<stream::Summary> summary = plan ? stream::run(*plan, asked, *rewindable, monitor) : std::nullopt;
    if (!summary)
        return std::nullopt;
    return RunSummary{.firings = std::move(summary->firings),
                      .elements = summary->elements,
                      .findings = std::move(summary->findings)};
}

} // namespace espalier::detail
