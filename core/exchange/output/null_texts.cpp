#include "exchange/output/null_texts.h"

#include "base/text_tools.h"

#include <algorithm>

namespace espalier::exchange {

NullTexts::NullTexts(const Plan& plan, sql::Database& database, const Monitor& monitor)
    : m_plan(plan), m_tree(plan.target.tree), m_database(database), m_labels(m_tree, database),
      m_strict(findStrictPlaces()), m_identifiers(findIdentifiers()), m_nils(findNils()),
      m_standIns(plan.target, m_strict, m_nils, database, monitor)
{
}

std::vector<PlaceId> NullTexts::findStrictPlaces() const
{
    // A type with a length limit takes labels only if even the last one would fit. Each value could take a number.
    std::optional<std::int64_t> values;
    const auto countValues = [&] {
        values = 1;
        for (const auto& [owner, places] : m_tree.tables())
            *values += m_database.integer({.outputs = {{sql::call("count")}}, .from = {m_tree.tableOf(owner)}}) *
                       std::ranges::count_if(places, [this](PlaceId each) { return m_tree[each].value != nullptr; });
        return *values;
    };
    std::vector<PlaceId> strict;
    for (PlaceId place = 0; place < m_tree.size(); ++place) {
        const schema::SimpleTypePtr& type = m_tree[place].value;
        if (type && m_plan.foresight.mayHoldNull(place) &&
            (!type->accepts(NullLabels::label(1)) || !type->enumeration.empty() ||
             (!type->accepts(NullLabels::label(ids::firstAdded)) &&
              !type->accepts(NullLabels::label(values ? *values : countValues())))))
            strict.push_back(place);
    }
    return strict;
}

std::unordered_set<Id> NullTexts::findIdentifiers() const
{
    std::unordered_set<Id> nulls;
    for (const PlaceId place : m_plan.target.identifyingPlaces()) {
        if (m_plan.foresight.mayHoldNull(place))
            forEachNull(m_tree, place, m_database, [&](Id null) { nulls.insert(null); });
    }
    return nulls;
}

std::unordered_set<Id> NullTexts::findNils() const
{
    std::set<PlaceId> candidates = m_plan.target.fedPlaces;
    candidates.insert(m_strict.begin(), m_strict.end());
    std::unordered_set<Id> nils;
    for (const PlaceId place : candidates) {
        if (!m_plan.target.isNillable(place) || !m_plan.foresight.mayHoldNull(place))
            continue;
        forEachNull(m_tree, place, m_database, [&](Id null) {
            if (!isIdentifier(null))
                nils.insert(null);
        });
    }
    std::unordered_set<Id> seen;
    for (PlaceId place = 0; place < m_tree.size() && !nils.empty(); ++place) {
        if (!m_tree[place].value || !m_plan.foresight.mayHoldNull(place))
            continue;
        if (const std::optional<PlaceId> mark = m_tree.nilOf(place)) {
            const sql::Source row = m_tree.tableOf(place);
            sql::Select denied{.outputs = {{row[m_tree[place].valueColumn]}},
                               .from = {row},
                               .where = m_tree.presenceWithContent(place, row)};
            denied.where.insert(denied.where.end(), {sql::isPresent(row[m_tree[*mark].valueColumn]),
                                                     isLabelledNull(denied.outputs.front().value)});
            for (sql::Cursor null = m_database.open(denied); null.step();)
                nils.erase(null.integer(0));
        }
        forEachNull(m_tree, place, m_database, [&](Id null) {
            if (nils.contains(null) && !seen.insert(null).second)
                nils.erase(null);
        });
    }
    return nils;
}

std::string NullTexts::spell(Id null, PlaceId place, Id row)
{
    if (!m_standIns.covers(null)) {
        std::string label = m_labels.of(null);
        if (null < ids::firstInvented)
            ++m_madeUp.try_emplace({place, Finding::Kind::Invented}, MadeUp{label}).first->second.count;
        return label;
    }
    const std::string* standIn = m_standIns.find(null);
    if (!standIn)
        throw Clash(Clash::Kind::NoPlaceholder, {place, row});
    if (!isIdentifier(null))
        ++m_madeUp.try_emplace({place, Finding::Kind::Placeholder}, MadeUp{*standIn}).first->second.count;
    return *standIn;
}

std::vector<Finding> NullTexts::findings() const
{
    // The step of a rule that comes nearest to a place is where it could be given a value.
    std::map<PlaceId, Span> steps;
    for (std::size_t rule = 0; rule < m_plan.mapping.rules.size() && !m_madeUp.empty(); ++rule) {
        for (ir::NodeId id = 1; id < m_plan.target.stepPlaces[rule].size(); ++id)
            steps.emplace(m_plan.target.stepPlaces[rule][id], m_plan.mapping.rules[rule].to.nodes[id].where);
    }
    std::vector<Finding> all;
    for (const auto& [site, madeUp] : m_madeUp) {
        const auto [place, kind] = site;
        PlaceId nearest = place;
        while (nearest != TargetTree::root && !steps.contains(nearest))
            nearest = m_tree[nearest].parent;
        const Span where = steps.contains(nearest) ? steps.at(nearest) : m_tree.whereIs(place);
        all.push_back(kind == Finding::Kind::Invented
                          ? inventionFinding(m_tree.describe(place), madeUp.example, madeUp.count, where)
                          : placeholderFinding(m_tree.describe(place), *m_tree[place].value, madeUp.example,
                                               madeUp.count, where));
    }
    return all;
}

Finding placeholderFinding(const std::string& path, const schema::SimpleType& type, std::string_view example,
                           std::size_t count, Span where)
{
    const Text what =
        text(count == 1 ? "%1 needs a value of type %2 and has none, so %3 would be made up"
                        : "%1 needs a value of type %2 and has none, so %4 values such as %3 would be made up",
             path, type.description(), inQuotes(example), count);
    const Text remedy = text("give it one in a rule, as in %1 = $value, or say that this is meant with the line: %2",
                             path.substr(path.rfind('/') + 1), Allowance{Finding::Kind::Placeholder, path}.statement());
    return {Finding::Kind::Placeholder, path, count, error("placeholder", std::move(where), what, remedy)};
}

Finding inventionFinding(const std::string& path, std::string_view example, std::size_t count, Span where)
{
    const Text what = text(count == 1 ? "%1 needs a value and has none, so it is written as %2"
                                      : "%1 needs a value and has none, so %3 are written such as %2",
                           path, inQuotes(example), count);
    const Text remedy = text("give it one in a rule, as in %1 = $value, or say that this is meant with the line: %2",
                             path.substr(path.rfind('/') + 1), Allowance{Finding::Kind::Invented, path}.statement());
    return {Finding::Kind::Invented, path, count, warning("invented", std::move(where), what, remedy)};
}

} // namespace espalier::exchange
