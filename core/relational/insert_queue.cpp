#include "relational/insert_queue.h"

#include <utility>

namespace espalier::sql {

void InsertQueue::run(const std::function<void()>& work)
{
    m_conveyor.run(NewThreadFor::Consumer, work, [this](Insertion& insertion) {
        if (insertion.table)
            m_engine.insert(*std::exchange(insertion.table, nullptr), insertion.rows);
        // Several large values must not stay in memory.
        if (insertion.rows.bytes() > 2 * RowBatch::usualBytes)
            std::exchange(insertion.rows, {});
    });
}

void InsertQueue::insert(const CreateTable& table, const RowBatch& rows)
{
    Insertion& next = m_conveyor.filling();
    next.rows = rows;
    next.table = &table;
    m_conveyor.handOver();
}

} // namespace espalier::sql
