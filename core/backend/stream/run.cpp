#include "backend/stream/run.h"

#include "backend/stream/collector.h"
#include "backend/stream/declined.h"
#include "backend/stream/performer.h"
#include "base/conveyor.h"

namespace espalier::backend::stream {
namespace {

/// The part of the source that is kept for the whole run.
struct KeptSource {
    KeptSource(Plan& plan, MemoryBudget& budget) : arena(budget), collector(plan.automaton, Paths::kept, arena) {}

    Arena arena;
    Collector collector;
    bool isWhole = false;
};

/// Thrown at a record that is too large.
struct LargeRecord : std::exception {
    explicit LargeRecord(PathId own) : path(own) {}

    PathId path;
};

/// One reading of the document. The rules start once there are enough records, on what has been kept by then. If more
/// is to be kept after that, as for a total in a header, it reads on for that alone, and another reading follows.
class Reading : public schema::ValidHandler {
public:
    Reading(Plan& plan, const Request& request, Caution caution, KeptSource& kept, MemoryBudget& budget,
            const ResultTree::Outlet& outlet, const Monitor& monitor)
        : m_request(request), m_kept(kept), m_arena(budget), m_records(plan.automaton, Paths::passing, m_arena),
          m_matcher(plan.levels, request.parameters, budget, monitor), m_result(plan, caution, budget, outlet),
          m_performer(plan, m_matcher, m_result)
    {
        setWantsText(false);
    }

    /// Nothing if another reading must follow.
    std::optional<Summary> finish()
    {
        m_kept.isWhole = true;
        if (m_isStale && m_keptAtStart == m_kept.collector.changes())
            throw Declined();
        if (m_isStale)
            return std::nullopt;
        const bool wasStarted = m_keptAtStart.has_value();
        takeRecords();
        if (wasStarted)
            m_result.finishRecords();
        m_result.finish();
        const std::string name = m_request.document == "-" ? "<stdin>" : m_request.document.string();
        return Summary{m_performer.firings(), 0, m_performer.findings(name)};
    }

private:
    void startDocument(const xml::Locator& locator) override { m_locator = &locator; }

    void startElement(const schema::ValidElement& element) override
    {
        ++m_elements;
        if (!m_kept.isWhole)
            m_kept.collector.startElement(element, m_elements, *m_locator);
        if (!m_isStale)
            m_records.startElement(element, m_elements, *m_locator);
        listen();
    }

    void characters(std::string_view text) override
    {
        if (m_kept.collector.wantsText())
            m_kept.collector.characters(text);
        if (m_records.wantsText())
            m_records.characters(text);
    }

    void endElement(bool valueFits) override
    {
        if (!m_kept.isWhole)
            m_kept.collector.endElement(valueFits);
        if (!m_isStale)
            m_records.endElement(valueFits);
        if (!m_records.isInRecord() && !m_isStale)
            considerRecords();
        else if (!m_isStale && m_arena.size() > m_inEarlierRecords + m_request.sizes.largestRecord)
            throw LargeRecord(m_records.records.back().node->kind->records.front());
        listen();
    }

    void listen() { setWantsText(m_kept.collector.wantsText() || m_records.wantsText()); }

    void considerRecords()
    {
        m_inEarlierRecords = m_arena.size();
        m_isStale = m_keptAtStart && *m_keptAtStart != m_kept.collector.changes();
        if (m_isStale ||
            m_arena.size() <= (m_keptAtStart ? m_request.sizes.laterRecords : m_request.sizes.firstRecords))
            return;
        // It may only have been declined for lack of what is still to be kept.
        try {
            takeRecords();
            m_result.finishRecords();
        } catch (const Declined&) {
            if (m_kept.isWhole)
                throw;
            m_isStale = true;
        }
    }

    void takeRecords()
    {
        if (!m_keptAtStart) {
            m_keptAtStart = m_kept.collector.changes();
            m_performer.start(m_kept.collector.document(), m_request.allowed);
        }
        m_matcher.forgetRecords();
        for (const Record& record : m_records.records)
            m_performer.take(record);
        m_records.records.clear();
        m_arena.clear();
        m_inEarlierRecords = 0;
    }

    const Request& m_request;
    KeptSource& m_kept;
    Arena m_arena; ///< Of the records. Clearing it leaves their bytes as they are until it is used again.
    Collector m_records;
    Matcher m_matcher;
    ResultTree m_result;
    Performer m_performer;
    const xml::Locator* m_locator = nullptr;
    std::uint64_t m_elements = 0;
    std::size_t m_inEarlierRecords = 0;
    std::optional<std::size_t> m_keptAtStart; ///< The changes of what is kept when the rules started.
    bool m_isStale = false;                   ///< Whether they have stopped, as they may have started too early.
};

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
        NewThreadFor::Consumer,
        [&] {
            schema::readValidated(request.document, *plan.mapping.source, reading, request.reading, monitor);
            summary = reading.finish();
        },
        [&](const Tape& tape) { player.play(tape); });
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
