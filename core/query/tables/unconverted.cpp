#include "query/tables/unconverted.h"

#include "exchange/findings/unconverted.h"
#include "relational/join_planner.h"

namespace espalier::query {
namespace {

Text remedyFor(const Check& check, const std::string& column)
{
    const std::string allowance = Allowance{Finding::Kind::Unconverted, check.path}.statement();
    if (check.step.type != Type::Number && check.step.type != Type::Double)
        return text("mend the value, or let it count as NULL with --allow unconverted, in a project with the line: %1",
                    allowance);
    return text("mend the value, say what stands in for it as in coalesce(%1, 0), or let it count as NULL with --allow "
                "unconverted, in a project with the line: %2",
                check.step.function ? "a / b" : "number(" + column + ')', allowance);
}

void runCheck(const Check& check, const std::vector<SqlProgram::Sieve>& sieves, const Columns& columns,
              const QueryText& source, sql::Database& database, exchange::UnconvertedValues& found)
{
    const Range mention = check.column ? columns.columns[*check.column].mentions.front() : Range();
    const auto remedy = [&, mention](const std::string& /*path*/) {
        return remedyFor(check, check.value().isColumn() ? source.slice(mention) : "…");
    };
    const auto complaint = [&check](std::string_view value) { return ir::complaintAbout(value, check.wanted()); };
    const auto hasRow = [&](const sql::Select& rows) { return database.open(rows).step(); };
    for (const SqlProgram::Sieve& sieve : sieves) {
        for (const sql::Statement& statement : sieve.preparation)
            database.execute(statement);
        if (&sieve != &sieves.back() && std::ranges::none_of(sieve.queries, hasRow))
            return;
    }
    for (const sql::Select& rows : sieves.back().queries)
        found.read({"select", source.span(mention), check.path, complaint, remedy}, rows, database);
}

} // namespace

std::vector<Finding> unconvertedIn(const StatementPlan& statement, const SqlProgram& program, const QueryText& source,
                                   sql::Database& database, const std::function<Span(std::int64_t)>& locate)
{
    exchange::UnconvertedValues found;
    for (std::size_t part = 0; part < statement.plans.size(); ++part) {
        const std::vector<Check>& checks = statement.plans[part].checks;
        for (std::size_t i = 0; i < checks.size(); ++i)
            runCheck(checks[i], program.parts[part].sieves[i], statement.columns(), source, database, found);
    }
    return found.findings(locate);
}

} // namespace espalier::query
