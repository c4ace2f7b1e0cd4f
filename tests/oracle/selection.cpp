#include "oracle/selection.h"

#include "oracle/skips.h"
#include "oracle/undecidable.h"

#include <algorithm>

namespace espalier::oracle {
namespace {

using Values = std::map<std::string, Value>;

Values valuesOf(const Binding& binding)
{
    Values values;
    for (const auto& [variable, datum] : binding) {
        if (!datum.value.isMissing())
            values[variable] = canonical(datum.domain, datum.value);
    }
    return values;
}

/// Equality is not transitive across types: the integer 1 equals the texts "1" and "01".
void requireOneTypeEach(const std::vector<Match>& matches)
{
    std::map<std::string, Domain> domains;
    for (const Match& match : matches) {
        for (const auto& [variable, datum] : match.variables) {
            const Domain domain = std::max(datum.domain, Domain::String);
            if (!datum.value.isMissing() && domains.emplace(variable, domain).first->second != domain)
                throw LeftOpen("which values of several types are distinct");
        }
    }
}

/// Applies the clauses, and returns whether the row passes them.
bool passesClauses(const Lets& lets, const std::vector<Term>& conditions, Context& row, Rows& rows)
{
    for (const auto& [variable, term] : lets) {
        Datum& named = row.variables[variable] = resultOf(term, row);
        named.isNamedNode = false;
        named.sourced = std::max(named.sourced, Sourced::Perhaps);
        addLosses(rows.lossesOfLets, named.losses);
    }
    const Datum condition = conjunctionOf(conditions, row);
    addLosses(rows.losses, condition.losses);
    return condition.isTrue();
}

/// What has a key is told from other groups by it. Any other has the number of openers up to it.
std::vector<Row> groupsOf(const Selection& selection, const Context& outer, Rows& rows)
{
    std::vector<Row> groups;
    std::map<std::vector<Value>, std::size_t> numbers;
    int openers = 0;
    for (Row& row : rows.kept) {
        Context group = outer;
        std::vector<Value> key;
        for (const auto& [variable, term] : selection.keys) {
            const Datum& value = group.variables[variable] = row.context.variables[variable] =
                evaluate(term, row.context);
            addLosses(rows.losses, value.losses);
            key.push_back(canonical(value.domain, value.value));
        }
        if (selection.opener) {
            const Datum opens = conditionOf(*selection.opener, row.context);
            addLosses(rows.losses, opens.losses, Loss::Fate::Decisive);
            key.push_back(Value::constant(std::to_string(openers += opens.isTrue() ? 1 : 0)));
        }
        const auto [known, isNew] = numbers.emplace(key, groups.size());
        if (isNew)
            groups.push_back({group});
        for (const auto& [variable, datum] : row.context.variables) {
            if (group.variables.contains(variable))
                continue;
            Datum& sequence = groups[known->second].context.variables[variable];
            sequence.isSequence = true;
            sequence.append(datum);
        }
    }
    return groups;
}

bool goesBefore(const std::vector<Datum>& one, const std::vector<Datum>& other, const std::vector<SortKey>& order)
{
    for (std::size_t i = 0; i < order.size(); ++i) {
        if (one[i].value.isMissing() != other[i].value.isMissing())
            return other[i].value.isMissing();
        if (const bool isLess = compared(one[i], "<", other[i]).isTrue();
            isLess || compared(other[i], "<", one[i]).isTrue())
            return isLess != order[i].isDescending;
    }
    return false;
}

/// A row's place is the number of those that go before it. That is an order only if no two get the same.
void sortRows(const std::vector<SortKey>& order, Rows& rows)
{
    std::vector<std::vector<Datum>> keys;
    for (const Row& row : rows.kept) {
        keys.emplace_back();
        for (const SortKey& key : order) {
            const bool isNeeded = rows.kept.size() > 1 && &key == order.data();
            addLosses(rows.losses, keys.back().emplace_back(evaluate(key.term, row.context)).losses,
                      isNeeded ? Loss::Fate::Unreceived : Loss::Fate::Doubtful);
        }
    }
    std::map<std::size_t, Row> sorted;
    for (std::size_t own = 0; own < keys.size(); ++own) {
        std::size_t place = 0;
        for (std::size_t other = 0; other < keys.size(); ++other) {
            const bool isBefore =
                other < own ? !goesBefore(keys[own], keys[other], order) : goesBefore(keys[other], keys[own], order);
            place += isBefore ? 1 : 0;
        }
        if (!sorted.emplace(place, rows.kept[own]).second)
            throw LeftOpen("numerals and other texts have no order together");
    }
    for (auto& [place, row] : sorted)
        rows.kept[place] = std::move(row);
}

} // namespace

void Rows::requireLaidDown() const
{
    if (!isLaidDown)
        throw LeftOpen("how equal tokens or absent nodes count as firings");
}

Rows rowsOf(const Selection& selection, const Context& outer, std::optional<std::size_t> end)
{
    const Matches matches = matchesOf(selection.from, outer);
    if (outer.skips && !end)
        outer.skips->note(selection, matches, outer);
    if (selection.isDistinct)
        requireOneTypeEach(matches.all);
    Rows rows{.losses = matches.losses,
              .isLaidDown = matches.hasOneOrder && (matches.hasOneCount || selection.isDistinct)};
    std::set<Values> passed;
    std::set<Values> failed;
    for (const Match& match : matches.all) {
        if (end && match.end != *end)
            continue;
        const Values values = valuesOf(match.variables);
        Context row = outer;
        row.variables = match.variables;
        const bool passes = passesClauses(selection.lets, selection.conditions, row, rows);
        const bool isRepeat = !(passes ? passed : failed).insert(values).second;
        if (selection.isDistinct && passed.contains(values) && failed.contains(values))
            throw LeftOpen("a condition tells two spellings of one distinct value apart");
        if (passes && !(isRepeat && selection.isDistinct))
            rows.kept.push_back({row, isRepeat, match.end});
        else if (!selection.hasGroups())
            rows.refused.push_back(row);
    }
    if (selection.hasGroups()) {
        std::vector<Row> groups = groupsOf(selection, outer, rows);
        rows.kept.clear();
        for (Row& group : groups) {
            if (passesClauses(selection.groupLets, selection.groupConditions, group.context, rows))
                rows.kept.push_back(group);
        }
    }
    if (!selection.order.empty())
        sortRows(selection.order, rows);
    for (std::size_t i = 0; i < rows.kept.size(); ++i)
        rows.kept[i].context.position = i + 1;
    return rows;
}

std::vector<Binding> bindingsOf(const Selection& selection, const Node& root, const Grammar& grammar)
{
    const Places document(root, grammar);
    const Definitions none;
    std::vector<Binding> bindings;
    for (Row& row : rowsOf(selection, {&document, &none}).kept)
        bindings.push_back(std::move(row.context.variables));
    return bindings;
}

} // namespace espalier::oracle
