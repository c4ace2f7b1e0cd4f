#include "learn/structure/ordering.h"

#include "learn/values/pieces.h"

namespace espalier::learn {
namespace {

constexpr std::size_t mostSortColumns = 80;

struct SortKey {
    const Column* column = nullptr;
    bool isDescending = false;

    [[nodiscard]] int compare(std::size_t first, std::size_t second) const
    {
        const OptionalText& one = column->values[first];
        const OptionalText& other = column->values[second];
        if (!one || !other)
            return (one ? 0 : 1) - (other ? 0 : 1);
        const bool isField = column->form == Column::Form::Path && !column->reads.empty();
        const functions::Type type = isField ? column->reads.front().place->type : functions::Type::Untyped;
        return functions::compare(type, *one, *other).value_or(0) * (isDescending ? -1 : 1);
    }
    [[nodiscard]] std::string printed() const { return column->text + (isDescending ? " descending" : ""); }
};

/// With `tiesKeepOrder`, rows that the keys do not tell apart must stand in document order.
bool areSorted(const std::vector<RowNumbers>& lists, const std::vector<SortKey>& keys, bool tiesKeepOrder)
{
    const auto precedes = [&](std::size_t first, std::size_t second) {
        for (const SortKey& key : keys) {
            if (const int order = key.compare(first, second); order != 0)
                return order < 0;
        }
        return tiesKeepOrder && first < second;
    };
    return std::ranges::all_of(lists, [&](const RowNumbers& list) { return std::ranges::is_sorted(list, precedes); });
}

} // namespace

std::optional<std::string> findOrder(const Scope& scope, const std::vector<RowNumbers>& lists)
{
    Columns columns;
    for (const Column& column : scope.columns()) {
        if (column.reads.empty() || columns.size() >= mostSortColumns)
            continue;
        columns.push_back(column);
        if (std::optional<Column> date = asDate(column))
            columns.push_back(std::move(*date));
    }
    std::vector<SortKey> keys;
    for (const Column& column : columns) {
        keys.push_back({&column, false});
        keys.push_back({&column, true});
    }
    for (const SortKey& key : keys) {
        if (areSorted(lists, {key}, true))
            return key.printed();
    }
    for (const SortKey& major : keys) {
        for (const SortKey& minor : areSorted(lists, {major}, false) ? keys : std::vector<SortKey>()) {
            if (areSorted(lists, {major, minor}, true))
                return major.printed() + ", " + minor.printed();
        }
    }
    return std::nullopt;
}

} // namespace espalier::learn
