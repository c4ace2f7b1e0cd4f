#include "query/tables/thinning.h"

#include "relational/join_planner.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace espalier::query {
namespace {

using Branch = JoinTranslator::Branch;

/// Which tables an expression reads, seen from a branch. Those above the branch do not count.
enum class Reach { Outside, Own, Both };

Reach reachOf(const sql::Expr& expression, const Branch& branch)
{
    bool readsOwn = false;
    bool readsOthers = false;
    for (const sql::Expr& column : sql::freeColumns(expression)) {
        readsOwn = readsOwn || branch.own.contains(column.alias);
        readsOthers = readsOthers || !(branch.own.contains(column.alias) || branch.above.contains(column.alias));
    }
    return !readsOwn ? Reach::Outside : readsOthers ? Reach::Both : Reach::Own;
}

/// Adds what a condition asks of the branch's rows. Returns false if it compares them with those of another.
bool addQuestions(const sql::Expr& condition, const Branch& branch, sql::Exprs& questions)
{
    const Reach reach = reachOf(condition, branch);
    if (reach == Reach::Own)
        questions.push_back(condition);
    if (reach != Reach::Both)
        return true;
    sql::Exprs parts = condition.operands;
    if (parts.size() == 1 && condition == sql::isPresent(parts.front()) && parts.front().text == "coalesce") {
        parts = sql::Exprs(parts.front().operands);
        std::ranges::transform(parts, parts.begin(), sql::isPresent);
    } else if (condition.kind != sql::Expr::Kind::Infix || (condition.text != "AND" && condition.text != "OR")) {
        return false;
    }
    return std::ranges::all_of(parts, [&](const sql::Expr& part) { return addQuestions(part, branch, questions); });
}

class Thinner {
public:
    Thinner(JoinTranslator& join, const Plan& plan) : m_join(join.select)
    {
        const Block& block = plan.query.blocks.front();
        if (!plan.rowsAreGroups || !block.limit || plan.query.isDistinct || !block.having.empty() ||
            block.offset > std::numeric_limits<std::int64_t>::max() - *block.limit)
            return;
        m_limit = std::max<std::int64_t>(*block.limit + block.offset, 1);
        for (const Block::Ordering& each : block.order) {
            for (const sql::Expr& key : sortKeysOf(each.key, join.facts()))
                m_order.push_back(each.isDescending ? sql::descending(key) : key);
        }
    }

    /// The rows of the branch that the result may need, with the columns that the join reads of its first table.
    [[nodiscard]] std::optional<sql::Select> rowsOf(const Branch& branch, const sql::CreateTable& table) const
    {
        const auto readsIt = [&](const sql::Output& each) { return reachOf(each.value, branch) != Reach::Outside; };
        const bool isRead = std::ranges::any_of(m_join.outputs, readsIt);
        if (!hasListBeside(branch) || (isRead && !m_limit))
            return std::nullopt;
        sql::Select ranked = ownJoinOf(branch);
        sql::Exprs classes{sql::column(branch.alias, sql::parentColumn)};
        sql::Exprs order;
        if (!addClasses(branch, ranked, classes) || !addOrder(branch, order))
            return std::nullopt;
        const sql::Source first = sql::derived({}, "ranked");
        sql::Select rows{.distinct = branch.own.size() > 1};
        for (const sql::Column& column : table.columns) {
            ranked.outputs.push_back({sql::column(branch.alias, column.name), column.name, column.type});
            rows.outputs.push_back({first[column.name], column.name, column.type});
        }
        ranked.outputs.push_back({sql::rowNumber(std::move(order), classes), "$place", sql::ColumnType::Id});
        rows.from = {sql::derived(std::move(ranked), first.alias)};
        rows.where = {sql::infix("<=", {first["$place"], sql::integer(isRead ? *m_limit : 1)})};
        return rows;
    }

private:
    [[nodiscard]] bool hasListBeside(const Branch& branch) const
    {
        return m_join.from.size() > branch.own.size() + branch.above.size();
    }

    /// The tables above and in the branch, with the conditions that hold wherever they have a row.
    [[nodiscard]] sql::Select ownJoinOf(const Branch& branch) const
    {
        sql::Select own;
        std::vector<sql::Source> optional;
        for (sql::Source source : m_join.from) {
            if (branch.above.contains(source.alias) || source.alias == branch.alias) {
                std::ranges::move(std::exchange(source.on, {}), std::back_inserter(own.where));
                source.isOptional = false;
            } else if (!branch.own.contains(source.alias)) {
                continue;
            }
            (source.isOptional ? optional : own.from).push_back(std::move(source));
        }
        std::ranges::copy_if(m_join.where, std::back_inserter(own.where), [&](const sql::Expr& condition) {
            const sql::Exprs columns = sql::freeColumns(condition);
            return std::ranges::all_of(columns, [&](const sql::Expr& column) {
                return branch.above.contains(column.alias) || (branch.own.contains(column.alias) && isRequired(branch));
            });
        });
        sql::orderJoins(own);
        std::ranges::move(optional, std::back_inserter(own.from));
        return own;
    }

    /// An optional table must keep a row that fails, or its parent would seem to have none.
    [[nodiscard]] bool isRequired(const Branch& branch) const
    {
        return !std::ranges::find(m_join.from, branch.alias, &sql::Source::alias)->isOptional;
    }

    /// Rows of one class are alike to the rest of the join. Returns false if there are too many classes.
    bool addClasses(const Branch& branch, const sql::Select& own, sql::Exprs& classes) const
    {
        const auto isTied = [&](const sql::Source& other) {
            return !branch.own.contains(other.alias) &&
                   (reachOf(sql::allOf(other.on), branch) != Reach::Outside ||
                    reachOf(sql::allOf(other.arguments), branch) != Reach::Outside);
        };
        return std::ranges::none_of(m_join.from, isTied) &&
               std::ranges::all_of(m_join.where, [&](const sql::Expr& condition) {
                   return std::ranges::count(own.where, condition) > 0 || addQuestions(condition, branch, classes);
               });
    }

    bool addOrder(const Branch& branch, sql::Exprs& order) const
    {
        for (const sql::Exprs* keys : {&m_order, &m_join.orderBy}) {
            for (const sql::Expr& key : *keys) {
                const Reach reach = reachOf(key, branch);
                if (reach == Reach::Both)
                    return false;
                if (reach == Reach::Own)
                    order.push_back(key);
            }
        }
        return true;
    }

    const sql::Select& m_join;
    std::optional<std::int64_t> m_limit;
    sql::Exprs m_order;
};

} // namespace

std::vector<ThinTable> thinOut(JoinTranslator& join, const Plan& plan, const EdgeTables& tables,
                               const std::string& stem)
{
    if (std::ssize(join.select.from) > sql::longestJoin)
        return {};
    const Thinner thinner(join, plan);
    std::vector<ThinTable> thin;
    std::vector<std::string> aliases;
    for (const Branch& branch : join.branches()) {
        sql::CreateTable table = tables.tables().at(branch.holder).definition();
        table.table = stem + branch.alias;
        if (std::optional<sql::Select> rows = thinner.rowsOf(branch, table)) {
            thin.push_back({std::move(table), std::move(*rows)});
            aliases.push_back(branch.alias);
        }
    }
    for (std::size_t i = 0; i < thin.size(); ++i)
        std::ranges::find(join.select.from, aliases[i], &sql::Source::alias)->table = thin[i].table.table;
    return thin;
}

} // namespace espalier::query
