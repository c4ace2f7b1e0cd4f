#pragma once

#include "base/handle.h"
#include "base/monitor.h"
#include "relational/engine.h"
#include "relational/sql_printer.h"

#include <mutex>
#include <set>

struct pg_conn;
struct pg_result;

namespace espalier::sql::postgres {

/// A libpq connection. No message of it holds the URL or a password.
class Connection : public RowSink {
public:
    Connection(const std::string& url, std::stop_token stop);

    /// For fixed text, which may hold several statements.
    void executeScript(const std::string& script);
    /// Returns the number of rows that it changed. The rows of a query are streamed to `take`.
    std::size_t execute(const Prepared& statement, const std::function<void(Engine::Row)>& take = {});
    void insert(const CreateTable& table, const RowBatch& rows) override;
    /// Runs in spite of a request to stop, after it has ended whatever is under way. After such a request, any thread
    /// may call it. Once sent, the statement is carried out even if this process ends.
    void executeLast(const std::string& statement);

    /// The calls that espalier$ask() found no answer to.
    std::set<std::string> unanswered;

private:
    static void finish(pg_conn* connection);
    static void clear(pg_result* result);
    using Result = Handle<pg_result, clear>;

    /// Throws Cancelled after a request to stop.
    std::unique_lock<std::mutex> takeTurn();
    void awaitInput();
    Result nextResult();
    /// Reads all results of what was sent, and throws the first error.
    std::size_t collect(const std::function<void(Engine::Row)>& take);
    void cancel();
    void abortCommand();
    [[noreturn]] void fail(const pg_result* result = nullptr) const;

    Handle<pg_conn, finish> m_connection;
    std::stop_token m_stop;
    std::mutex m_turn; ///< Held throughout a command.
};

} // namespace espalier::sql::postgres
