#include "relational/join_planner.h"

#include <algorithm>
#include <map>
#include <set>

namespace espalier::sql {
namespace {

using Kind = Expr::Kind;
using Aliases = std::set<std::string>;

Aliases aliasesIn(const Expr& expression)
{
    Aliases aliases;
    for (const Expr& each : freeColumns(expression))
        aliases.insert(each.alias);
    return aliases;
}

/// A deeper expression would be printed in parts, which no index can hold.
bool isIndexable(const Expr& expression, int levels = 8)
{
    const auto isInner = [levels](const Expr& operand) { return isIndexable(operand, levels - 1); };
    return expression.kind == Kind::Column || expression.kind == Kind::Integer ||
           (expression.kind == Kind::Call && levels > 0 && std::ranges::all_of(expression.operands, isInner));
}

/// A comparison between an expression on one table and something that does not depend on that table.
struct Probe {
    std::string alias;
    Expr key;
    Aliases needs;
    bool isRange = false;
    bool isUpperBound = false;
};

std::vector<Probe> probesIn(const Exprs& conditions)
{
    std::vector<Probe> probes;
    for (const Expr& condition : conditions) {
        const bool isEquality = condition.text == "=" || condition.text == "IS";
        const bool isLess = condition.text == "<" || condition.text == "<=";
        if (condition.kind != Kind::Infix || !(isEquality || isLess || condition.text.starts_with('>')))
            continue;
        // That of a plain column only closes a range of nodes.
        const bool isUpperBound = isLess && condition.operands.front().kind != Kind::Call;
        for (std::size_t side = 0; side < (isEquality ? 2U : 1U); ++side) {
            const Aliases own = aliasesIn(condition.operands[side]);
            Aliases needs = aliasesIn(condition.operands[1 - side]);
            if (own.size() == 1 && !needs.contains(*own.begin()) && isIndexable(condition.operands[side]))
                probes.push_back({*own.begin(), condition.operands[side], std::move(needs), !isEquality, isUpperBound});
        }
    }
    return probes;
}

bool isDisjoint(const Aliases& a, const Aliases& b)
{
    return std::ranges::none_of(a, [&](const std::string& alias) { return b.contains(alias); });
}

class IndexFinder {
public:
    std::vector<CreateIndex> found;

    void visit(const Select& query)
    {
        Aliases pending;
        for (const Source& source : query.from)
            pending.insert(source.alias);
        const std::vector<Probe> shared = probesIn(query.where);
        for (const Source& source : query.from) {
            if (source.query)
                visit(*source.query);
            else if (source.arguments.empty())
                indexFor(source, source.isOptional ? probesIn(source.on) : shared, pending);
            pending.erase(source.alias);
            visit(source.on);
        }
        visit(query.where);
        visit(query.having);
        visit(query.orderBy);
        for (const Output& output : query.outputs)
            visit(output.value);
    }

    void visit(const Exprs& expressions)
    {
        for (const Expr& each : expressions)
            visit(each);
    }

    void visit(const Expr& expression)
    {
        if (expression.query)
            visit(*expression.query);
        visit(expression.operands);
    }

private:
    void indexFor(const Source& source, const std::vector<Probe>& probes, const Aliases& pending)
    {
        Exprs keys;
        std::optional<Expr> range;
        bool isJoined = false;
        bool hasLastKey = false;
        for (const Probe& probe : probes) {
            if (probe.alias != source.alias || !isDisjoint(probe.needs, pending))
                continue;
            const Expr key = withColumns(probe.key, [](const Expr& each) { return column({}, each.text); });
            if (probe.isUpperBound) {
                hasLastKey = hasLastKey || key == column({}, keyColumn);
                continue;
            }
            // A filter by a constant is worth an index only beside a join, or for a table that is scanned often.
            isJoined = isJoined || !probe.needs.empty();
            if (probe.isRange)
                range = key;
            else if (key == column({}, keyColumn))
                return;
            else if (std::ranges::find(keys, key) == keys.end())
                keys.push_back(key);
        }
        // The children of a node are found as well in the range of keys that the node spans.
        if (hasLastKey && range == column({}, keyColumn) && keys == Exprs{column({}, parentColumn)})
            keys.clear();
        if (range && range != column({}, keyColumn))
            keys.push_back(*range);
        if (!keys.empty() && (isJoined || m_hasPassedTable))
            found.push_back({source.table, std::move(keys)});
        m_hasPassedTable = true;
    }

    bool m_hasPassedTable = false;
};

} // namespace

void orderJoins(Select& query)
{
    const std::vector<Probe> probes = probesIn(query.where);
    Aliases pending;
    for (const Source& source : query.from)
        pending.insert(source.alias);
    const auto merit = [&](const Source& source) {
        if (!source.arguments.empty())
            return isDisjoint(aliasesIn(source.arguments.front()), pending) ? 3 : -1;
        int sum = 0;
        for (const Probe& probe : probes) {
            if (probe.alias == source.alias && !probe.isRange && isDisjoint(probe.needs, pending))
                sum += probe.key.text == keyColumn      ? 1000
                       : probe.needs.empty()            ? 1
                       : probe.key.text == parentColumn ? 5
                                                        : 4;
        }
        return sum;
    };
    for (auto next = query.from.begin(); next != query.from.end(); ++next) {
        const auto best = std::ranges::max_element(next, query.from.end(), {}, merit);
        std::rotate(next, best, std::next(best));
        pending.erase(next->alias);
    }
}

void testUnreadTables(Select& query)
{
    // SQLite's parser has room for only a few levels of subqueries.
    constexpr int deepest = 2;
    Aliases read;
    for (const Output& output : query.outputs)
        read.merge(aliasesIn(output.value));
    std::map<std::string, int> depths;
    for (std::size_t index = query.from.size(); index-- > 1;) {
        const Source source = query.from[index];
        const auto mentionsIt = [&](const Expr& condition) { return aliasesIn(condition).contains(source.alias); };
        Select test{.from = {source}};
        std::ranges::copy_if(query.where, std::back_inserter(test.where), mentionsIt);
        const Aliases neighbours = aliasesIn(exists(test));
        if (read.contains(source.alias) || neighbours.size() > 1 || depths[source.alias] >= deepest ||
            !source.arguments.empty()) {
            read.merge(aliasesIn(allOf(source.arguments)));
            read.merge(aliasesIn(allOf(test.where)));
            continue;
        }
        for (const std::string& alias : neighbours)
            depths[alias] = std::max(depths[alias], depths[source.alias] + 1);
        std::erase_if(query.where, mentionsIt);
        query.where.push_back(exists(std::move(test)));
        query.from.erase(query.from.begin() + static_cast<std::ptrdiff_t>(index));
    }
}

std::vector<CreateIndex> indexesFor(const Statement& statement)
{
    IndexFinder finder;
    if (const auto* query = std::get_if<Select>(&statement))
        finder.visit(*query);
    else if (const auto* insert = std::get_if<Insert>(&statement))
        finder.visit(insert->rows);
    else if (const auto* update = std::get_if<Update>(&statement))
        finder.visit(Select{.outputs = update->assignments, .from = update->from, .where = update->where});
    else if (const auto* removal = std::get_if<Delete>(&statement))
        finder.visit(removal->where);
    return finder.found;
}

std::vector<Statement> stageLongJoin(Select& query, const std::string& stem)
{
    std::vector<Statement> statements;
    for (int number = 1; std::ssize(query.from) > longestJoin; ++number) {
        const Source stage = table(stem + "$part" + std::to_string(number));
        Select head{.from = {query.from.begin(), query.from.begin() + longestJoin}};
        query.from.erase(query.from.begin(), query.from.begin() + longestJoin);
        Aliases later;
        for (const Source& source : query.from)
            later.insert(source.alias);
        const auto rest = std::stable_partition(query.where.begin(), query.where.end(),
                                                [&](const Expr& each) { return isDisjoint(aliasesIn(each), later); });
        head.where.assign(query.where.begin(), rest);
        query.where.erase(query.where.begin(), rest);

        head.outputs.push_back({integer(1), "matched"});
        query = withColumns(query, [&](const Expr& each) {
            if (later.contains(each.alias))
                return each;
            auto known = std::ranges::find(head.outputs, each, &Output::value);
            if (known == head.outputs.end())
                known = head.outputs.insert(known, {each, 'c' + std::to_string(head.outputs.size())});
            return stage[known->name];
        });
        query.from.insert(query.from.begin(), stage);
        statements.insert(statements.end(),
                          {DropTable{stage.table}, tableFor(stage.table, head), Insert{stage.table, head}});
    }
    return statements;
}

} // namespace espalier::sql
