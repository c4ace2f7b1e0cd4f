#include "exchange/output/stand_ins.h"

#include "base/text_tools.h"
#include "exchange/chase/tuples.h"
#include "relational/join_planner.h"
#include "schema/name_values.h"

#include <algorithm>

namespace espalier::exchange {

void forEachNull(const TargetTree& tree, PlaceId place, sql::Database& database, const std::function<void(Id)>& visit)
{
    const sql::Source table = tree.tableOf(place);
    const sql::Expr value = table[tree[place].valueColumn];
    const sql::Select nulls{.outputs = {{value}}, .from = {table}, .where = {isLabelledNull(value)}};
    for (sql::Cursor row = database.open(nulls); row.step();)
        visit(row.integer(0));
}

Identity freshValues(const Target& target, const std::vector<PlaceId>& strict)
{
    Identity values{target.causes.size()};
    for (const PlaceId place : strict) {
        if (const schema::SimpleType& type = *target.tree[place].value;
            type.enumeration.empty() && type.primitive != "boolean")
            values.selections.push_back({place, {{place}}});
    }
    return values;
}

StandIns::Series::Series(std::vector<schema::SimpleTypePtr> types) : m_types(std::move(types))
{
    for (const schema::SimpleTypePtr& type : m_types)
        m_sources.emplace_back(type);
}

const std::string* StandIns::Series::at(std::size_t index)
{
    constexpr int mostMisses = 2'000;
    for (int misses = 0; index >= m_values.size() && !m_sources.empty();) {
        std::optional<std::string> value = m_sources.front().next();
        if (value &&
            std::ranges::all_of(m_types, [&](const schema::SimpleTypePtr& type) { return type->accepts(*value); })) {
            m_values.push_back(std::move(*value));
        } else if (!value || ++misses == mostMisses) {
            m_sources.pop_front();
            misses = 0;
        }
    }
    return index < m_values.size() ? &m_values[index] : nullptr;
}

/// The tuples that must stay apart.
class StandIns::Distinctions {
public:
    explicit Distinctions(const std::unordered_map<Id, Choice>& choices) : m_choices(choices) {}

    /// Tuples with a null below `firstNull` are passed over.
    void add(const Identity& identity, const TargetTree& tree, sql::Database& database, Id firstNull = 0)
    {
        bool isAffected = false;
        forEachTuple(identity, tree, database, [&](const Tuple& tuple) {
            if (openNulls(tuple).empty() || openNulls(tuple).front() < firstNull ||
                !m_seen.insert(signature(tuple)).second)
                return;
            isAffected = true;
            m_open.push_back(tuple);
            for (const Id null : openNulls(tuple))
                m_uses.emplace(null, &m_open.back());
        });
        if (!isAffected)
            return;
        forEachTuple(identity, tree, database, [&](const Tuple& tuple) {
            if (openNulls(tuple).empty())
                m_taken.insert(signature(tuple));
        });
    }

    /// Gives the null the first value that makes no tuple equal to another.
    void choose(Id null, Choice& choice)
    {
        std::vector<const Tuple*> decided;
        for (auto [use, end] = m_uses.equal_range(null); use != end; ++use) {
            if (std::ranges::all_of(openNulls(*use->second), [&](Id open) { return open == null; }))
                decided.push_back(use->second);
        }
        std::size_t first = 0;
        // Tuples that differ in this null alone need not try again what the others took.
        std::size_t& next = decided.empty() ? first : m_resumeAt[{choice.series, signature(*decided.front(), null)}];
        const auto collides = [&](const Tuple* tuple) { return m_taken.contains(signature(*tuple)); };
        do
            choice.text = choice.series->at(next++);
        while (choice.text && std::ranges::any_of(decided, collides));
        for (const Tuple* tuple : decided)
            m_taken.insert(signature(*tuple));
    }

private:
    struct Tuple {
        std::string scope;
        std::vector<sql::Value> values;
        std::vector<const schema::SimpleType*> types;
    };

    static void forEachTuple(const Identity& identity, const TargetTree& tree, sql::Database& database,
                             const std::function<void(const Tuple&)>& visit)
    {
        for (const Selection& selection : identity.selections) {
            Tuples tuples(tree, selection, false, Licence::Guessed);
            std::vector<sql::Output> outputs{{tuples.rowId(identity.scope)}};
            Tuple tuple;
            for (std::size_t i = 0; i < selection.fields.size(); ++i) {
                outputs.push_back({tuples.values()[i]});
                tuple.types.push_back(
                    (identity.isTyped ? tree[selection.fields[i].front()].value : schema::textType()).get());
            }
            const sql::Select query = tuples.select(std::move(outputs));
            for (const sql::CreateIndex& index : sql::indexesFor(query))
                database.execute(index);
            for (sql::Cursor row = database.open(query); row.step();) {
                tuple.scope = std::to_string(identity.cause) + ' ' + std::to_string(row.integer(0));
                tuple.values.clear();
                for (std::size_t i = 0; i < selection.fields.size(); ++i)
                    tuple.values.push_back(sql::owned(row[i + 1]));
                visit(tuple);
            }
        }
    }

    /// The nulls that need a placeholder and have none yet.
    [[nodiscard]] std::vector<Id> openNulls(const Tuple& tuple) const
    {
        std::vector<Id> open;
        for (const sql::Value& value : tuple.values) {
            const auto choice =
                std::holds_alternative<Id>(value) ? m_choices.find(std::get<Id>(value)) : m_choices.end();
            if (choice != m_choices.end() && !choice->second.text)
                open.push_back(choice->first);
        }
        return open;
    }

    /// Equal for tuples that will be written alike. XML text holds none of the marks.
    [[nodiscard]] std::string signature(const Tuple& tuple, std::optional<Id> blank = std::nullopt) const
    {
        std::string text = tuple.scope;
        for (std::size_t i = 0; i < tuple.values.size(); ++i) {
            const std::string* written = std::get_if<std::string>(&tuple.values[i]);
            const Id null = written ? 0 : std::get<Id>(tuple.values[i]);
            if (!written && covers(null))
                written = m_choices.at(null).text;
            text += written         ? '\1' + schema::canonicalOfMarked(*tuple.types[i], *written)
                    : null == blank ? "\2"
                                    : '\3' + std::to_string(null);
        }
        return text;
    }

    [[nodiscard]] bool covers(Id null) const { return m_choices.contains(null); }

    const std::unordered_map<Id, Choice>& m_choices;
    std::deque<Tuple> m_open;
    std::multimap<Id, const Tuple*> m_uses;
    StringSet m_seen;
    StringSet m_taken;
    std::map<std::pair<const Series*, std::string>, std::size_t> m_resumeAt;
};

void StandIns::requireType(Choice& choice, const schema::SimpleTypePtr& type)
{
    std::vector<schema::SimpleTypePtr> types;
    if (choice.series)
        types = choice.series->types();
    if (std::ranges::count(types, type) == 0)
        types.push_back(type);
    choice.series = &m_series.try_emplace(types, types).first->second;
}

StandIns::StandIns(const Target& target, const std::vector<PlaceId>& strict, const std::unordered_set<Id>& nils,
                   sql::Database& database, const Monitor& monitor)
{
    std::vector<Id> nulls;
    for (const PlaceId place : strict) {
        forEachNull(target.tree, place, database, [&](Id null) {
            if (nils.contains(null))
                return;
            const auto [choice, isNew] = m_choices.try_emplace(null);
            if (isNew)
                nulls.push_back(null);
            requireType(choice->second, target.tree[place].value);
        });
    }
    if (nulls.empty())
        return;
    // A type that takes a label, as ID does, need not take a placeholder.
    for (PlaceId place = 0; place < target.tree.size(); ++place) {
        const schema::SimpleTypePtr& type = target.tree[place].value;
        if (!type || !type->check || std::ranges::binary_search(strict, place))
            continue;
        forEachNull(target.tree, place, database, [&](Id null) {
            if (covers(null))
                requireType(m_choices.at(null), type);
        });
    }
    Distinctions distinctions(m_choices);
    for (const Identity& key : target.keys)
        distinctions.add(key, target.tree, database);
    for (const Dependency& dependency : target.dependencies)
        distinctions.add(dependency.arguments, target.tree, database);
    for (const Reference& reference : target.references) {
        if (reference.ownHolders < reference.holders.selections.size())
            distinctions.add(reference.holders, target.tree, database);
    }
    if (std::ranges::max(nulls) >= ids::firstInvented)
        distinctions.add(freshValues(target, strict), target.tree, database, ids::firstInvented);
    for (const Id null : nulls) {
        monitor.throwIfStopped();
        distinctions.choose(null, m_choices.at(null));
    }
}

} // namespace espalier::exchange
