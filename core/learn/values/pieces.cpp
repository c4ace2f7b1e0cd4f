#include "learn/values/pieces.h"

#include "base/decimal.h"
#include "base/text_tools.h"

#include <queue>

namespace espalier::learn {
namespace {

constexpr std::size_t mostPieceSources = 400;
constexpr std::size_t mostSearchStates = 5000;
constexpr long mostDaysAdded = 120;

constexpr std::array datePictures{"[Y0001]-[M01]-[D01]",   "[D01].[M01].[Y0001]",    "[Y0001][M01][D01]",
                                  "[D01]/[M01]/[Y0001]",   "[M01]/[D01]/[Y0001]",    "[Y0001]/[M01]/[D01]",
                                  "[D01]-[M01]-[Y0001]",   "[D01][M01][Y0001]",      "[D].[M].[Y0001]",
                                  "[M]/[D]/[Y0001]",       "[D]/[M]/[Y0001]",        "[D01].[M01].[Y01]",
                                  "[Y01][M01][D01]",       "[D] [MNn] [Y0001]",      "[MNn] [D], [Y0001]",
                                  "[D] [MNn,3-3] [Y0001]", "[D01]-[MNn,3-3]-[Y0001]"};
constexpr std::array datePartPictures{"[Y0001]", "[Y0001]-[M01]", "[M01]/[Y0001]", "[Y0001][M01]", "[MNn]", "[M01]"};
constexpr std::array dateTimePictures{"[Y0001][M01][D01][H01][m01][s01]", "[Y0001]-[M01]-[D01] [H01]:[m01]:[s01]",
                                      "[D01].[M01].[Y0001] [H01]:[m01]", "[H01]:[m01]"};

/// A function of one value, with its further arguments.
struct Alteration {
    std::string function;
    std::vector<std::string> arguments;
    double cost = 1;
};
using Recipe = std::vector<Alteration>;

bool takesNumbers(const Alteration& alteration)
{
    return alteration.function == "substring" || alteration.function == "add-days";
}

OptionalText altered(std::string value, const Recipe& recipe)
{
    for (const Alteration& step : recipe) {
        std::vector<std::string_view> arguments{value};
        arguments.insert(arguments.end(), step.arguments.begin(), step.arguments.end());
        OptionalText result = evaluate(step.function, arguments);
        if (!result)
            return std::nullopt;
        value = std::move(*result);
    }
    return value;
}

Column altered(Column column, const Recipe& recipe)
{
    for (const Alteration& step : recipe) {
        const std::size_t rows = column.values.size();
        Columns arguments{std::move(column)};
        for (const std::string& argument : step.arguments)
            arguments.push_back(takesNumbers(step) ? numberConstant(argument, rows) : textConstant(argument, rows));
        column = call(step.function, arguments, step.cost);
    }
    return column;
}

Recipe followedBy(Recipe recipe, Alteration last)
{
    recipe.push_back(std::move(last));
    return recipe;
}

void addDateRecipes(const std::string& value, const std::string& wanted, std::vector<Recipe>& recipes)
{
    if (value.size() < 6 || value.size() > 35 || std::ranges::count_if(value, isDigit) < 4)
        return;
    const bool hasManyLetters = std::ranges::count_if(value, [](char c) { return c >= 'A'; }) > 9;
    std::vector<Recipe> readings;
    const bool isIso = evaluate("year-from-date", {value}).has_value();
    if (isIso)
        readings.emplace_back();
    for (const char* picture : datePictures) {
        if (!isIso && !hasManyLetters && evaluate("parse-date", {value, picture}))
            readings.push_back({{"parse-date", {picture}, 0.8}});
    }
    for (const char* picture : dateTimePictures) {
        if (std::string_view(picture).starts_with("[H"))
            continue;
        if (evaluate("parse-dateTime", {value, picture}))
            readings.push_back({{"parse-dateTime", {picture}, 0.8}});
    }
    const bool wantsDate = !readings.empty() && evaluate("year-from-date", {wanted});
    for (const Recipe& reading : readings) {
        recipes.push_back(reading);
        for (const char* picture : datePictures)
            recipes.push_back(followedBy(reading, {"format-date", {picture}, 0.8}));
        for (const char* picture : datePartPictures)
            recipes.push_back(followedBy(reading, {"format-date", {picture}, 1.1}));
        for (const char* picture : dateTimePictures)
            recipes.push_back(followedBy(reading, {"format-dateTime", {picture}, 1}));
        for (long days = 1; days <= mostDaysAdded && wantsDate; ++days) {
            if (Recipe later = followedBy(reading, {"add-days", {std::to_string(days)}, 3});
                altered(value, later) == wanted)
                recipes.push_back(std::move(later));
        }
    }
}

/// A quick test that spares most columns the search: whether three characters in a row stand in both.
bool haveCommonPart(const std::string& value, const std::string& wanted)
{
    const std::string one = asciiLowered(value);
    const std::string other = asciiLowered(wanted);
    const std::size_t length = std::min({std::size_t{3}, one.size(), other.size()});
    for (std::size_t at = 0; at + length <= one.size(); ++at) {
        if (other.find(std::string_view(one).substr(at, length)) != std::string::npos)
            return true;
    }
    return std::ranges::any_of(one, isUtf8Continuation);
}

std::vector<Recipe> cutsOf(const std::string& value, const std::string& wanted)
{
    if (!haveCommonPart(value, wanted))
        return {{{"substring", {"1", "1"}, 1.6}}, {{"substring", {"1", "2"}, 1.6}}};
    std::vector<Recipe> cuts{{}, {{"normalize-space", {}, 0.7}}};
    for (const std::string mark : {" ", ", ", ",", "-", "/", "@", ".", ":", "_", "#", ";", "T"}) {
        if (value.find(mark) == std::string::npos)
            continue;
        cuts.push_back({{"substring-before", {mark}, 1.1}});
        cuts.push_back({{"substring-after", {mark}, 1.1}});
        if (mark.size() > 1 || mark == "T")
            continue;
        cuts.push_back({{"translate", {mark, ""}, 1}});
        cuts.push_back({{"replace", {"^.*[" + mark + ']', ""}, 1.6}});
        cuts.push_back({{"substring-after", {mark}, 1}, {"substring-before", {mark}, 1}});
        for (const std::string other : {" ", "-", "_", "."})
            cuts.push_back({{"translate", {mark, other}, 1.4}});
    }
    for (const char* length : {"1", "2", "3", "4"})
        cuts.push_back({{"substring", {"1", length}, 1.6}});
    if (const std::size_t at = asciiLowered(value).find(asciiLowered(wanted)); at != std::string::npos) {
        const std::string start = std::to_string(codePointCount(std::string_view(value).substr(0, at)) + 1);
        cuts.push_back({{"substring", {start}, 1.4}});
        cuts.push_back({{"substring", {start, std::to_string(codePointCount(wanted))}, 1.5}});
    }
    return cuts;
}

/// What might make a part of the wanted text from the value.
std::vector<Recipe> recipesFor(const std::string& value, const std::string& wanted)
{
    std::vector<Recipe> recipes;
    const std::string lowered = *evaluate("lower-case", {wanted});
    const bool mayHoldNumber = std::ranges::any_of(wanted, isDigit);
    for (const Recipe& cut : cutsOf(value, wanted)) {
        const OptionalText part = altered(value, cut);
        if (!part || lowered.find(*evaluate("lower-case", {*part})) == std::string::npos)
            continue;
        recipes.push_back(cut);
        recipes.push_back(followedBy(cut, {"upper-case", {}, 0.8}));
        recipes.push_back(followedBy(cut, {"lower-case", {}, 0.8}));
    }
    if (mayHoldNumber && decimal::canonical(value)) {
        for (const char* picture : {"0.00", "000", "0000", "00000", "000000", "00000000"})
            recipes.push_back({{"format-number", {picture}, 1}});
    }
    addDateRecipes(value, wanted, recipes);
    return recipes;
}

/// A few characters are found in any text, so a piece needs the more of them the more was done to get it.
bool isTelling(const Column& piece, const Goal& goal, bool isAltered)
{
    std::set<std::string_view> distinct;
    std::size_t length = 0;
    for (const std::size_t row : goal.rows) {
        const OptionalText& value = piece.values[row];
        if (!value || goal.values[row]->find(*value) == std::string::npos)
            return false;
        length += distinct.insert(*value).second ? value->size() : 0;
    }
    return length >= (isAltered && distinct.size() < 3 ? 4 : 3) || (distinct.size() > 1 && !isAltered);
}

using Offsets = std::vector<std::size_t>;

/// The start of a concatenation, which has reached these offsets in the wanted texts.
struct Opening {
    double cost = 0;
    Offsets offsets;
    std::vector<std::variant<std::size_t, std::string>> parts; ///< The numbers of pieces, and fixed texts.

    bool operator>(const Opening& other) const { return std::tie(cost, parts) > std::tie(other.cost, other.parts); }
};

std::optional<Opening> withPiece(const Opening& opening, const Columns& pieces, std::size_t piece, const Goal& goal)
{
    for (std::size_t i = 0; i < goal.rows.size(); ++i) {
        const std::string_view wanted = *goal.values[goal.rows[i]];
        if (!wanted.substr(opening.offsets[i]).starts_with(*pieces[piece].values[goal.rows[i]]))
            return std::nullopt;
    }
    Opening longer = opening;
    for (std::size_t i = 0; i < goal.rows.size(); ++i)
        longer.offsets[i] += pieces[piece].values[goal.rows[i]]->size();
    longer.cost += pieces[piece].cost;
    longer.parts.emplace_back(piece);
    return longer;
}

std::optional<Opening> withFixedCharacter(Opening opening, const Goal& goal)
{
    const std::string_view rest = std::string_view(goal.first()).substr(opening.offsets.front());
    if (rest.empty())
        return std::nullopt;
    const std::string character(rest.begin(), std::find_if_not(rest.begin() + 1, rest.end(), isUtf8Continuation));
    for (std::size_t i = 0; i < goal.rows.size(); ++i) {
        if (goal.values[goal.rows[i]]->compare(opening.offsets[i], character.size(), character) != 0)
            return std::nullopt;
        opening.offsets[i] += character.size();
    }
    if (opening.parts.empty() || !std::holds_alternative<std::string>(opening.parts.back())) {
        opening.parts.emplace_back(std::string());
        opening.cost += 0.3;
    }
    std::get<std::string>(opening.parts.back()) += character;
    // What stays the same while the rest varies is fixed. In a single text, it could be data.
    const bool isLetterOrDigit = std::isalnum(static_cast<unsigned char>(character.front())) != 0;
    opening.cost += !isLetterOrDigit ? 0.05 : goal.rows.size() > 1 ? (isDigit(character.front()) ? 0.4 : 0.15) : 0.6;
    return opening;
}

Column concatenationOf(const Opening& whole, const Columns& pieces, std::size_t rowCount)
{
    Columns arguments;
    arguments.reserve(whole.parts.size());
    for (const auto& part : whole.parts) {
        const auto* fixed = std::get_if<std::string>(&part);
        arguments.push_back(fixed ? textConstant(*fixed, rowCount) : pieces[std::get<std::size_t>(part)]);
    }
    Column result = call("concat", arguments, 0);
    result.cost = whole.cost + 1;
    return result;
}

} // namespace

Columns findPieces(const Scope& scope, const Goal& goal)
{
    Columns pieces;
    std::size_t sources = 0;
    for (const Column& column : scope.columns()) {
        if (!column.isPresentIn(goal.rows) || ++sources > mostPieceSources)
            continue;
        // A row that needs a change shows which, and the longest is the likeliest to have been cut.
        const std::size_t probe = std::ranges::max(goal.rows, {}, [&](std::size_t row) {
            return std::pair(column.values[row] != goal.values[row], column.values[row]->size());
        });
        for (const Recipe& recipe : recipesFor(*column.values[probe], *goal.values[probe])) {
            const auto fits = [&](std::size_t row) {
                const OptionalText part = altered(*column.values[row], recipe);
                return part && goal.values[row]->find(*part) != std::string::npos;
            };
            if (!fits(probe) || !std::ranges::all_of(goal.rows, fits))
                continue;
            if (Column piece = altered(column, recipe); isTelling(piece, goal, !recipe.empty()))
                pieces.push_back(std::move(piece));
        }
    }
    std::ranges::stable_sort(pieces, {}, &Column::cost);
    return pieces;
}

std::optional<Column> asDate(const Column& column)
{
    for (const char* picture : std::span(datePictures).subspan(1)) {
        const auto isRead = [&](const OptionalText& value) {
            return value && evaluate("parse-date", {*value, picture});
        };
        if (std::ranges::all_of(column.values, isRead))
            return altered(column, {{"parse-date", {picture}}});
    }
    return std::nullopt;
}

std::optional<Column> findConcatenation(const Columns& pieces, const Goal& goal)
{
    Offsets ends;
    ends.reserve(goal.rows.size());
    for (const std::size_t row : goal.rows)
        ends.push_back(goal.values[row]->size());
    std::priority_queue<Opening, std::vector<Opening>, std::greater<>> queue;
    queue.push({0, Offsets(goal.rows.size())});
    std::set<Offsets> reached;
    while (!queue.empty() && reached.size() < mostSearchStates) {
        const Opening opening = queue.top();
        queue.pop();
        if (opening.offsets == ends && opening.parts.size() > 1)
            return concatenationOf(opening, pieces, goal.values.size());
        if (!reached.insert(opening.offsets).second)
            continue;
        for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
            if (std::optional<Opening> longer = withPiece(opening, pieces, piece, goal))
                queue.push(std::move(*longer));
        }
        if (std::optional<Opening> longer = withFixedCharacter(opening, goal))
            queue.push(std::move(*longer));
    }
    return std::nullopt;
}

} // namespace espalier::learn
