#include "exchange/exchange.h"

#include "exchange/chase/completion.h"
#include "exchange/sql_functions.h"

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

Exchange::Exchange(const Plan& plan, sql::Database& database) : m_plan(plan), m_database(database)
{
    for (const std::string& table : database.tableNames()) {
        if (table.find('$') != std::string::npos)
            database.execute(sql::DropTable{table});
    }
    defineFunctions();
}

void Exchange::defineFunctions()
{
    defineLanguageFunctions(m_database);
    defineFit(m_database, m_plan.target);
    m_database.define("espalier_fresh", Purity::Stateful, [this](Arguments) { return m_lastAdded += ids::perFiring; });
    m_database.define("espalier_new", Purity::Pure, [this](Arguments arguments) {
        std::optional<std::string> signature = signatureOf(arguments);
        const Id next = static_cast<Id>(m_invented.size() + 1) * ids::perFiring;
        return signature ? sql::Value(m_invented.try_emplace(std::move(*signature), next).first->second) : sql::Value();
    });
    m_database.define("espalier_canonical", Purity::Pure, [this](Arguments arguments) {
        const schema::SimpleType& type = *m_plan.target.tree[static_cast<PlaceId>(std::get<Id>(arguments[0]))].value;
        const auto* constant = std::get_if<std::string_view>(&arguments[1]);
        return constant && type.accepts(*constant) ? sql::Value(type.canonical(*constant)) : sql::owned(arguments[1]);
    });
}

std::size_t Exchange::match(std::size_t rule, const Monitor& monitor)
{
    if (!m_firingCounts.contains(rule)) {
        const Firings& firings = m_plan.rules[rule].firings;
        firings.source.preparation.execute(m_database);
        if (const std::optional<Diagnostic> alarm =
                crossProductWarning(m_plan.mapping.rules[rule], firings, m_database))
            monitor.report(*alarm);
        firings.program.execute(m_database);
        m_firingCounts[rule] =
            static_cast<std::size_t>(m_database.integer({.outputs = {{sql::call("count")}}, .from = {firings.table}}));
    }
    return m_firingCounts.at(rule);
}

void Exchange::solve(bool willBeQueried, const Monitor& monitor)
{
    const auto report = [&](std::size_t done) {
        monitor.progress(Stage::Chasing, static_cast<double>(done) / static_cast<double>(m_plan.rules.size() + 1));
    };
    m_plan.setUp.execute(m_database);
    for (std::size_t rule = 0; rule < m_plan.rules.size(); ++rule) {
        report(rule);
        if (match(rule, monitor) > 0)
            m_plan.rules[rule].emission.execute(m_database);
    }
    report(m_plan.rules.size());
    m_plan.chase.execute(m_database);
    m_hasCopy = willBeQueried && !m_plan.guesses.empty();
    if (m_hasCopy)
        copyCertainPart(m_plan.target.tree).execute(m_database);
    try {
        m_hasGuessed = m_plan.guesses.execute(m_database);
    } catch (Clash& clash) {
        clash.followsGuess = true;
        throw;
    }
}

QueryContext Exchange::queryContext() const
{
    return {m_plan.target.tree, m_database, m_hasCopy, m_hasGuessed};
}

} // namespace espalier::exchange
