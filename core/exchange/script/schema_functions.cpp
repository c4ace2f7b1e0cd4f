#include "exchange/script/schema_functions.h"

#include "exchange/chase/completion.h"
#include "exchange/sql/functions.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

/// A type whose values are equal just where those of this one are. It need only be right for valid values.
std::optional<functions::Type> typeLike(const schema::SimpleType& type)
{
    if (!type.members.empty() || type.holdsNames())
        return std::nullopt;
    if (type.item ? !type.item->hasSpellings() : !type.hasSpellings()) {
        const bool collapses = type.item || type.whitespace == schema::SimpleType::Whitespace::Collapse;
        return collapses ? std::optional(functions::Type::Token) : std::nullopt;
    }
    if (!type.item && (type.primitive == "decimal" || type.primitive == "boolean"))
        return type.primitive == "decimal" ? functions::Type::Number : functions::Type::Boolean;
    return std::nullopt;
}

/// Whether only single children and free groups repeat, and those without bound.
bool countsOnlyToTwo(const schema::Particle& particle)
{
    const bool repeatsFreely = particle.occurs.max == schema::unbounded &&
                               (particle.kind == schema::Particle::Kind::Slot || schema::isFree(particle));
    return particle.occurs.min <= 1 && (particle.occurs.max <= 1 || repeatsFreely) &&
           std::ranges::all_of(particle.children, countsOnlyToTwo);
}

/// Each list of counts that matters, as espalier_fit() takes it. There is none if they are too many.
std::vector<std::string> countsThatMatter(const TargetTree& tree, PlaceId place)
{
    constexpr std::size_t mostCases = 512;
    for (const schema::TypeId type : tree[place].types) {
        const schema::ContentModel& model = tree.schema().types[type].model;
        if (!countsOnlyToTwo(model.root) || std::ranges::any_of(model.mentions(), [](std::size_t n) { return n > 1; }))
            return {};
    }
    std::vector<std::string> cases{""};
    for (const PlaceId child : tree[place].children) {
        for (const std::string& before : std::exchange(cases, {})) {
            for (int count = 0; count <= (tree.ownsTable(child) ? 2 : 1); ++count)
                cases.push_back(before + std::to_string(count) + ' ');
        }
        if (cases.size() > mostCases)
            return {};
    }
    return cases;
}

} // namespace

sql::Expr canonicalInSql(const sql::Expr& call, const TargetTree& tree)
{
    const sql::Expr& place = call.operands.front();
    const sql::Expr& value = call.operands.back();
    const bool isKnown = place.kind == sql::Expr::Kind::Integer;
    std::map<functions::Type, sql::Exprs> placesByType;
    for (PlaceId id = 0; id < tree.size(); ++id) {
        if (!tree[id].hasSpellings() || (isKnown && number(id) != place))
            continue;
        const std::optional<functions::Type> type = typeLike(*tree[id].value);
        if (!type)
            return call;
        placesByType[*type].push_back(sql::equal(place, number(id)));
    }
    sql::Expr result = value;
    for (const auto& [type, places] : placesByType) {
        const sql::Expr canonical = canonicalOf(type, value);
        result = sql::when({isConstant(value), isKnown ? sql::integer(1) : sql::anyOf(places)},
                           type == functions::Type::Token ? canonical : sql::coalesce({canonical, value}), result);
    }
    return result;
}

sql::Expr fitInSql(const sql::Expr& call, const Target& target)
{
    const auto place = static_cast<PlaceId>(call.operands[0].number);
    const std::vector<std::string> cases = countsThatMatter(target.tree, place);
    if (cases.empty() || call.operands[2] != sql::null())
        return call;
    sql::Database asked;
    defineFit(asked, target);
    std::map<std::string, std::vector<std::string>> casesByAnswer;
    for (const std::string& counts : cases) {
        sql::Expr question = call;
        question.operands.back() = sql::string(counts);
        sql::Cursor answer = asked.open(sql::Select{.outputs = {{question}}});
        answer.step();
        casesByAnswer[std::string(answer.text(0))].push_back(counts);
    }
    const auto usual =
        std::ranges::max_element(casesByAnswer, {}, [](const auto& entry) { return entry.second.size(); });
    std::vector<std::pair<sql::Expr, sql::Expr>> results;
    for (const auto& [answer, lists] : casesByAnswer) {
        for (const std::string& counts : answer == usual->first ? std::vector<std::string>() : lists)
            results.emplace_back(sql::string(counts), sql::string(answer));
    }
    sql::Expr counts = call.operands.back();
    for (sql::Expr& count : counts.operands) {
        if (count.query)
            count = sql::call("min", {count, sql::integer(2)});
    }
    return sql::call("nullif",
                     {sql::coalesce({sql::switchOn(counts, results), sql::string(usual->first)}), sql::string("")});
}

} // namespace espalier::exchange
