#pragma once

#include "relational/row_batch.h"
#include "relational/sql.h"

#include <array>

namespace espalier::sql {

class RowSink {
public:
    virtual ~RowSink() = default;
    /// The rows have all the table's columns.
    virtual void insert(const CreateTable& table, const RowBatch& rows) = 0;
};

/// Inserts rows into one table, a batch at a time.
class RowWriter {
public:
    RowWriter(RowSink& sink, CreateTable table) : m_sink(sink), m_table(std::move(table)) {}

    /// A RowBatch of one row, or a range of whatever viewOf() takes.
    void add(const auto& row)
    {
        if constexpr (requires { row.begin(); }) {
            for (const auto& value : row)
                m_batch.add(viewOf(value));
        } else {
            m_batch.add(row);
        }
        if (m_batch.bytes() >= RowBatch::usualBytes)
            flush();
    }
    void addValues(const auto&... values) { add(std::array{viewOf(values)...}); }
    void flush();

private:
    RowSink& m_sink;
    CreateTable m_table;
    RowBatch m_batch;
};

/// What a plan needs of the database that runs it. Every error is thrown as a Failure.
class Engine : public RowSink {
public:
    enum class Purity { Pure, Stateful };
    using Row = std::span<const ValueView>;
    using Function = std::function<Value(Row)>;

    Engine() = default;
    Engine(const Engine&) = delete;
    Engine& operator=(const Engine&) = delete;

    /// Returns the number of rows that the statement changed.
    virtual std::size_t execute(const Statement& statement) = 0;
    virtual void forEachRow(const Select& query, const std::function<void(Row)>& take) = 0;

    /// Makes a function available to SQL, in place of any of that name. What it throws comes out of the statement.
    virtual void define(const std::string& name, Purity purity, Function function) = 0;
    /// Defines a function without arguments that returns `first`, and then `step` more at each call.
    virtual void defineCounter(const std::string& name, std::int64_t first, std::int64_t step) = 0;

    /// The first column of the last row, or 0.
    std::int64_t integer(const Select& query);
    /// Makes the table, and returns a writer for it.
    RowWriter create(const CreateTable& table);
};

/// Makes the table in another database, in place of any of that name, with the same rows.
void copyTable(const CreateTable& table, Engine& from, Engine& to);

} // namespace espalier::sql
