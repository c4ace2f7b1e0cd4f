#include "exchange/chase/merging.h"

#include "exchange/chase/emitter.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using Progress = Procedure::Progress;
using sql::ColumnType;

struct SiblingKey {
    PlaceId owner = 0;
    Selection selection;
    CauseId cause = Target::onlyOne;
    bool isTyped = false;
    /// Whether it reads rows below the owner's, so that one row can have several tuples.
    bool isDeep = false;
    schema::Count room = 0;
};

std::vector<SiblingKey> siblingKeys(const Target& target, Licence licence)
{
    const TargetTree& tree = target.tree;
    std::vector<SiblingKey> keys;
    for (const auto& [owner, places] : tree.tables()) {
        if (owner != TargetTree::root && tree[owner].isSingle &&
            licence == (tree[owner].fitsWildcard ? Licence::Guessed : Licence::Forced))
            keys.push_back({owner, {owner}});
        if (licence == Licence::Forced && tree[owner].kind == Place::Kind::Token)
            keys.push_back({owner, {owner, {{owner}}}});
    }
    for (const Identity& key : target.keys) {
        if (licence == Licence::Guessed && !usesDefaults(tree, key))
            continue;
        for (const Selection& selection : key.selections) {
            const std::size_t tablesRead = Tuples(tree, selection, false, licence).select({}).from.size();
            for (const PlaceId owner : tree.path(key.scope, selection.node)) {
                if (tree.ownsTable(owner))
                    keys.push_back({owner, selection, key.cause, key.isTyped,
                                    tablesRead > 1 || tree[selection.node].owner != owner, key.room});
            }
        }
    }
    std::ranges::stable_sort(keys, {}, &SiblingKey::owner);
    return keys;
}

sql::Expr isCrowded(const sql::Source& row)
{
    const sql::Source holders = sql::table(crowded);
    return sql::isIn(row["parent"], {.outputs = {{holders["holder"]}}, .from = {holders}});
}

class Merger {
public:
    Merger(const Target& target, const SiblingKey& key)
        : m_target(target), m_tree(target.tree), m_key(key), m_row(m_tree.tableOf(key.owner))
    {
    }

    Procedure program(Licence licence, Progress progress, bool withLineage)
    {
        Tuples tuples(m_tree, m_key.selection, m_key.isTyped, licence);
        tuples.row(m_key.owner);
        return merge(tuples.select({}), tuples.keys(), progress, withLineage);
    }

    /// Merges the siblings among the rows that agree in what is compared.
    Procedure merge(const sql::Select& rows, sql::Exprs compared, Progress progress, bool withLineage)
    {
        if (m_tree[m_tree[m_key.owner].parent].owner != TargetTree::root || compared.empty())
            compared.push_back(m_row["parent"]);

        sql::Select groups = rows;
        groups.outputs = {{sql::call("min", {m_row["node"]}), "survivor", ColumnType::Id}};
        groups.groupBy = compared;
        if (const sql::Source sibling = sql::table(m_row.table, "sibling"); m_key.room > 0) {
            groups.where.push_back(
                sql::isIn(m_row["parent"], {.outputs = {{sibling["parent"]}},
                                            .from = {sibling},
                                            .groupBy = {sibling["parent"]},
                                            .having = {sql::infix(">", {sql::call("count"), number(m_key.room)})}}));
        }
        groups.having = {sql::infix("<", {sql::call("min", {m_row["node"]}), sql::call("max", {m_row["node"]})})};
        sql::Select moves = rows;
        moves.outputs = {{m_row["node"], "node", ColumnType::Key}, {m_groups["survivor"], "survivor", ColumnType::Id}};
        moves.from.push_back(m_groups);
        for (std::size_t i = 0; i < compared.size(); ++i) {
            // SQLite uses an index to compare with an INTEGER column only if the indexed column is one too.
            const ColumnType type = compared[i] == m_row["parent"] ? ColumnType::Id : ColumnType::Value;
            groups.outputs.push_back({compared[i], numbered("key", i), type});
            moves.where.push_back(sql::equal(m_groups[numbered("key", i)], compared[i]));
        }
        if (m_key.isDeep) {
            moves.outputs.back().value = sql::call("min", {m_groups["survivor"]});
            moves.groupBy = {m_row["node"]};
        }

        m_merge.materialise(m_moves.table, std::move(moves));
        if (m_key.isDeep)
            followChains();
        combineColumns(compared);
        moveChildren(withLineage);
        m_merge.run(sql::Delete{m_row.table,
                                {sql::isIn(m_row["node"],
                                           {.outputs = {{m_moves["node"]}}, .from = {m_moves}, .where = {isMoved()}})}},
                    progress);

        Procedure all;
        all.note("Merge " + m_tree.describe(m_key.owner) + " by " + m_target.causes[m_key.cause].name.str());
        all.materialise(m_groups.table, std::move(groups));
        all.when(anyRow(m_groups), std::move(m_merge));
        return all;
    }

private:
    [[nodiscard]] sql::Expr isMoved() const { return sql::differ(m_moves["node"], m_moves["survivor"]); }

    /// A survivor of one tuple can itself be merged away by another.
    void followChains()
    {
        const sql::Source next = sql::table(m_moves.table, "onward");
        Procedure jump;
        jump.run(
            sql::Update{m_moves.table,
                        {{next["survivor"], "survivor"}},
                        {next},
                        {sql::equal(next["node"], m_moves["survivor"]), sql::differ(next["node"], next["survivor"])}},
            Progress::Counted);
        m_merge.repeat(std::move(jump));
    }

    void combineColumns(const sql::Exprs& compared)
    {
        const sql::Source merged = sql::table("chase$merged");
        const sql::Expr isMember = sql::equal(m_row["node"], m_moves["node"]);
        sql::Select combined{.outputs = {{m_moves["survivor"], "node", ColumnType::Key}},
                             .from = {m_moves, m_row},
                             .where = {isMember},
                             .groupBy = {m_moves["survivor"]}};
        sql::Update keep{m_row.table, {}, {merged}, {sql::equal(m_row["node"], merged["node"])}};
        sql::Exprs disagreements;
        Procedure equate;
        for (const PlaceId id : m_tree.tables().at(m_key.owner)) {
            const Place& place = m_tree[id];
            if (id != m_key.owner && place.kind == Place::Kind::Element)
                combined.outputs.push_back(
                    {sql::call("min", {m_row[place.nodeColumn]}), place.nodeColumn, ColumnType::Id});
            if (!place.value)
                continue;
            const sql::Expr value = m_row[place.valueColumn];
            const sql::Expr best = merged[place.valueColumn];
            // The rows of a group are equal in a field that is compared as it stands.
            if (!m_key.isDeep && std::ranges::count(compared, value) > 0)
                continue;
            combined.outputs.push_back({sql::call("max", {value}), place.valueColumn});
            disagreements.push_back(sql::differ(sql::call("min", {value}), sql::call("max", {value})));
            equate.insert(equalities, {.distinct = true,
                                       .outputs = clashOutputs({number(id), merged["node"], value},
                                                               {number(id), merged["node"], best}, number(m_key.cause)),
                                       .from = {m_moves, merged, m_row},
                                       .where = {sql::equal(merged["node"], m_moves["survivor"]), merged["$disagrees"],
                                                 isMember, sql::differ(value, best)}});
        }
        for (std::size_t i = 1; i < combined.outputs.size(); ++i)
            keep.assignments.push_back({merged[combined.outputs[i].name], combined.outputs[i].name});
        if (keep.assignments.empty())
            return;
        // SQLite allows 2,000 aggregates, so a very wide row goes without this shortcut.
        constexpr std::size_t mostCompared = 900;
        if (combined.outputs.size() > mostCompared)
            disagreements = {sql::integer(1)};
        combined.outputs.push_back({sql::anyOf(std::move(disagreements)), "$disagrees", ColumnType::Id});
        m_merge.materialise(merged.table, std::move(combined));
        m_merge.when(anyRow(merged, {merged["$disagrees"]}), std::move(equate));
        m_merge.run(std::move(keep));
    }

    void moveChildren(bool withLineage)
    {
        const auto move = [this](const sql::Source& table, const std::string& column) {
            m_merge.run(sql::Update{table.table,
                                    {{m_moves["survivor"], column}},
                                    {m_moves},
                                    {sql::equal(m_moves["node"], table[column]), isMoved()}});
        };
        for (const auto& [owner, places] : m_tree.tables()) {
            if (owner != TargetTree::root && m_tree[m_tree[owner].parent].owner == m_key.owner)
                move(m_tree.tableOf(owner), "parent");
        }
        if (withLineage)
            move(sql::table(origins), "holder");
    }

    const Target& m_target;
    const TargetTree& m_tree;
    const SiblingKey& m_key;
    sql::Source m_row;
    sql::Source m_groups = sql::table("chase$groups");
    /// Each row that has a tuple in common with another, and the row that it becomes.
    sql::Source m_moves = sql::table("chase$moves");
    Procedure m_merge;
};

} // namespace

Procedure mergeByKeys(const Target& target, Licence licence, bool withLineage)
{
    const std::vector<SiblingKey> keys = siblingKeys(target, licence);
    // One pass from the top is enough unless a merge can give a row a tuple of a key that has had its turn.
    const bool needsRounds = licence == Licence::Guessed || std::ranges::any_of(keys, &SiblingKey::isDeep) ||
                             std::ranges::adjacent_find(keys, {}, &SiblingKey::owner) != keys.end();
    Procedure program;
    for (const SiblingKey& key : keys)
        program.append(
            Merger(target, key).program(licence, needsRounds ? Progress::Counted : Progress::Ignored, withLineage));
    return program;
}

bool addSharing(Sharing& sharing, const Target& target, const Fragment& fragment, const sql::Exprs& sameness,
                bool withLineage)
{
    const TargetTree& tree = target.tree;
    bool isBounded = false;
    for (const Fragment::Step& step : fragment.steps) {
        const Place& place = tree[step.place];
        if (!tree.isBounded(step.place) ||
            step.place == (step.parent ? fragment.steps[*step.parent].place : fragment.anchor))
            continue;
        isBounded = true;
        const sql::Source row = tree.tableOf(step.place);
        const sql::Select rows{.from = {fragment.table, row},
                               .where = {sql::equal(row["node"], fragment.idOf(step)), isCrowded(row)}};
        sharing[place.parent].append(
            Merger(target, {step.place, {step.place}}).merge(rows, sameness, Progress::Counted, withLineage));
    }
    return isBounded;
}

bool maySharePlaceByValue(const Target& target, PlaceId place)
{
    const TargetTree& tree = target.tree;
    // Without constraints, kinds find which nodes can share a place.
    const bool hasConstraints = !target.keys.empty() || !target.dependencies.empty() || !target.references.empty();
    // To merge rows with other rows under them would join what no rule has joined.
    const auto hasOtherRows = [&](PlaceId id) { return tree[id].tokens || tree[id].texts || tree[id].owner != place; };
    return hasConstraints && tree.isBounded(place) && tree[place].isGiven &&
           std::ranges::none_of(tree.subtree(place), hasOtherRows);
}

void addSharingByValue(Sharing& sharing, const Target& target, bool withLineage)
{
    const TargetTree& tree = target.tree;
    for (const auto& [owner, places] : tree.tables()) {
        if (!maySharePlaceByValue(target, owner))
            continue;
        const sql::Source row = tree.tableOf(owner);
        sql::Exprs contents;
        for (const PlaceId id : places) {
            if (tree[id].value)
                contents.push_back(sql::coalesce({row[tree[id].valueColumn], sql::integer(0)}));
            if (!tree[id].needsValue)
                std::ranges::copy(tree.presence(id, row), std::back_inserter(contents));
        }
        Procedure& relief = sharing[tree[owner].parent];
        relief.restartAfterProgress();
        relief.append(Merger(target, {owner, {owner}})
                          .merge({.from = {row}, .where = {isCrowded(row)}}, contents, Progress::Counted, withLineage));
    }
}

std::multimap<PlaceId, Selection> keysWithinRows(const Target& target)
{
    std::multimap<PlaceId, Selection> found;
    for (const SiblingKey& key : siblingKeys(target, Licence::Forced)) {
        if (!key.isDeep && key.room == 0)
            found.emplace(key.owner, key.selection);
    }
    return found;
}

Procedure checkKeysAcrossPlaces(const Target& target)
{
    Procedure program;
    for (const Identity& key : target.keys) {
        if (key.selections.size() < 2)
            continue;
        program.note("Check " + target.causes[key.cause].name.str() + " across its places");
        const sql::Source one = materialiseTuples(program, "chase$tuples", target.tree, key, Licence::Forced);
        const sql::Source other = sql::table(one.table, "other");
        sql::Select twice{
            .outputs = clashOutputs({one["place"], one["holder"], one["value1"]},
                                    {other["place"], other["holder"], other["value1"]}, number(key.cause)),
            .from = {one, other},
            .where = {sql::equal(other["scope"], one["scope"]), sql::infix("<", {one["place"], other["place"]})}};
        for (std::size_t i = 0; i < key.selections.front().fields.size(); ++i)
            twice.where.push_back(sql::equal(other[numbered("key", i)], one[numbered("key", i)]));
        program.check(Clash::Kind::TwoPlaces, std::move(twice));
    }
    return program;
}

} // namespace espalier::exchange
