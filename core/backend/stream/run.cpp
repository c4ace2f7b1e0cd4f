#include "backend/stream/run.h"

#include "backend/stream/declined.h"
#include "backend/stream/reading.h"

namespace espalier::backend::stream {
namespace {

std::optional<Summary> readOnce(Plan& plan, const Request& request, Caution caution, KeptSource& kept,
                                MemoryBudget& budget, Sink& sink, const Monitor& monitor)
{
    TapePlayer player(plan, sink);
    Conveyor<Tape> tapes;
    const auto send = [&](Tape& full) {
        std::swap(full, tapes.filling());
        tapes.handOver();
        tapes.filling().truncate(0);
        full.truncate(0);
    };
    Reading reading(plan, request, caution, kept, budget, send, monitor);
    std::optional<Summary> summary;
    tapes.run(
        NewThreadFor::Consumer, [&] { summary = reading.read(); }, [&](const Tape& tape) { player.play(tape); });
    if (summary)
        summary->elements = player.finish();
    return summary;
}

Summary runWith(Plan& plan, const Request& request, RewindableSink& sink, const Monitor& monitor)
{
    const std::size_t start = sink.size();
    MemoryBudget budget(request.sizes.memory);
    std::optional<KeptSource> kept;
    std::set<std::string> large = plan.paths.large();
    for (Caution caution; large == plan.paths.large(); sink.rewind(start)) {
        if (!kept || !kept->isWhole)
            kept.emplace(plan, budget);
        try {
            if (std::optional<Summary> summary = readOnce(plan, request, caution, *kept, budget, sink, monitor))
                return std::move(*summary);
        } catch (const Restart& restart) {
            caution = restart.caution;
        } catch (const LargeRecord& record) {
            large.insert(plan.paths.describe(record.path));
        }
    }
    kept.reset();
    Plan deeper(plan.mapping, std::move(large));
    return runWith(deeper, request, sink, monitor);
}

} // namespace

std::optional<Summary> run(Plan& plan, const Request& request, RewindableSink& sink, const Monitor& monitor)
{
    const std::size_t start = sink.size();
    try {
        return runWith(plan, request, sink, monitor);
    } catch (const Declined&) {
        sink.rewind(start);
    } catch (const Failure&) {
        sink.rewind(start);
    }
    return std::nullopt;
}

} // namespace espalier::backend::stream
