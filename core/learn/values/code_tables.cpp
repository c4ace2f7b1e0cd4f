#include "learn/values/code_tables.h"

#include "authoring/draft/terms.h"
#include "base/text_tools.h"
#include "language/tokens.h"
#include "learn/model/likeness.h"

#include <cmath>

namespace espalier::learn {
namespace {

constexpr std::size_t longestKey = 24;
constexpr std::size_t longestEntry = 40;
constexpr std::size_t longestTableLine = 80;
constexpr double leastBitsOfTable = 3;

using CodeTable = std::map<std::string, std::string>;

/// Nothing if a key would need two values.
std::optional<CodeTable> tableFor(const Column& key, const Goal& goal)
{
    CodeTable table;
    for (const std::size_t row : goal.rows) {
        if (!key.values[row] || key.values[row]->size() > longestKey || goal.values[row]->size() > longestEntry ||
            table.try_emplace(*key.values[row], *goal.values[row]).first->second != *goal.values[row])
            return std::nullopt;
    }
    return table;
}

/// How unlikely it is that the rows which repeat a key also repeat its value by chance.
double bitsOfTable(const Column& key, const Goal& goal)
{
    std::map<std::string_view, double> counts;
    for (const std::size_t row : goal.rows)
        ++counts[*goal.values[row]];
    std::set<std::string_view> keys;
    double bits = 0;
    for (const std::size_t row : goal.rows) {
        if (!keys.insert(*key.values[row]).second)
            bits += std::log2(static_cast<double>(goal.rows.size()) / counts[*goal.values[row]]);
    }
    return bits;
}

std::string printedTable(const CodeTable& table)
{
    std::vector<std::string> entries;
    entries.reserve(table.size());
    for (const auto& [key, value] : table)
        entries.push_back(language::stringLiteral(key) + " = " + language::stringLiteral(value));
    const std::string line = joined(entries, ", ");
    return line.size() <= longestTableLine ? " { " + line + " }" : " {\n  " + joined(entries, ",\n  ") + "\n}";
}

} // namespace

std::optional<Column> findCodeTable(const Scope& scope, const Goal& goal, const Place& target, Definitions& definitions)
{
    std::optional<Column> best;
    CodeTable bestTable;
    if (target.type == functions::Type::Moment || goal.distinctCount() < 2)
        return best;
    for (const Column& key : scope.columns()) {
        const bool isField =
            key.reads.size() == 1 && (key.form == Column::Form::Path || key.text.starts_with("first("));
        std::optional<CodeTable> table = isField ? tableFor(key, goal) : std::nullopt;
        if (!table)
            continue;
        const Place& place = *key.reads.front().place;
        // A field of an outer record repeats only because its record does.
        const bool repeatsAsCode =
            2 * std::ranges::count_if(*table, [&](const auto& entry) { return place.isCode(entry.first); }) >=
            std::ssize(*table);
        const double alike = likenessOfPaths(place.declaration.path, target.declaration.path);
        const double bits =
            bitsOfTable(key, goal) + (place.isEnumerated() ? 2 : 0) + (target.isEnumerated() ? 1 : 0) + 2 * alike;
        const double cost =
            key.cost + 3.5 + 0.15 * static_cast<double>(table->size()) - alike - (place.isEnumerated() ? 0.5 : 0);
        if (repeatsAsCode && bits >= leastBitsOfTable && (!best || cost < best->cost)) {
            best = key;
            best->cost = cost;
            bestTable = std::move(*table);
        }
    }
    if (!best)
        return best;
    const std::string stem =
        authoring::nameAfter(best->reads.front().place->step) + "-to-" + authoring::nameAfter(target.step);
    best->text = definitions.define("lookup", stem, printedTable(bestTable)) + '(' + best->text + ')';
    best->form = Column::Form::Term;
    best->reads.front().isPlain = false;
    for (OptionalText& value : best->values) {
        const auto entry = value ? bestTable.find(*value) : bestTable.end();
        value = entry == bestTable.end() ? std::nullopt : OptionalText(entry->second);
    }
    return best;
}

} // namespace espalier::learn
