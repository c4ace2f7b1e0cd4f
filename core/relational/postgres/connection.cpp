#include "relational/postgres/connection.h"

#include "base/text_tools.h"
#include "relational/postgres/translator.h"

#include <array>
#include <charconv>
#include <libpq-fe.h>
#include <poll.h>

namespace espalier::sql::postgres {
namespace {

constexpr Oid textType = 25;
constexpr Oid firstUserType = 16384;

/// libpq quotes a URL that it cannot parse, and takes part of a password with an @ or a / in it for the host.
void checkUrl(const std::string& url)
{
    const std::size_t scheme = url.find("://");
    const std::size_t colon = scheme == std::string::npos ? scheme : url.find(':', scheme + 1);
    const std::size_t at = url.rfind('@');
    const bool isAmbiguous = at != std::string::npos && colon < at && url.find_first_of("@/", colon) < at;
    const Handle<PQconninfoOption, PQconninfoFree> options(PQconninfoParse(url.c_str(), nullptr));
    if (!options || isAmbiguous) {
        throw Failure(error("database-url", {}, text("the database's URL cannot be read"),
                            text("write it like postgresql://user@host/database, with any other @ or / "
                                 "percent-encoded, and keep the password in ~/.pgpass or PGPASSWORD")));
    }
}

std::int64_t bigEndian(std::string_view bytes)
{
    std::uint64_t number = static_cast<signed char>(bytes.front()) < 0 ? ~std::uint64_t{0} : 0;
    for (const char byte : bytes)
        number = number << 8U | static_cast<unsigned char>(byte);
    return static_cast<std::int64_t>(number);
}

ValueView fieldOf(const PGresult* result, int column)
{
    if (PQgetisnull(result, 0, column) == 1)
        return {};
    const std::string_view bytes(PQgetvalue(result, 0, column),
                                 static_cast<std::size_t>(PQgetlength(result, 0, column)));
    if (PQftype(result, column) == textType)
        return bytes;
    if (PQftype(result, column) < firstUserType)
        return bigEndian(bytes);
    // A record is its number of fields, then the type, the length and the bytes of each.
    constexpr std::size_t labelStart = 12;
    constexpr std::size_t textStart = 28;
    const std::int64_t label = bigEndian(bytes.substr(labelStart, sizeof(std::int64_t)));
    return label == constantLabel ? ValueView(bytes.substr(textStart)) : ValueView(label);
}

void appendForCopy(std::string& data, const ValueView& value, ColumnType type)
{
    const auto* number = std::get_if<std::int64_t>(&value);
    const auto* constant = std::get_if<std::string_view>(&value);
    const bool isRecord = type == ColumnType::Value;
    if (!number && !constant) {
        data += "\\N";
        return;
    }
    if (isRecord)
        data += '(' + std::to_string(number ? *number : constantLabel) + ",\"";
    else if (number)
        data += std::to_string(*number);
    for (const char c : constant ? *constant : std::string_view()) {
        switch (c) {
        case '\n': data += "\\n"; break;
        case '\r': data += "\\r"; break;
        case '\t': data += "\\t"; break;
        case '\\': data.append(isRecord ? 4 : 2, c); break;
        default: data.append(isRecord && c == '"' ? 2 : 1, c);
        }
    }
    if (isRecord)
        data += "\")";
}

} // namespace

void Connection::finish(pg_conn* connection)
{
    PQfinish(connection);
}

void Connection::clear(pg_result* result)
{
    PQclear(result);
}

Connection::Connection(const std::string& url, std::stop_token stop) : m_stop(std::move(stop))
{
    checkUrl(url);
    // The URL overrides what stands before it, and is overridden by what stands after.
    const std::array<const char*, 7> keys{"connect_timeout",
                                          "keepalives_idle",
                                          "keepalives_interval",
                                          "application_name",
                                          "dbname",
                                          "client_encoding",
                                          nullptr};
    const std::array<const char*, 7> values{"10", "20", "5", "Espalier", url.c_str(), "UTF8", nullptr};
    m_connection.reset(PQconnectdbParams(keys.data(), values.data(), 1));
    if (PQstatus(m_connection.get()) != CONNECTION_OK) {
        throw Failure(error("database", {},
                            text("PostgreSQL cannot be reached: %1", collapsed(PQerrorMessage(m_connection.get()))),
                            text("check the URL, and that the password is in ~/.pgpass or PGPASSWORD")));
    }
    constexpr int oldestVersion = 140000;
    const char* encoding = PQparameterStatus(m_connection.get(), "server_encoding");
    if (PQserverVersion(m_connection.get()) < oldestVersion || !encoding || std::string_view(encoding) != "UTF8") {
        throw Failure(error("database", {}, text("this PostgreSQL database cannot be used"),
                            text("choose one in the encoding UTF8, on a server of version 14 or later")));
    }
    PQsetNoticeReceiver(
        m_connection.get(),
        [](void* self, const PGresult* notice) {
            if (const char* state = PQresultErrorField(notice, PG_DIAG_SQLSTATE);
                state && std::string_view(state) == "ES001")
                static_cast<Connection*>(self)->unanswered.emplace(PQresultErrorField(notice, PG_DIAG_MESSAGE_PRIMARY));
        },
        this);
}

void Connection::fail(const pg_result* result) const
{
    const char* primary = PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY);
    const char* severity = PQresultErrorField(result, PG_DIAG_SEVERITY_NONLOCALIZED);
    const std::string message = collapsed(primary ? primary : PQerrorMessage(m_connection.get()));
    if (!severity || std::string_view(severity) != "ERROR") {
        throw Failure(error("database-lost", {}, text("the connection to PostgreSQL was lost: %1", message),
                            text("run again, and drop the schema espalier_… that this run may have left")));
    }
    throw Failure(error("database", {}, text("PostgreSQL refused a statement: %1", message),
                        text("check that the user may create a schema, and that the server has room")));
}

void Connection::cancel()
{
    std::array<char, 256> ignored{};
    if (const Handle<PGcancel, PQfreeCancel> request{PQgetCancel(m_connection.get())})
        PQcancel(request.get(), ignored.data(), static_cast<int>(ignored.size()));
}

Connection::Result Connection::nextResult()
{
    constexpr int millisecondsBetweenLooks = 50;
    while (PQisBusy(m_connection.get()) == 1) {
        if (m_stop.stop_requested())
            throw Cancelled();
        pollfd socket{PQsocket(m_connection.get()), POLLIN, 0};
        poll(&socket, 1, millisecondsBetweenLooks);
        if (PQconsumeInput(m_connection.get()) == 0)
            fail();
    }
    return Result(PQgetResult(m_connection.get()));
}

std::size_t Connection::collect(const std::function<void(Engine::Row)>& take)
{
    std::size_t changed = 0;
    std::vector<ValueView> row;
    Result failed;
    while (Result result = nextResult()) {
        if (PQresultStatus(result.get()) == PGRES_SINGLE_TUPLE) {
            row.clear();
            for (int column = 0; column < PQnfields(result.get()); ++column)
                row.push_back(fieldOf(result.get(), column));
            take(row);
        } else if (PQresultStatus(result.get()) != PGRES_FATAL_ERROR) {
            const std::string_view count = PQcmdTuples(result.get());
            std::from_chars(count.data(), count.data() + count.size(), changed);
        } else if (!failed) {
            failed = std::move(result);
        }
    }
    if (failed)
        fail(failed.get());
    return changed;
}

void Connection::executeScript(const std::string& script)
{
    if (PQsendQuery(m_connection.get(), script.c_str()) == 0)
        fail();
    collect({});
}

std::size_t Connection::execute(const Prepared& statement, const std::function<void(Engine::Row)>& take)
{
    if (m_stop.stop_requested())
        throw Cancelled();
    std::vector<const char*> values;
    values.reserve(statement.parameters.size());
    for (const std::string& parameter : statement.parameters)
        values.push_back(parameter.c_str());
    const std::vector<Oid> types(values.size(), textType);
    constexpr int binaryResults = 1;
    if (PQsendQueryParams(m_connection.get(), statement.text.c_str(), static_cast<int>(values.size()), types.data(),
                          values.data(), nullptr, nullptr, binaryResults) == 0)
        fail();
    if (take)
        PQsetSingleRowMode(m_connection.get());
    return collect(take);
}

void Connection::insert(const CreateTable& table, const RowBatch& rows)
{
    std::string data;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        const std::size_t column = i % table.columns.size();
        appendForCopy(data, rows[i], table.columns[column].type);
        data += column + 1 == table.columns.size() ? '\n' : '\t';
    }
    const std::string command = "COPY " + identifier(table.table, Dialect::Postgres) + " FROM STDIN";
    if (PQsendQuery(m_connection.get(), command.c_str()) == 0)
        fail();
    if (const Result start = nextResult(); PQresultStatus(start.get()) != PGRES_COPY_IN)
        fail(start.get());
    if (PQputCopyData(m_connection.get(), data.data(), static_cast<int>(data.size())) != 1 ||
        PQputCopyEnd(m_connection.get(), nullptr) != 1)
        fail();
    collect({});
}

bool Connection::settle()
{
    m_stop = {};
    if (PQtransactionStatus(m_connection.get()) == PQTRANS_ACTIVE)
        cancel();
    // PQexec() first reads what is left of an earlier command, and ends a COPY.
    const Result ignored(PQexec(m_connection.get(), "ROLLBACK"));
    return PQstatus(m_connection.get()) == CONNECTION_OK;
}

} // namespace espalier::sql::postgres
