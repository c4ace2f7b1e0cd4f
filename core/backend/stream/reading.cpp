#include "backend/stream/reading.h"

#include "backend/stream/declined.h"

namespace espalier::backend::stream {

Reading::Rules::Rules(Plan& plan, const Request& request, Caution caution, MemoryBudget& budget,
                      const ResultTree::Outlet& outlet, const Monitor& monitor)
    : matcher(plan.levels, request.parameters, budget, monitor), result(plan, caution, request.sizes, budget, outlet),
      performer(plan, matcher, result)
{
}

Reading::Reading(Plan& plan, const Request& request, Caution caution, KeptSource& kept, MemoryBudget& budget,
                 const ResultTree::Outlet& outlet, const Monitor& monitor)
    : m_plan(plan), m_request(request), m_monitor(monitor), m_stopOnly{.stop = monitor.stop}, m_kept(kept),
      m_document(kept.collector.document()), m_budget(budget), m_arena(&openBatch()),
      m_records(plan.automaton, Paths::passing, *m_arena), m_rules(plan, request, caution, budget, outlet, m_stopOnly)
{
    setWantsText(false);
}

std::optional<Summary> Reading::read()
{
    const Batch* last = nullptr;
    m_batches.run(
        NewThreadFor::Consumer,
        [&] {
            schema::readValidated(m_request.document, *m_plan.mapping.source, *this, m_request.reading, m_monitor);
            m_batches.filling().records.swap(m_records.records);
            last = &m_batches.filling();
        },
        [this](const Batch& batch) { perform(batch); });
    m_kept.isWhole = true;
    if (m_hasDeclined && !m_hasKeptMore)
        throw Declined();
    if (m_hasKeptMore)
        return std::nullopt;
    m_rules.matcher.reportTo(m_monitor);
    take(*last);
    if (m_hasHandedOver)
        m_rules.result.finishRecords();
    m_rules.result.finish();
    const std::string name = m_request.document == "-" ? "<stdin>" : m_request.document.string();
    return Summary{m_rules.performer.firings(), 0, m_rules.performer.findings(name)};
}

void Reading::startElement(const schema::ValidElement& element)
{
    ++m_elements;
    if (!m_kept.isWhole)
        m_kept.collector.startElement(element, m_elements, *m_locator);
    if (!m_isStale)
        m_records.startElement(element, m_elements, *m_locator);
    listen();
}

void Reading::characters(std::string_view text)
{
    if (m_kept.collector.wantsText())
        m_kept.collector.characters(text);
    if (!m_isStale && m_records.wantsText())
        m_records.characters(text);
}

void Reading::endElement(bool valueFits)
{
    if (!m_kept.isWhole)
        m_kept.collector.endElement(valueFits);
    if (!m_isStale)
        m_records.endElement(valueFits);
    watchRecords();
    listen();
}

void Reading::leaf(const schema::ValidElement& element, std::string_view text)
{
    ++m_elements;
    if (!m_kept.isWhole)
        m_kept.collector.leaf(element, text, m_elements, *m_locator);
    if (!m_isStale)
        m_records.leaf(element, text, m_elements, *m_locator);
    watchRecords();
}

inline void Reading::watchRecords()
{
    if (!m_records.isInRecord() && !m_isStale)
        considerRecords();
    else if (!m_isStale && m_arena->size() > m_inEarlierRecords + m_request.sizes.largestRecord)
        throw LargeRecord(m_records.records.back().node->kind->records.front());
}

Arena& Reading::openBatch()
{
    Batch& batch = m_batches.filling();
    if (!batch.arena)
        batch.arena.emplace(m_budget);
    batch.arena->clear();
    batch.records.clear();
    batch.isLast = true;
    return *batch.arena;
}

void Reading::considerRecords()
{
    m_inEarlierRecords = m_arena->size();
    if (m_inEarlierRecords <= (m_hasHandedOver ? m_request.sizes.laterRecords : m_request.sizes.firstRecords))
        return;
    if (!std::exchange(m_hasHandedOver, true)) {
        m_kept.collector.beforeNextChange = [this] {
            m_batches.drain();
            m_hasKeptMore = m_isStale = true;
        };
    }
    m_batches.filling().records.swap(m_records.records);
    m_batches.filling().isLast = false;
    m_batches.handOver();
    m_arena = &openBatch();
    m_records.useArena(*m_arena);
    m_inEarlierRecords = 0;
    m_isStale = m_hasDeclined;
}

void Reading::perform(const Batch& batch)
{
    if (batch.isLast || m_hasDeclined)
        return;
    try {
        take(batch);
        m_rules.result.finishRecords();
    } catch (const Declined&) {
        // It may only have been declined for lack of what is still to be kept.
        if (m_kept.isWhole)
            throw;
        m_hasDeclined = true;
    }
}

void Reading::take(const Batch& batch)
{
    if (!std::exchange(m_rules.hasStarted, true))
        m_rules.performer.start(m_document, m_request.allowed);
    m_rules.matcher.forgetRecords();
    for (const Record& record : batch.records)
        m_rules.performer.take(record);
}

} // namespace espalier::backend::stream
