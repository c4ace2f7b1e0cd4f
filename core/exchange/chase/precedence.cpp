#include "exchange/chase/precedence.h"

#include "exchange/chase/emitter.h"

#include <algorithm>
#include <numeric>

namespace espalier::exchange {
namespace {

/// Siblings that must each come right after the one before.
struct Runs {
    explicit Runs(std::size_t count) : next(count), isLed(count) {}

    void link(std::size_t earlier, std::size_t later)
    {
        if (!next[earlier] && !isLed[later]) {
            next[earlier] = later;
            isLed[later] = true;
        }
    }

    /// For each sibling, the first of its run. One in a cycle is its own.
    [[nodiscard]] std::vector<std::size_t> heads() const
    {
        std::vector<std::size_t> found(next.size());
        std::iota(found.begin(), found.end(), 0);
        for (std::size_t head = 0; head < next.size(); ++head) {
            for (std::optional<std::size_t> at = next[head]; at && !isLed[head]; at = next[*at])
                found[*at] = head;
        }
        return found;
    }

    std::vector<std::optional<std::size_t>> next;
    std::vector<bool> isLed;
};

/// A topological order of the runs that always takes the first one which is free. It leaves out those in a cycle.
std::vector<std::size_t> orderOfRuns(const Runs& runs, const std::multimap<std::size_t, std::size_t>& pairs)
{
    const std::vector<std::size_t> heads = runs.heads();
    std::vector<std::size_t> waits(heads.size());
    for (const auto& [earlier, later] : pairs)
        waits[heads[later]] += heads[earlier] != heads[later] ? 1 : 0;
    std::set<std::size_t> free;
    for (std::size_t i = 0; i < heads.size(); ++i) {
        if (!runs.isLed[i] && waits[i] == 0)
            free.insert(i);
    }
    std::vector<std::size_t> order;
    while (!free.empty()) {
        for (std::optional<std::size_t> at = free.extract(free.begin()).value(); at; at = runs.next[*at]) {
            order.push_back(*at);
            for (auto [pair, end] = pairs.equal_range(*at); pair != end; ++pair) {
                if (const std::size_t head = heads[pair->second];
                    head != heads[*at] && --waits[head] == 0 && !runs.isLed[head])
                    free.insert(head);
            }
        }
    }
    return order;
}

} // namespace

bool asksForOrder(const ir::Program& mapping)
{
    return std::ranges::any_of(mapping.rules, [](const ir::Rule& rule) {
        return std::ranges::any_of(rule.to.nodes, [](const ir::Emit& emit) { return emit.follows.has_value(); });
    });
}

sql::CreateTable precedenceTable()
{
    sql::CreateTable table{"chase$precedence"};
    for (const char* column : {"place", "holder", "later_place", "later_holder", "is_next"})
        table.columns.push_back({column, sql::ColumnType::Id});
    return table;
}

Procedure tabulatePrecedence(const ir::Program& mapping)
{
    Procedure program;
    if (!asksForOrder(mapping))
        return program;
    program.note("Note which siblings the rules put in order");
    program.create(precedenceTable());
    const sql::Source earlier = sql::table(origins, "earlier");
    const sql::Source later = sql::table(origins, "later");
    for (std::size_t rule = 0; rule < mapping.rules.size(); ++rule) {
        const std::vector<ir::Emit>& emits = mapping.rules[rule].to.nodes;
        for (ir::NodeId id = 1; id < emits.size(); ++id) {
            if (!emits[id].follows)
                continue;
            program.insert(
                precedenceTable().table,
                {.distinct = true,
                 .outputs = {{earlier["place"], "place"},
                             {earlier["holder"], "holder"},
                             {later["place"], "later_place"},
                             {later["holder"], "later_holder"},
                             {sql::integer(emits[id].followsDirectly ? 1 : 0), "is_next"}},
                 .from = {earlier, later},
                 .where = {sql::equal(earlier["rule"], number(rule)),
                           sql::equal(earlier["emit"], number(*emits[id].follows)),
                           sql::equal(later["rule"], earlier["rule"]), sql::equal(later["firing"], earlier["firing"]),
                           sql::equal(later["emit"], number(id))}});
        }
    }
    return program;
}

Precedence::Precedence(const ir::Program& mapping, const TargetTree& tree, sql::Database& database)
{
    if (!asksForOrder(mapping))
        return;
    const sql::CreateTable table = precedenceTable();
    sql::Select pairs{.from = {sql::table(table.table)}};
    for (const sql::Column& column : table.columns)
        pairs.outputs.push_back({pairs.from.front()[column.name]});
    for (sql::Cursor row = database.open(pairs); row.step();) {
        const auto nodeAt = [&](std::size_t i) {
            return Node(static_cast<PlaceId>(row.integer(i)), row.integer(i + 1));
        };
        m_followers.emplace(nodeAt(0), Follower{nodeAt(2), row.integer(4) == 1});
        m_parents.insert(tree[nodeAt(0).first].parent);
    }
}

std::vector<std::size_t> Precedence::arrange(const std::vector<Node>& siblings) const
{
    std::map<Node, std::size_t> indexes;
    for (const Node& node : siblings)
        indexes.emplace(node, indexes.size());
    Runs runs(siblings.size());
    std::multimap<std::size_t, std::size_t> pairs;
    for (std::size_t i = 0; i < siblings.size(); ++i) {
        for (auto [follower, end] = m_followers.equal_range(siblings[i]); follower != end; ++follower) {
            const auto later = indexes.find(follower->second.node);
            if (later == indexes.end())
                continue;
            pairs.emplace(i, later->second);
            if (follower->second.isNext)
                runs.link(i, later->second);
        }
    }
    std::vector<std::size_t> order = orderOfRuns(runs, pairs);
    if (order.size() < siblings.size()) {
        order.resize(siblings.size());
        std::iota(order.begin(), order.end(), 0);
    }
    return order;
}

} // namespace espalier::exchange
