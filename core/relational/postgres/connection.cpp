#include "relational/postgres/connection.h"

#include "base/text_tools.h"
#include "relational/postgres/packing.h"
#include "relational/postgres/translator.h"

#include <array>
#include <charconv>
#include <libpq-fe.h>
#include <poll.h>

namespace espalier::sql::postgres {
namespace {

constexpr Oid textType = 25;
constexpr Oid firstUserType = 16384;

/// With an @ or a / in the user's name or the password, libpq takes pieces of the password for other settings, which
/// its messages quote. Such a piece is nothing that the setting could really be.
bool isMisplaced(std::string_view keyword, std::string_view value, std::string_view url)
{
    if (keyword == "port")
        return value.find_first_not_of("0123456789, ") != std::string_view::npos;
    if (keyword == "host") // A socket's name starts with / or @.
        return !value.starts_with('/') && value.find_first_of("@&=?", 1) != std::string_view::npos;
    if (keyword == "user")
        return value.find('?') != std::string_view::npos;
    const bool hasOnlyRawSigns = url.find("://") != std::string_view::npos && url.find("%40") == std::string_view::npos;
    return keyword == "dbname" && hasOnlyRawSigns && value.find('@') != std::string_view::npos;
}

void checkUrl(const std::string& url)
{
    // Its own message would quote the URL.
    const Handle<PQconninfoOption, PQconninfoFree> options(PQconninfoParse(url.c_str(), nullptr));
    bool isReadable = options != nullptr;
    for (const PQconninfoOption* option = options.get(); isReadable && option->keyword; ++option)
        isReadable = !option->val || !isMisplaced(option->keyword, option->val, url);
    if (!isReadable) {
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

/// A record is its number of fields, then the type, the length and the bytes of each.
ValueView valueOfRecord(std::string_view bytes)
{
    constexpr std::size_t labelStart = 12;
    constexpr std::size_t textStart = 28;
    const std::int64_t label = bigEndian(bytes.substr(labelStart, sizeof(std::int64_t)));
    return label == constantLabel ? ValueView(bytes.substr(textStart)) : ValueView(label);
}

/// An array of one dimension is a header, then the length and the bytes of each member. That of NULL is -1.
void addMembers(std::vector<ValueView>& row, std::string_view bytes)
{
    constexpr std::size_t headerSize = 20;
    for (bytes.remove_prefix(headerSize); !bytes.empty();) {
        const std::int64_t length = bigEndian(bytes.substr(0, sizeof(std::int32_t)));
        const std::string_view member =
            bytes.substr(sizeof(std::int32_t), static_cast<std::size_t>(std::max<std::int64_t>(length, 0)));
        row.push_back(length < 0 ? ValueView() : valueOfRecord(member));
        bytes.remove_prefix(sizeof(std::int32_t) + member.size());
    }
}

void addField(std::vector<ValueView>& row, const PGresult* result, int column)
{
    const std::string_view bytes(PQgetvalue(result, 0, column),
                                 static_cast<std::size_t>(PQgetlength(result, 0, column)));
    if (PQgetisnull(result, 0, column) == 1)
        row.emplace_back();
    else if (PQftype(result, column) == textType)
        row.emplace_back(bytes);
    else if (PQftype(result, column) < firstUserType)
        row.emplace_back(bigEndian(bytes));
    else if (bigEndian(bytes.substr(0, sizeof(std::int32_t))) == 1) // One dimension, where a value has two fields.
        addMembers(row, bytes);
    else
        row.push_back(valueOfRecord(bytes));
}

/// For a member of a record or of an array.
std::string asMember(std::string_view text)
{
    std::string member = "\"";
    for (const char c : text)
        member.append(c == '"' || c == '\\' ? 1 : 0, '\\').append(1, c);
    return member + '"';
}

std::string recordOf(const ValueView& value)
{
    const auto* number = std::get_if<std::int64_t>(&value);
    return '(' + std::to_string(number ? *number : constantLabel) + ',' +
           asMember(number ? std::string_view() : std::get<std::string_view>(value)) + ')';
}

std::string arrayOf(const RowBatch& rows, std::size_t first, std::size_t count)
{
    std::vector<std::string> members;
    for (std::size_t i = first; i < first + count; ++i)
        members.push_back(std::holds_alternative<std::monostate>(rows[i]) ? "NULL" : asMember(recordOf(rows[i])));
    return '{' + joined(members, ",") + '}';
}

void appendForCopy(std::string& data, std::string_view text)
{
    for (const char c : text) {
        switch (c) {
        case '\n': data += "\\n"; break;
        case '\r': data += "\\r"; break;
        case '\t': data += "\\t"; break;
        case '\\': data += "\\\\"; break;
        default: data += c;
        }
    }
}

void appendForCopy(std::string& data, const ValueView& value, ColumnType type)
{
    if (std::holds_alternative<std::monostate>(value))
        data += "\\N";
    else if (type == ColumnType::Value)
        appendForCopy(data, recordOf(value));
    else if (const auto* number = std::get_if<std::int64_t>(&value))
        data += std::to_string(*number);
    else
        appendForCopy(data, std::get<std::string_view>(value));
}

std::string forCopy(const CreateTable& table, const RowBatch& rows)
{
    const std::size_t width = table.columns.size();
    std::string data;
    for (std::size_t start = 0; start < rows.size(); start += width) {
        for (std::size_t column = 0; column < width; column += column < plainColumns ? 1 : packSize) {
            if (column < plainColumns)
                appendForCopy(data, rows[start + column], table.columns[column].type);
            else
                appendForCopy(data, arrayOf(rows, start + column, std::min(packSize, width - column)));
            data += '\t';
        }
        data.back() = '\n';
    }
    return data;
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

std::unique_lock<std::mutex> Connection::takeTurn()
{
    std::unique_lock turn(m_turn);
    if (m_stop.stop_requested())
        throw Cancelled();
    return turn;
}

void Connection::awaitInput()
{
    constexpr int millisecondsBetweenLooks = 50;
    pollfd socket{PQsocket(m_connection.get()), POLLIN, 0};
    poll(&socket, 1, millisecondsBetweenLooks);
    if (PQconsumeInput(m_connection.get()) == 0)
        fail();
}

Connection::Result Connection::nextResult()
{
    while (PQisBusy(m_connection.get()) == 1) {
        if (m_stop.stop_requested())
            throw Cancelled();
        awaitInput();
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
                addField(row, result.get(), column);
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
    const auto turn = takeTurn();
    if (PQsendQuery(m_connection.get(), script.c_str()) == 0)
        fail();
    collect({});
}

std::size_t Connection::execute(const Prepared& statement, const std::function<void(Engine::Row)>& take)
{
    const auto turn = takeTurn();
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
    const std::string data = forCopy(table, rows);
    const auto turn = takeTurn();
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

void Connection::abortCommand()
{
    while (PQtransactionStatus(m_connection.get()) == PQTRANS_ACTIVE) {
        // A request to cancel is lost if it overtakes the command, so it is repeated.
        if (PQisBusy(m_connection.get()) == 1) {
            cancel();
            awaitInput();
        } else if (PQresultStatus(Result(PQgetResult(m_connection.get())).get()) == PGRES_COPY_IN &&
                   PQputCopyEnd(m_connection.get(), "cancelled") != 1) {
            fail();
        }
    }
}

void Connection::executeLast(const std::string& statement)
{
    const std::scoped_lock turn(m_turn);
    abortCommand();
    // Without these settings the server would stop at a time limit, or on finding that the client has gone.
    for (const char* each : {"ROLLBACK; SET statement_timeout = 0; SET lock_timeout = 0;"
                             "SET client_min_messages = error; SET client_connection_check_interval = 0",
                             statement.c_str()}) {
        if (const Result result(PQexec(m_connection.get(), each)); PQresultStatus(result.get()) != PGRES_COMMAND_OK)
            fail(result.get());
    }
}

} // namespace espalier::sql::postgres
