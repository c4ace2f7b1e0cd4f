#include "exchange/exchange.h"

#include "exchange/chase/completion.h"
#include "exchange/chase/precedence.h"
#include "exchange/sql/functions.h"
#include "schema/name_values.h"

namespace espalier::exchange {
namespace {

using Purity = sql::Database::Purity;
using Arguments = std::span<const sql::ValueView>;

/// Equal for equal arguments. There is none if one is missing.
std::optional<std::string> signatureOf(Arguments arguments)
{
    std::string signature;
    for (const sql::ValueView& argument : arguments) {
        if (const auto* constant = std::get_if<std::string_view>(&argument))
            signature.append("\1").append(*constant);
        else if (const Id* null = std::get_if<Id>(&argument))
            signature.append("\2").append(std::to_string(*null));
        else
            return std::nullopt;
    }
    return signature;
}

} // namespace

Exchange::Exchange(const Plan& plan, sql::Database& database, const Parameters& parameters, sql::Engine* server)
    : m_plan(plan), m_database(database), m_engine(server ? *server : database)
{
    for (const std::string& table : database.tableNames()) {
        if (table.find('$') != std::string::npos)
            database.execute(sql::DropTable{table});
    }
    defineFunctions(database, parameters);
    if (server)
        defineFunctions(*server, parameters);
}

void Exchange::defineFunctions(sql::Engine& engine, const Parameters& parameters)
{
    defineLanguageFunctions(engine, [this] { m_hasFailed = true; });
    defineParameters(engine, parameters);
    defineFit(engine, m_plan.target);
    engine.defineCounter(ids::counter, ids::firstAdded + ids::perAddition, ids::perAddition);
    engine.define("espalier_new", Purity::Pure, [this](Arguments arguments) {
        std::optional<std::string> signature = signatureOf(arguments);
        const Id next = ids::firstInvented + static_cast<Id>(m_invented.size() + 1);
        return signature ? sql::Value(m_invented.try_emplace(std::move(*signature), next).first->second) : sql::Value();
    });
    engine.define("espalier_canonical", Purity::Pure, [this](Arguments arguments) {
        const schema::SimpleType& type = *m_plan.target.tree[static_cast<PlaceId>(std::get<Id>(arguments[0]))].value;
        const auto* constant = std::get_if<std::string_view>(&arguments[1]);
        return constant && schema::acceptsMarked(type, *constant)
                   ? sql::Value(schema::canonicalOfMarked(type, *constant))
                   : sql::owned(arguments[1]);
    });
}

std::size_t Exchange::match(std::size_t rule, const Monitor& monitor)
{
    if (!m_firingCounts.contains(rule)) {
        const RulePlan& plan = m_plan.rules[rule];
        plan.firings->source().preparation.execute(m_engine);
        if (const std::optional<Diagnostic> alarm =
                crossProductWarning(m_plan.mapping.rules[rule], *plan.firings, m_engine))
            monitor.report(*alarm);
        plan.filling.execute(m_engine);
        const sql::Select count{.outputs = {{sql::call("count")}}, .from = {plan.firings->rows().table}};
        m_firingCounts[rule] = plan.directInsert ? m_engine.execute(*plan.directInsert)
                                                 : static_cast<std::size_t>(m_engine.integer(count));
    }
    return m_firingCounts.at(rule);
}

void Exchange::apply(std::size_t rule, const Monitor& monitor)
{
    const RulePlan& plan = m_plan.rules[rule];
    if (match(rule, monitor) > 0)
        plan.emission.execute(m_engine);
    // SQLite takes the longer to make a table the more it has.
    if (m_plan.keeps == Plan::Keeps::Nothing && !plan.isReread && &m_engine == &m_database) {
        plan.firings->source().preparation.cleanUp().execute(m_engine);
        plan.filling.cleanUp().execute(m_engine);
    }
}

std::vector<std::size_t> Exchange::firingCounts() const
{
    std::vector<std::size_t> counts(m_plan.rules.size());
    for (const auto& [rule, count] : m_firingCounts)
        counts[rule] = count;
    return counts;
}

void Exchange::solve(bool willBeQueried, const Monitor& monitor)
{
    const auto report = [&](std::size_t done) {
        monitor.progress(Stage::Chasing, static_cast<double>(done) / static_cast<double>(m_plan.rules.size() + 1));
    };
    m_plan.setUp.execute(m_engine);
    for (std::size_t rule = 0; rule < m_plan.rules.size(); ++rule) {
        report(rule);
        apply(rule, monitor);
    }
    report(m_plan.rules.size());
    m_plan.chase.execute(m_engine);
    m_hasCopy = willBeQueried && !m_plan.guesses.empty();
    if (m_hasCopy)
        copyCertainPart(m_plan.target.tree).execute(m_engine);
    try {
        m_hasGuessed = m_plan.guesses.execute(m_engine);
    } catch (Clash& clash) {
        clash.followsGuess = true;
        throw;
    }
    for (const auto& [owner, places] : m_plan.target.tree.tables())
        queryContext().fetch(m_plan.target.tree.definitionOf(owner));
    if (asksForOrder(m_plan.mapping))
        queryContext().fetch(precedenceTable());
}

Auditor Exchange::auditor(Workspace& workspace, const Monitor& monitor) const
{
    return {m_plan.checks, m_hasFailed, workspace, m_engine, monitor};
}

QueryContext Exchange::queryContext() const
{
    return {m_plan.target.tree, m_database, m_engine, m_hasCopy, m_hasGuessed};
}

} // namespace espalier::exchange
