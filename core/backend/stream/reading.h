#pragma once

#include "backend/stream/collector.h"
#include "backend/stream/performer.h"
#include "backend/stream/run.h"
#include "base/conveyor.h"

namespace espalier::backend::stream {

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

/// One reading of the document. The rules start once there are enough records, on a thread of their own and on what has
/// been kept by then. If more is to be kept after that, as for a total in a header, it reads on for that alone, and
/// another reading follows.
class Reading : private schema::ValidHandler {
public:
    Reading(Plan& plan, const Request& request, Caution caution, KeptSource& kept, MemoryBudget& budget,
            const ResultTree::Outlet& outlet, const Monitor& monitor);
    ~Reading() override { m_kept.collector.beforeNextChange = nullptr; }

    /// Nothing if another reading must follow.
    std::optional<Summary> read();

private:
    /// Records on their way to the rules.
    struct Batch {
        std::optional<Arena> arena;
        std::vector<Record> records;
        bool isLast = false;
    };

    /// All that the rules' thread works on.
    struct alignas(64) Rules {
        Rules(Plan& plan, const Request& request, Caution caution, MemoryBudget& budget,
              const ResultTree::Outlet& outlet, const Monitor& monitor);

        Matcher matcher;
        ResultTree result;
        Performer performer;
        bool hasStarted = false;
    };

    void startDocument(const xml::Locator& locator) override { m_locator = &locator; }
    void startElement(const schema::ValidElement& element) override;
    void characters(std::string_view text) override;
    void endElement(bool valueFits) override;
    void leaf(const schema::ValidElement& element, std::string_view text) override;
    [[nodiscard]] bool takesLeaves() const override { return true; }

    void watchRecords();
    void listen() { setWantsText(m_kept.collector.wantsText() || m_records.wantsText()); }
    Arena& openBatch();
    void considerRecords();
    void perform(const Batch& batch);
    void take(const Batch& batch);

    const Plan& m_plan;
    const Request& m_request;
    const Monitor& m_monitor;
    const Monitor m_stopOnly;
    KeptSource& m_kept;
    const SourceNode& m_document;
    MemoryBudget& m_budget;
    Conveyor<Batch> m_batches;
    Arena* m_arena;
    Collector m_records;
    const xml::Locator* m_locator = nullptr;
    std::uint64_t m_elements = 0;
    std::size_t m_inEarlierRecords = 0;
    bool m_hasHandedOver = false;
    bool m_hasKeptMore = false; ///< Since then.
    bool m_isStale = false;     ///< Whether the rules have stopped, as they may have started too early.
    std::atomic<bool> m_hasDeclined = false;
    Rules m_rules;
};

} // namespace espalier::backend::stream
