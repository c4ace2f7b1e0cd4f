#pragma once

#include "base/handle.h"
#include "base/monitor.h"
#include "relational/engine.h"
#include "relational/sql_printer.h"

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
    /// Ends whatever is under way, so that a last script can run. Returns whether the server is still there.
    bool settle();

    /// The calls that espalier$ask() found no answer to.
    std::set<std::string> unanswered;

private:
    static void finish(pg_conn* connection);
    static void clear(pg_result* result);
    using Result = Handle<pg_result, clear>;

    Result nextResult();
    /// Reads all results of what was sent, and throws the first error.
    std::size_t collect(const std::function<void(Engine::Row)>& take);
    void cancel();
    [[noreturn]] void fail(const pg_result* result = nullptr) const;

    Handle<pg_conn, finish> m_connection;
    std::stop_token m_stop;
};

} // namespace espalier::sql::postgres
