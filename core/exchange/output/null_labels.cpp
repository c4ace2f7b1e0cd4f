#include "exchange/output/null_labels.h"

#include "base/text_tools.h"

namespace espalier::exchange {

std::string NullLabels::label(std::int64_t number)
{
    return "_N" + std::to_string(number);
}

void NullLabels::findLookalikes()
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

std::string NullLabels::of(Id null)
{
    if (m_numbers.empty())
        findLookalikes();
    std::int64_t& number = m_numbers[null];
    while (number == 0 || m_lookalikes.contains(label(number)))
        number = ++m_lastNumber;
    return label(number);
}

} // namespace espalier::exchange
