#include "exchange/output/null_texts.h"

#include "base/text_tools.h"

#include <algorithm>

namespace espalier::exchange {

NullTexts::NullTexts(const Plan& plan, sql::Database& database, const Monitor& monitor)
    : m_tree(plan.target.tree), m_database(database), m_monitor(monitor), m_labels(m_tree, database),
      m_standIns(plan.target, strictPlaces(plan.foresight), database, monitor)
{
}

std::vector<PlaceId> NullTexts::strictPlaces(const Foresight& foresight)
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
        if (type && foresight.mayHoldNull(place) &&
            (!type->accepts(NullLabels::label(1)) || !type->enumeration.empty() ||
             (!type->accepts(NullLabels::label(ids::firstAdded)) &&
              !type->accepts(NullLabels::label(values ? *values : countValues())))))
            m_unwarned.insert(place);
    }
    return {m_unwarned.begin(), m_unwarned.end()};
}

std::string NullTexts::spell(Id null, PlaceId place, Id row)
{
    if (!m_standIns.covers(null))
        return m_labels.of(null);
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
