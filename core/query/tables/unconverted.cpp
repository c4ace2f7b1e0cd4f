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

} // namespace

std::vector<Finding> unconvertedIn(const CheckedPlan& plan, const SqlProgram& program, const QueryText& source,
                                   sql::Database& database, const std::function<Span(std::int64_t)>& locate)
{
    exchange::UnconvertedValues found;
    for (std::size_t i = 0; i < plan.checks.size(); ++i) {
        const Check& check = plan.checks[i];
        const Range mention = check.column ? plan.query.columns[*check.column].mentions.front() : Range();
        const auto remedy = [&, mention](const std::string& /*path*/) {
            return remedyFor(check, check.value().isColumn() ? source.slice(mention) : "…");
        };
        for (const SqlProgram::Sieve& sieve : program.sieves[i]) {
            for (const sql::Select& rows : sieve) {
                for (const sql::CreateIndex& index : sql::indexesFor(rows))
                    database.execute(index);
                if (&sieve == &program.sieves[i].back())
                    found.read({"select", source.span(mention), check.path,
                                [&check](std::string_view value) { return ir::complaintAbout(value, check.wanted()); },
                                remedy},
                               rows, database);
            }
            const auto hasRow = [&](const sql::Select& rows) { return database.open(rows).step(); };
            if (&sieve != &program.sieves[i].back() && std::ranges::none_of(sieve, hasRow))
                break;
        }
    }
    return found.findings(locate);
}

} // namespace espalier::query
