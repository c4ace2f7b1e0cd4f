#pragma once

#include "base/cleanup.h"
#include "relational/postgres/connection.h"
#include "relational/postgres/translator.h"

#include <atomic>

namespace espalier::sql::postgres {

/// A schema of its own on a PostgreSQL server, which is dropped with this object unless it is kept.
class Server : public Engine {
public:
    /// The monitor gets a warning if the schema cannot be dropped.
    Server(const std::string& url, const Monitor& monitor);

    /// Returns the schema's name.
    const std::string& keep();

    std::size_t execute(const Statement& statement) override;
    void forEachRow(const Select& query, const std::function<void(Row)>& take) override;
    void insert(const CreateTable& table, const RowBatch& rows) override;
    /// The function runs in this process, once for each distinct call, so it must be pure.
    void define(const std::string& name, Purity purity, Function function) override;
    void defineCounter(const std::string& name, std::int64_t first, std::int64_t step) override;

private:
    /// Repeats the statement until every call that it makes has an answer.
    std::size_t executeWithCalls(const Prepared& statement);
    void answerCalls();
    void analyseChangedTables();
    void dropSchema();

    Monitor m_monitor;
    Connection m_connection;
    std::string m_schema;
    std::atomic<bool> m_isKept = false;
    Translator m_translator;
    std::map<std::string, Function, std::less<>> m_functions;
    std::map<std::string, std::size_t> m_changedRows; ///< By table, since the server last sampled it.
    Cleanup m_removal{[this] { dropSchema(); }};
};

} // namespace espalier::sql::postgres
