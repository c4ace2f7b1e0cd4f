#include "exchange/sql/procedure.h"

#include "base/text_tools.h"
#include "relational/join_planner.h"
#include "relational/sql_printer.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

Id integerIn(const sql::ValueView& value)
{
    const Id* number = std::get_if<Id>(&value);
    return number ? *number : 0;
}

Site siteAt(sql::Engine::Row row, std::size_t first)
{
    const auto* constant = std::get_if<std::string_view>(&row[first + 2]);
    return {static_cast<PlaceId>(integerIn(row[first])), integerIn(row[first + 1]),
            constant ? std::optional<std::string>(*constant) : std::nullopt};
}

} // namespace

sql::Select anyRow(const sql::Source& table, sql::Exprs conditions)
{
    return {.from = {table}, .where = std::move(conditions), .limit = 1};
}

void Procedure::note(std::string text)
{
    m_steps.push_back({.kind = Step::Kind::Note, .note = std::move(text)});
}

void Procedure::addIndexesFor(const sql::Statement& statement)
{
    for (sql::CreateIndex& index : sql::indexesFor(statement))
        m_steps.push_back({.statement = std::move(index)});
}

void Procedure::runWithoutIndexes(sql::Statement statement, Progress progress)
{
    m_steps.push_back({.statement = std::move(statement), .progress = progress});
}

void Procedure::run(sql::Statement statement, Progress progress)
{
    addIndexesFor(statement);
    runWithoutIndexes(std::move(statement), progress);
}

void Procedure::create(const sql::CreateTable& table)
{
    run(sql::DropTable{table.table});
    run(table);
}

void Procedure::insert(const std::string& table, sql::Select rows, Progress progress)
{
    for (sql::Statement& stage : sql::stageLongJoin(rows, table))
        run(std::move(stage));
    run(sql::Insert{table, std::move(rows)}, progress);
}

sql::Source Procedure::materialise(const std::string& table, sql::Select rows, bool isNumbered)
{
    if (rows.outputs.empty())
        rows.outputs.push_back({sql::integer(1), "matched", sql::ColumnType::Id});
    sql::CreateTable definition = sql::tableFor(table, rows);
    if (isNumbered)
        definition.columns.insert(definition.columns.begin(), {sql::keyColumn, sql::ColumnType::Key});
    create(definition);
    insert(table, std::move(rows));
    return sql::table(table);
}

void Procedure::check(Clash::Kind kind, sql::Select clashes)
{
    clashes.limit = 1;
    addIndexesFor(clashes);
    m_steps.push_back({.kind = Step::Kind::Check, .statement = std::move(clashes), .clash = kind});
}

void Procedure::when(sql::Select hasRow, Procedure body)
{
    if (!body.empty())
        m_steps.push_back({.kind = Step::Kind::When,
                           .statement = std::move(hasRow),
                           .body = std::make_shared<Procedure>(std::move(body))});
}

void Procedure::repeat(Procedure body, std::optional<std::size_t> mostRounds)
{
    if (!body.mayProgress())
        append(body);
    else
        m_steps.push_back({.kind = Step::Kind::Repeat,
                           .body = std::make_shared<Procedure>(std::move(body)),
                           .mostRounds = mostRounds});
}

void Procedure::restartAfterProgress()
{
    if (mayProgress())
        m_steps.push_back({.kind = Step::Kind::Restart});
}

void Procedure::rerunAfterProgress(Procedure chase)
{
    if (mayProgress() && !chase.empty())
        m_steps.push_back({.kind = Step::Kind::Rerun, .body = std::make_shared<Procedure>(std::move(chase))});
}

bool Procedure::mayProgress() const
{
    return std::ranges::any_of(m_steps, [](const Step& step) {
        return step.progress == Progress::Counted || (step.body && step.body->mayProgress());
    });
}

bool Procedure::executeLoop(const Step& loop, sql::Engine& database)
{
    std::size_t rounds = 0;
    while (loop.body->execute(database)) {
        if (++rounds == loop.mostRounds)
            throw Clash(Clash::Kind::Unsettled, {});
    }
    return rounds > 0;
}

void Procedure::append(const Procedure& other)
{
    std::ranges::copy(other.m_steps, std::back_inserter(m_steps));
}

std::vector<sql::Statement> Procedure::statements() const
{
    std::vector<sql::Statement> found;
    for (const Step& step : m_steps) {
        if (step.kind == Step::Kind::Run)
            found.push_back(step.statement);
    }
    return found;
}

void Procedure::addTablesChangedOrIndexed(std::set<std::string>& tables) const
{
    for (const Step& step : m_steps) {
        std::visit(
            [&](const auto& statement) {
                if constexpr (requires { statement.table; })
                    tables.insert(statement.table);
            },
            step.statement);
        if (step.body)
            step.body->addTablesChangedOrIndexed(tables);
    }
}

Procedure Procedure::cleanUp() const
{
    Procedure drops;
    for (const Step& step : m_steps) {
        if (const auto* created = std::get_if<sql::CreateTable>(&step.statement))
            drops.run(sql::DropTable{created->table});
    }
    return drops;
}

bool Procedure::execute(sql::Engine& database) const
{
    bool progressed = false;
    for (const Step& step : m_steps) {
        switch (step.kind) {
        case Step::Kind::Note: break;
        case Step::Kind::Run:
            progressed |= database.execute(step.statement) > 0 && step.progress == Progress::Counted;
            break;
        case Step::Kind::Check:
            database.forEachRow(std::get<sql::Select>(step.statement), [&](sql::Engine::Row row) {
                throw Clash(step.clash, siteAt(row, 0), siteAt(row, 3), static_cast<CauseId>(integerIn(row[6])));
            });
            break;
        case Step::Kind::When: {
            bool hasRow = false;
            database.forEachRow(std::get<sql::Select>(step.statement), [&](sql::Engine::Row) { hasRow = true; });
            progressed |= hasRow && step.body->execute(database);
            break;
        }
        case Step::Kind::Repeat: progressed |= executeLoop(step, database); break;
        case Step::Kind::Restart:
            if (progressed)
                return true;
            break;
        case Step::Kind::Rerun:
            if (progressed)
                step.body->execute(database);
            break;
        }
    }
    return progressed;
}

std::string Procedure::print() const
{
    std::string text;
    for (const Step& step : m_steps) {
        if (step.kind != Step::Kind::Note && step.kind != Step::Kind::Run)
            throw std::logic_error("a listing has no control flow");
        text += step.kind == Step::Kind::Note ? '\n' + sql::comment(step.note) : sql::print(step.statement) + ";\n";
    }
    return text;
}

} // namespace espalier::exchange
