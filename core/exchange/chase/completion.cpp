#include "exchange/chase/completion.h"

#include "base/stated_limits.h"
#include "base/text_tools.h"
#include "exchange/chase/emitter.h"

#include <algorithm>
#include <charconv>

namespace espalier::exchange {
namespace {

using Progress = Procedure::Progress;

constexpr auto misfit = "[-1]";

sql::Select childRows(const TargetTree& tree, PlaceId child, const sql::Source& row)
{
    const sql::Source rows = tree.tableOf(child);
    return {.from = {rows}, .where = {sql::equal(rows["parent"], row["node"])}};
}

/// Without content a nillable element may be nil, and then needs no child.
sql::Expr hasContent(const TargetTree& tree, PlaceId place, const sql::Source& row)
{
    sql::Exprs signs = tree.signsOfContent(place, row);
    for (const PlaceId child : tree[place].children) {
        if (tree.ownsTable(child))
            signs.push_back(sql::exists(childRows(tree, child, row)));
    }
    return sql::anyOf(std::move(signs));
}

/// The columns of a node that is added.
std::vector<sql::Output> blankColumns(const Place& place)
{
    std::vector<sql::Output> columns;
    if (place.kind == Place::Kind::Element)
        columns.push_back({ids::fresh(), place.nodeColumn});
    if (const std::optional<sql::Expr> value = blankValue(place, ids::fresh()))
        columns.push_back({*value, place.valueColumn});
    return columns;
}

class Completer {
public:
    Completer(const Target& target, const Foresight& foresight, Licence licence, const Sharing& sharing)
        : m_target(target), m_sharing(sharing), m_foresight(foresight), m_tree(target.tree), m_licence(licence),
          m_progress(licence == Licence::Guessed || additionsHaveEffects(target) ? Progress::Counted
                                                                                 : Progress::Ignored)
    {
    }

    Procedure program()
    {
        // The places of one depth in one table share an UPDATE.
        std::map<std::pair<std::size_t, PlaceId>, std::vector<PlaceId>> levels;
        for (const auto& [place, content] : m_target.contents)
            levels[{m_tree[place].depth, m_tree[place].owner}].push_back(place);
        for (const auto& [level, places] : levels) {
            sql::Update update{m_tree[level.second].table};
            for (const PlaceId place : places) {
                if (!m_target.contents.at(place).isPlain())
                    completeByModel(place);
                else if (m_licence == Licence::Forced ? !m_tree[place].isPresumed : m_tree.mayBeNil(place))
                    completePlain(place, update);
            }
            update.where = {sql::anyOf(update.where)};
            if (!update.assignments.empty())
                m_program.run(std::move(update), m_progress);
        }
        return std::move(m_program);
    }

private:
    void addRows(PlaceId child, sql::Expr parent, sql::Select rows, Procedure& program) const
    {
        rows.outputs = blankColumns(m_tree[child]);
        rows.outputs.push_back({std::move(parent), "parent"});
        program.insert(m_tree[child].table, std::move(rows), m_progress);
    }

    /// Adds assignments to the update, and to its `where` the cases in which one of them has an effect.
    void completePlain(PlaceId place, sql::Update& update)
    {
        const sql::Source row = m_tree.tableOf(place);
        for (std::size_t i = 0; i < m_tree[place].children.size(); ++i) {
            const PlaceId child = m_tree[place].children[i];
            if (!m_target.contents.at(place).isRequired(i) || m_foresight.comesWithParent(child))
                continue;
            sql::Exprs isLacking = m_tree[child].kind == Place::Kind::Attribute
                                       ? m_tree.presence(place, row)
                                       : m_tree.presenceWithContent(place, row);
            if (m_licence == Licence::Forced && m_tree[child].kind == Place::Kind::Element && m_tree.mayBeNil(place))
                isLacking.push_back(hasContent(m_tree, place, row));
            if (m_tree.ownsTable(child)) {
                isLacking.push_back(sql::negation(sql::exists(childRows(m_tree, child, row))));
                addRows(child, row["node"], {.from = {row}, .where = isLacking}, m_program);
                continue;
            }
            const std::vector<sql::Output> columns = blankColumns(m_tree[child]);
            isLacking.push_back(sql::isAbsent(row[columns.front().name]));
            for (const sql::Output& column : columns)
                update.assignments.push_back({sql::when(isLacking, column.value, row[column.name]), column.name});
            update.where.push_back(sql::allOf(isLacking));
        }
    }

    void completeByModel(PlaceId place)
    {
        const sql::Source row = m_tree.tableOf(place);
        const sql::Exprs given = givenContent(m_tree, place, row);
        sql::Exprs counts{sql::string("")};
        for (std::size_t i = 1; i < given.size(); ++i)
            counts.insert(counts.end(), {given[i], sql::string(" ")});
        const sql::Expr lacking =
            sql::call("espalier_fit", {number(place), sql::integer(m_licence == Licence::Guessed ? 1 : 0),
                                       given.front(), sql::infix("||", std::move(counts))});
        m_program.note("Fit the children of " + m_tree.describe(place) + " to its content model");
        const sql::Source fit = m_program.materialise(
            "chase$fit", {.outputs = {{row["node"], "holder", sql::ColumnType::Id}, {lacking, "lacking"}},
                          .from = {row},
                          .where = m_tree.presenceWithContent(place, row)});
        const sql::Select misfits{.outputs = {{fit["holder"], "holder", sql::ColumnType::Id}},
                                  .from = {fit},
                                  .where = {sql::equal(fit["lacking"], sql::string(misfit))}};
        if (const auto merges = m_sharing.find(place); merges != m_sharing.end()) {
            Procedure relief;
            relief.materialise(crowded, misfits);
            relief.append(merges->second);
            m_program.when(anyRow(fit, misfits.where), std::move(relief));
            m_program.restartAfterProgress();
        }
        m_program.check(Clash::Kind::Misfit, {.outputs = clashOutputs({number(place), fit["holder"], sql::null()}, {},
                                                                      number(Target::onlyOne)),
                                              .from = {fit},
                                              .where = misfits.where});

        const sql::Source each = sql::each(fit["lacking"], "child");
        Procedure additions;
        const sql::Source needed = additions.materialise(
            "chase$lacking",
            {.outputs = {{fit["holder"], "holder", sql::ColumnType::Id}, {each["value"], "place", sql::ColumnType::Id}},
             .from = {fit, each}});
        for (const PlaceId child : m_tree[place].children) {
            const sql::Select rows{.outputs = {{needed["holder"]}},
                                   .from = {needed},
                                   .where = {sql::equal(needed["place"], number(child))}};
            if (m_tree.ownsTable(child))
                addRows(child, needed["holder"], rows, additions);
            else
                additions.run(sql::Update{row.table, blankColumns(m_tree[child]), {}, {sql::isIn(row["node"], rows)}},
                              m_progress);
        }
        m_program.when(anyRow(fit, {sql::isPresent(fit["lacking"])}), std::move(additions));
    }

    const Target& m_target;
    const Sharing& m_sharing;
    const Foresight& m_foresight;
    const TargetTree& m_tree;
    Licence m_licence;
    Progress m_progress;
    Procedure m_program;
};

/// A JSON array with the place of each child to add, or NULL if there is none.
sql::Value lackingChildren(const Target& target, PlaceId place, Licence licence, const Content::Given& given)
{
    const std::optional<Content::Fit>& fit = target.contents.at(place).fit(given);
    if (!fit)
        return misfit;
    const TargetTree& tree = target.tree;
    const auto isElement = [&](std::size_t i) { return tree[tree[place].children[i]].kind == Place::Kind::Element; };
    bool mayBeNil = tree.mayBeNil(place);
    for (std::size_t i = 0; i < given.counts.size(); ++i)
        mayBeNil = mayBeNil && (given.counts[i] == 0 || !isElement(i));
    std::vector<std::string> places;
    for (std::size_t i = 0; i < given.counts.size(); ++i) {
        if (licence == Licence::Forced && (tree[place].isPresumed || (mayBeNil && isElement(i))))
            continue;
        const auto lacking = licence == Licence::Guessed
                                 ? fit->counts[i] - given.counts[i]
                                 : static_cast<schema::Count>(std::ranges::count(fit->forced, i));
        limits::addedChildren.enforce(lacking, target.tree.whereIs(place));
        places.insert(places.end(), lacking, std::to_string(target.tree[place].children[i]));
    }
    return places.empty() ? sql::Value() : sql::Value('[' + joined(places, ",") + ']');
}

} // namespace

bool additionsHaveEffects(const Target& target)
{
    const auto isOpenToAdded = [&](const Selection& selection) {
        return selection.fields.empty() || std::ranges::any_of(selection.fields, [&](const auto& holders) {
                   return target.tree[holders.front()].isFixed;
               });
    };
    return !target.dependencies.empty() || !target.references.empty() ||
           std::ranges::any_of(target.keys,
                               [&](const Identity& key) { return std::ranges::any_of(key.selections, isOpenToAdded); });
}

sql::Exprs givenContent(const TargetTree& tree, PlaceId place, const sql::Source& row)
{
    sql::Exprs given{sql::null()};
    for (const PlaceId child : tree[place].children) {
        if (tree[child].isTypeAttribute())
            given.front() = row[tree[child].valueColumn];
        if (!tree.ownsTable(child)) {
            given.push_back(tree.presence(child, row).front());
            continue;
        }
        sql::Select count = childRows(tree, child, row);
        // Its rows will be one, if they are not yet.
        if (tree[child].isSingle) {
            given.push_back(sql::exists(std::move(count)));
            continue;
        }
        count.outputs = {{sql::call("count")}};
        given.push_back(sql::subquery(std::move(count)));
    }
    return given;
}

Procedure complete(const Target& target, const Foresight& foresight, Licence licence, const Sharing& sharing)
{
    return Completer(target, foresight, licence, sharing).program();
}

void defineFit(sql::Engine& database, const Target& target)
{
    database.define("espalier_fit", sql::Engine::Purity::Pure, [&target](std::span<const sql::ValueView> arguments) {
        Content::Given given;
        if (const auto* name = std::get_if<std::string_view>(&arguments[2]))
            given.typeName = *name;
        for (const std::string_view count : splitTokens(std::get<std::string_view>(arguments[3])))
            std::from_chars(count.data(), count.data() + count.size(), given.counts.emplace_back());
        const Licence licence = std::get<std::int64_t>(arguments[1]) == 1 ? Licence::Guessed : Licence::Forced;
        return lackingChildren(target, static_cast<PlaceId>(std::get<std::int64_t>(arguments[0])), licence, given);
    });
}

} // namespace espalier::exchange
