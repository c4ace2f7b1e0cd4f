#pragma once

#include "base/conveyor.h"
#include "relational/engine.h"

namespace espalier::sql {

/// Inserts rows on another thread, while this one makes more.
class InsertQueue final : public RowSink {
public:
    explicit InsertQueue(Engine& engine) : m_engine(engine) {}

    /// Runs the work, which must leave the engine alone, and returns once all its rows are in. Call it only once.
    void run(const std::function<void()>& work);
    /// Only within run(), which the table must outlast.
    void insert(const CreateTable& table, const RowBatch& rows) override;

private:
    struct Insertion {
        const CreateTable* table = nullptr;
        RowBatch rows;
    };

    Engine& m_engine;
    Conveyor<Insertion> m_conveyor;
};

} // namespace espalier::sql
