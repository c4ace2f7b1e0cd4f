#include "learn/model/totals.h"

#include "base/decimal.h"
#include "base/text_tools.h"
#include "functions/catalogue.h"
#include "language/tokens.h"

namespace espalier::learn {
namespace {

constexpr std::size_t mostFactors = 5;
constexpr std::size_t mostJoinedMembers = 50;
/// Each scope works its totals out anew, so a longer list gets only its count and its sums.
constexpr std::size_t longestListForRareTotals = 500;

Column folded(const Selection& selection, std::string text, double cost,
              const std::function<OptionalText(const Nodes&)>& fold)
{
    Column column{std::move(text), {}, selection.cost + cost, {selection.path}};
    column.values.reserve(selection.nodes.size());
    std::unordered_map<const Nodes*, std::size_t> firstRows; // Of the lists that are worth remembering.
    for (const auto& nodes : selection.nodes) {
        const std::size_t row = column.values.size();
        const std::size_t first = nodes->size() > 1 ? firstRows.try_emplace(nodes.get(), row).first->second : row;
        column.values.push_back(first < row ? column.values[first] : fold(*nodes));
    }
    return column;
}

using Member = std::function<OptionalText(const Node&)>;

std::vector<std::string> membersOf(const Nodes& nodes, const Member& member)
{
    std::vector<std::string> members;
    for (const Node* node : nodes) {
        if (OptionalText value = member(*node))
            members.push_back(std::move(*value));
    }
    return members;
}

OptionalText ownValue(const Node& node)
{
    return node.value;
}

Column totalOf(const Selection& selection, const std::string& function, const std::string& argument, double cost,
               const Member& member = ownValue)
{
    return folded(selection, function + '(' + argument + ')', cost, [&](const Nodes& nodes) -> OptionalText {
        const std::vector<std::string> members = membersOf(nodes, member);
        if (members.empty())
            return function == "sum" ? OptionalText("0") : std::nullopt;
        return evaluate(function, {joined(members, {&functions::memberSeparator, 1})});
    });
}

OptionalText withDecimalComma(const std::string& value)
{
    return evaluate("parse-number", {value, ","});
}

void addSumsOfProducts(const Selection& list, Columns& columns)
{
    const Place& record = *list.path.place;
    std::vector<const Place*> factors = placesUnder(record);
    std::erase_if(factors, [&](const Place* field) {
        return field == &record || repeatsBetween(record, *field) || !field->hasValues() || !field->hasOnlyNumerals;
    });
    factors.resize(std::min(factors.size(), mostFactors));
    for (std::size_t i = 0; i < factors.size(); ++i) {
        for (std::size_t j = i + 1; j < factors.size(); ++j) {
            const std::string loop = "for $each in " + list.path.text + " return $each/" +
                                     stepsBetween(record, *factors[i]) + " * $each/" +
                                     stepsBetween(record, *factors[j]);
            columns.push_back(totalOf(list, "sum", loop, 3, [&](const Node& node) -> OptionalText {
                const std::vector<std::string> left = membersOf(nodesAt(node, *factors[i]), ownValue);
                const std::vector<std::string> right = membersOf(nodesAt(node, *factors[j]), ownValue);
                return left.empty() || right.empty() ? std::nullopt : decimal::multiply(left.front(), right.front());
            }));
            columns.back().reads.front().isPlain = false;
        }
    }
}

void addTotalsOfValues(const Selection& selection, Columns& columns)
{
    const std::string& path = selection.path.text;
    columns.push_back(folded(selection, "last(" + path + ')', 1.9,
                             [](const Nodes& nodes) { return nodes.empty() ? std::nullopt : nodes.back()->value; }));
    if (selection.path.place->hasOnlyNumerals) {
        columns.push_back(totalOf(selection, "sum", path, 1));
        for (const char* function : {"max", "min", "avg"}) {
            if (selection.mostNodes() <= longestListForRareTotals)
                columns.push_back(totalOf(selection, function, path, 1.6));
        }
    } else if (selection.path.place->hasOnlyCommaNumerals) {
        columns.push_back(totalOf(selection, "sum", "for $each in " + path + " return parse-number($each, \",\")", 1.5,
                                  [](const Node& node) { return withDecimalComma(node.value.value_or("")); }));
        columns.back().reads.front().isPlain = false;
    }
    if (selection.kind == Selection::Kind::Coded || selection.mostNodes() > mostJoinedMembers)
        return;
    for (const char* separator : {" ", ", ", ",", "; ", ";", "|", "/", "\n", ""}) {
        columns.push_back(folded(selection, "string-join(" + path + ", " + language::stringLiteral(separator) + ')',
                                 1.5, [&](const Nodes& nodes) {
                                     const std::vector<std::string> members = membersOf(nodes, ownValue);
                                     return members.empty() ? std::nullopt : OptionalText(joined(members, separator));
                                 }));
    }
}

} // namespace

Column valueOf(const Selection& selection)
{
    const std::string& path = selection.path.text;
    Column column =
        folded(selection, selection.mayBeSeveral ? "first(" + path + ')' : path, selection.mostNodes() > 1 ? 0.7 : 0,
               [](const Nodes& nodes) { return nodes.empty() ? std::nullopt : nodes.front()->value; });
    column.form = selection.mayBeSeveral ? Column::Form::Term : Column::Form::Path;
    return column;
}

Columns columnsOf(const Selection& selection)
{
    const Place& place = *selection.path.place;
    const bool areSeveral = selection.mostNodes() > 1;
    Columns columns;
    if (place.hasValues() && selection.mostNodes() > 0)
        columns.push_back(valueOf(selection));
    if (place.hasValues() && areSeveral)
        addTotalsOfValues(selection, columns);
    if (selection.mayBeSeveral && place.declaration.repeats()) {
        columns.push_back(folded(selection, "count(" + selection.path.text + ')', areSeveral ? 1 : 2.5,
                                 [](const Nodes& nodes) { return std::to_string(nodes.size()); }));
        if (areSeveral && selection.kind != Selection::Kind::Coded && selection.mostNodes() <= longestListForRareTotals)
            addSumsOfProducts(selection, columns);
    }
    return columns;
}

} // namespace espalier::learn
