#include "exchange/output/null_texts.h"

#include "base/text_tools.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

std::string label(std::int64_t number)
{
    return "_N" + std::to_string(number);
}

} // namespace

NullTexts::NullTexts(const Target& target, sql::Database& database, const Monitor& monitor)
    : m_tree(target.tree), m_database(database), m_monitor(monitor),
      m_standIns(target, strictPlaces(), database, monitor)
{
}

std::vector<PlaceId> NullTexts::strictPlaces()
{
    // A type with a length limit takes labels only if even the last one would fit. Each value could take a number.
    std::optional<std::int64_t> values;
    const auto countValues = [&] {
        values = 1;
        for (const auto& [owner, places] : m_tree.tables())
            *values += m_database.integer({.outputs = {{sql::call("count")}}, .from = {m_tree.tableOf(owner)}}) *
                       std::ranges::count_if(places, [this](PlaceId each) { return m_tree[each].value != nullptr; });
        return *values;
    };
    for (PlaceId place = 0; place < m_tree.size(); ++place) {
        const schema::SimpleTypePtr& type = m_tree[place].value;
        if (type &&
            (!type->accepts(label(1)) || !type->enumeration.empty() ||
             (!type->accepts(label(ids::firstAdded)) && !type->accepts(label(values ? *values : countValues())))))
            m_unwarned.insert(place);
    }
    return {m_unwarned.begin(), m_unwarned.end()};
}

void NullTexts::findLookalikes()
{
    for (const auto& [owner, places] : m_tree.tables()) {
        const sql::Source table = m_tree.tableOf(owner);
        sql::Select query{.from = {table}};
        sql::Exprs isAlike;
        for (const PlaceId place : places) {
            if (!m_tree[place].value || !m_tree[place].isGiven)
                continue;
            query.outputs.push_back({table[m_tree[place].valueColumn]});
            isAlike.push_back(sql::allOf({sql::infix(">=", {query.outputs.back().value, sql::string("_N1")}),
                                          sql::infix("<", {query.outputs.back().value, sql::string("_N:")})}));
        }
        query.where = {sql::anyOf(std::move(isAlike))};
        for (sql::Cursor row = m_database.open(query); row.step();) {
            for (std::size_t i = 0; i < query.outputs.size(); ++i) {
                if (row.text(i).starts_with("_N"))
                    m_lookalikes.emplace(trimmed(row.text(i)));
            }
        }
    }
}

std::string NullTexts::spell(Id null, PlaceId place, Id row)
{
    const auto [entry, isNew] = m_numbers.try_emplace(null);
    if (!m_standIns.covers(null)) {
        if (m_lastNumber == 0)
            findLookalikes();
        while (isNew && (entry->second == 0 || m_lookalikes.contains(label(entry->second))))
            entry->second = ++m_lastNumber;
        return label(entry->second);
    }
    const std::string* placeholder = m_standIns.find(null);
    if (!placeholder)
        throw Clash(Clash::Kind::NoPlaceholder, {place, row});
    if (m_unwarned.erase(place) > 0) {
        m_monitor.report(warning(
            "placeholder", m_tree.whereIs(place),
            text("%1 has no known value, and its type %2 forbids a null, so a placeholder such as %3 is written",
                 m_tree.describe(place), m_tree[place].value->description(), inQuotes(*placeholder)),
            text("give it a value in a rule")));
    }
    return *placeholder;
}

} // namespace espalier::exchange
