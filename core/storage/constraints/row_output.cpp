#include "storage/constraints/row_output.h"

#include "storage/constraints/sql_text.h"

namespace espalier::storage {

void refuseChange(const std::string& rule)
{
    throw Failure(error("refused-change", {}, text("%1", rule)));
}

std::optional<bool> definesId(const ValueRule& rule)
{
    using Role = schema::SimpleType::Role;
    return rule.type->role == Role::Plain ? std::nullopt : std::optional(rule.type->role == Role::Id);
}

RowOutput::RowOutput(const Grammar& grammar, sql::Database& database, Mode mode)
    : m_grammar(grammar), m_database(database), m_mode(mode)
{
}

void RowOutput::resumeNumbering()
{
    m_lastNode = std::get<std::int64_t>(run("SELECT max(node) FROM espalier_node WHERE node < ?", mostNodes).at(0));
}

void RowOutput::add(const std::string& table, std::span<const sql::ValueView> row)
{
    if (m_mode == Mode::Load) {
        auto batch = m_batches.find(table);
        if (batch == m_batches.end())
            batch =
                m_batches.try_emplace(table, m_database, sql::CreateTable{table, std::vector<sql::Column>(row.size())})
                    .first;
        batch->second.add(row);
        return;
    }
    const std::string holes = joined(std::vector<std::string>(row.size(), "?"), ", ");
    runWith(filled("INSERT INTO %1 VALUES (%2)", sql::identifier(table), holes), row);
}

std::vector<sql::Value> RowOutput::runWith(const std::string& statement, std::span<const sql::ValueView> parameters)
{
    sql::Cursor& cursor = m_database.cached(statement);
    for (int number = 0; const sql::ValueView& value : parameters)
        cursor.bind(number++, value);
    std::vector<sql::Value> row;
    if (cursor.step()) {
        while (row.size() < cursor.columnCount())
            row.push_back(sql::owned(cursor[row.size()]));
        cursor.reset();
    }
    return row;
}

void RowOutput::flush()
{
    for (auto& batch : m_batches)
        batch.second.flush();
}

void RowOutput::place(std::int64_t node, const TypedElement& element, std::int64_t parent, const ChildList& list,
                      Progress& progress)
{
    static const std::string table = "espalier_node";
    ++progress.count;
    const std::string symbol = list.symbolOf(element.label, element.type);
    if (!list.isFree)
        progress.state = list.next(progress.state, symbol).value_or(progress.state);
    if (m_mode == Mode::Load)
        addValues(table, node, m_grammar[element.type].name, parent, list.name, progress.count, symbol, progress.state,
                  1);
}

void RowOutput::noteOpen(std::int64_t node, const ChildList& list)
{
    if (m_mode == Mode::Load && list.isGuarded)
        addValues("espalier_open", node, list.name);
}

void RowOutput::noteTokens(std::int64_t node, const std::string& source, const ValueRule& rule, std::string_view value)
{
    if (m_mode != Mode::Load || !definesId(rule))
        return;
    for (const std::string_view token : splitTokens(value))
        addValues("espalier_token", node, source, token, definesId(rule));
}

void RowOutput::addTrivia(Address address, const std::vector<Trivium>& trivia)
{
    for (std::size_t number = 0; const Trivium& each : trivia) {
        addValues("espalier_trivia", address.node, address.member, ++number,
                  triviaSites.at(static_cast<std::size_t>(each.site)),
                  triviaKinds.at(static_cast<std::size_t>(each.kind)), each.value, each.name, each.uri, each.offset);
    }
}

} // namespace espalier::storage
