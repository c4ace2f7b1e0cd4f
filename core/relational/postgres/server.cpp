#include "relational/postgres/server.h"

#include <charconv>
#include <random>
#include <utility>

namespace espalier::sql::postgres {
namespace {

/// A call as espalier$argument() spells it: the name, then " n0:", " i<number>:" or " t<length>:<text>" for each.
std::pair<std::string_view, std::vector<ValueView>> parseCall(std::string_view call)
{
    const std::string_view name = call.substr(0, call.find(' '));
    std::vector<ValueView> arguments;
    for (call.remove_prefix(name.size()); !call.empty();) {
        const char kind = call.at(1);
        const std::size_t colon = call.find(':');
        std::int64_t number = 0;
        std::from_chars(call.data() + 2, call.data() + colon, number);
        const std::string_view constant = call.substr(colon + 1, kind == 't' ? static_cast<std::size_t>(number) : 0);
        arguments.push_back(kind == 't' ? ValueView(constant) : kind == 'i' ? ValueView(number) : ValueView());
        call.remove_prefix(colon + 1 + constant.size());
    }
    return {name, std::move(arguments)};
}

} // namespace

Server::Server(const std::string& url, const Monitor& monitor)
    : m_monitor(monitor), m_connection(url, monitor.stop),
      m_schema("espalier_" + std::to_string(std::random_device()()) + std::to_string(std::random_device()()))
{
    // The planner cannot estimate conditions on records, and a hash join is linear however wrong it is.
    m_connection.executeScript("CREATE SCHEMA " + m_schema + "; SET search_path = " + m_schema +
                               "; SET client_min_messages = notice; SET synchronous_commit = off; SET jit = off;"
                               "SET enable_nestloop = off; SET work_mem = '64MB';" +
                               std::string(prelude()));
}

void Server::dropSchema()
{
    if (m_isKept)
        return;
    // A transaction keeps a lock on all that it drops, and the server has room for only a few thousand.
    const std::string inBatches = "DO $$ DECLARE own CONSTANT text := '" + m_schema + R"sql('; tables text;
BEGIN
    IF to_regnamespace(own) IS NULL THEN
        RETURN;
    END IF;
    FOR tables IN
        SELECT string_agg(format('%I.%I', own, relname), ', ')
        FROM (SELECT relname, row_number() OVER () / 16 AS batch
              FROM pg_class WHERE relnamespace = to_regnamespace(own) AND relkind = 'r') AS numbered
        GROUP BY batch
    LOOP
        EXECUTE 'DROP TABLE ' || tables || ' CASCADE';
        COMMIT;
    END LOOP;
    EXECUTE format('DROP SCHEMA %I CASCADE', own);
END $$)sql";
    try {
        m_connection.executeLast(inBatches);
    } catch (const Failure& failure) {
        // After a request to stop, this may not be the monitor's thread.
        if (!m_monitor.stop.stop_requested()) {
            m_monitor.report(warning(
                "left-schema", {},
                text("the schema %1 may be left on the server: %2", m_schema, failure.diagnostics().front().what.str()),
                text("remove it with DROP SCHEMA %1 CASCADE", m_schema)));
        }
    }
}

const std::string& Server::keep()
{
    m_isKept = true;
    return m_schema;
}

void Server::analyseChangedTables()
{
    constexpr std::size_t fewRows = 500;
    for (auto& [table, count] : m_changedRows) {
        if (count > fewRows) {
            m_connection.executeScript("ANALYZE " + identifier(table, Dialect::Postgres));
            count = 0;
        }
    }
}

std::size_t Server::execute(const Statement& statement)
{
    const std::optional<Translator::Result> translated = m_translator.translate(statement);
    if (!translated)
        return 0;
    if (const auto* drop = std::get_if<DropTable>(&statement))
        m_changedRows.erase(drop->table);
    analyseChangedTables();
    const Prepared prepared = prepare(translated->statement, Dialect::Postgres);
    const std::size_t changed = translated->callsClient ? executeWithCalls(prepared) : m_connection.execute(prepared);
    if (const auto* insert = std::get_if<Insert>(&statement))
        m_changedRows[insert->table] += changed;
    else if (const auto* update = std::get_if<Update>(&statement))
        m_changedRows[update->table] += changed;
    return changed;
}

std::size_t Server::executeWithCalls(const Prepared& statement)
{
    while (true) {
        m_connection.executeScript("BEGIN");
        const std::size_t changed = m_connection.execute(statement);
        m_connection.executeScript(m_connection.unanswered.empty() ? "COMMIT" : "ROLLBACK");
        if (m_connection.unanswered.empty())
            return changed;
        answerCalls();
    }
}

void Server::answerCalls()
{
    RowWriter answers(m_connection, callsTable());
    for (const std::string& call : std::exchange(m_connection.unanswered, {})) {
        const auto [name, arguments] = parseCall(call);
        answers.addValues(call, m_functions.at(std::string(name))(arguments));
    }
    answers.flush();
}

void Server::forEachRow(const Select& query, const std::function<void(Row)>& take)
{
    analyseChangedTables();
    const Translator::Result translated = m_translator.translate(query).value();
    const Prepared prepared = prepare(translated.statement, Dialect::Postgres);
    if (translated.callsClient)
        executeWithCalls(prepared);
    m_connection.execute(prepared, take);
}

void Server::insert(const CreateTable& table, const RowBatch& rows)
{
    m_connection.insert(table, rows);
    m_changedRows[table.table] += rows.size() / table.columns.size();
}

void Server::define(const std::string& name, Purity /*purity*/, Function function)
{
    m_functions[name] = std::move(function);
}

void Server::defineCounter(const std::string& name, std::int64_t first, std::int64_t step)
{
    m_connection.executeScript(counterDefinition(name, first, step));
}

} // namespace espalier::sql::postgres
