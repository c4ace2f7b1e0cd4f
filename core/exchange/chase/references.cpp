#include "exchange/chase/references.h"

#include "exchange/chase/emitter.h"
#include "exchange/sql/functions.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using Progress = Procedure::Progress;
using sql::ColumnType;

/// The references of one constraint that have nothing to refer to, each tuple once.
class Dangling {
public:
    Dangling(const Reference& reference, const TargetTree& tree, Licence licence, Procedure& program)
        : m_reference(reference), m_tree(tree), m_program(program),
          m_arity(reference.referrers.selections.front().fields.size())
    {
        const sql::Source referrer = materialiseTuples(program, "chase$tuples", tree, reference.referrers, licence);
        sql::Select rows{.outputs = {{sql::call("min", {referrer["holder"]}), "holder", ColumnType::Id},
                                     {referrer["place"], "place", ColumnType::Id},
                                     {referrer["scope"], "scope", ColumnType::Id}},
                         .from = {referrer},
                         .groupBy = {referrer["scope"]},
                         .orderBy = {sql::call("min", {referrer["holder"]}), referrer["scope"]}};
        for (std::size_t i = 0; i < m_arity; ++i) {
            rows.outputs.insert(rows.outputs.end(), {{referrer[numbered("value", i)], numbered("value", i)},
                                                     {referrer[numbered("key", i)], numbered("key", i)}});
            rows.groupBy.push_back(referrer[numbered("key", i)]);
            rows.orderBy.push_back(referrer[numbered("key", i)]);
        }
        if (!reference.holders.selections.empty()) {
            materialiseTuples(program, m_held.table, tree, reference.holders, licence, licence == Licence::Guessed);
            rows.where = {sql::negation(sql::exists({.from = {m_held}, .where = agreement(m_held, referrer)}))};
        }
        program.materialise(m_table.table, std::move(rows), true);
    }

    [[nodiscard]] sql::Expr isAllConstant() const
    {
        sql::Exprs conditions;
        for (std::size_t i = 0; i < m_arity; ++i)
            conditions.push_back(isConstant(m_table[numbered("value", i)]));
        return sql::allOf(std::move(conditions));
    }

    [[nodiscard]] sql::Expr isMadeByRule() const
    {
        return sql::infix("<", {m_table["holder"], sql::integer(ids::firstAdded)});
    }

    /// Whether the scope has room for a node for each of its references.
    sql::Expr hasRoom()
    {
        const auto scopesIn = [](const sql::Source& table) {
            return sql::Select{.outputs = {{table["scope"], "scope", ColumnType::Id}}, .from = {table}};
        };
        const sql::Source wanted = m_program.materialise("chase$wanted", scopesIn(m_table));
        m_program.insert(wanted.table, scopesIn(m_held));
        sql::Select roomy = scopesIn(wanted);
        roomy.groupBy = {wanted["scope"]};
        roomy.having = {sql::infix("<=", {sql::call("count"), number(m_reference.room)})};
        return sql::isIn(m_table["scope"], std::move(roomy));
    }

    void refuse(sql::Exprs conditions)
    {
        m_program.check(Clash::Kind::Dangling,
                        {.outputs = clashOutputs({m_table["place"], m_table["holder"], m_table["value1"]}, {},
                                                 number(m_reference.referrers.cause)),
                         .from = {m_table},
                         .where = std::move(conditions)});
    }

    void addNodes(sql::Exprs conditions, bool withLineage)
    {
        const sql::Source wanted = sql::table("chase$lacking");
        sql::Select rows{.outputs = {{ids::fresh(), "id", ColumnType::Id}, {m_table["scope"], "scope", ColumnType::Id}},
                         .from = {m_table},
                         .where = std::move(conditions),
                         .orderBy = {m_table["node"]}};
        Fragment node{wanted, m_reference.referrers.scope, wanted["scope"], wanted["id"], m_reference.referrers.cause};
        for (std::size_t i = 0; i < m_arity; ++i) {
            rows.outputs.push_back({m_table[numbered("value", i)], numbered("value", i)});
            node.reach(m_tree, m_reference.home->fields[i].front()).value = wanted[numbered("value", i)];
        }
        m_program.create(sql::tableFor(wanted.table, rows));
        m_program.insert(wanted.table, std::move(rows), Progress::Counted);
        m_program.when(anyRow(wanted), planEmission(node, m_tree, withLineage));
    }

    /// Lets nulls name the first node that their constants agree with. Returns what holds for those that have none.
    sql::Expr nameExistingNodes()
    {
        sql::Select first{.outputs = {{m_held["node"]}},
                          .from = {m_held},
                          .where = {sql::equal(m_held["scope"], m_table["scope"])},
                          .orderBy = {m_held["node"]},
                          .limit = 1};
        for (std::size_t i = 0; i < m_arity; ++i) {
            const sql::Expr key = m_table[numbered("key", i)];
            first.where.push_back(sql::anyOf({isLabelledNull(key), sql::equal(m_held[numbered("key", i)], key)}));
        }
        const sql::Source chosen = sql::table(m_held.table, "chosen");
        for (std::size_t i = 0; i < m_arity; ++i) {
            const std::string value = numbered("value", i);
            m_program.insert(
                equalities,
                {.outputs = clashOutputs({m_table["place"], m_table["holder"], m_table[value]},
                                         {chosen["place"], chosen["holder"], chosen[value]},
                                         number(m_reference.referrers.cause)),
                 .from = {m_table, chosen},
                 .where = {isLabelledNull(m_table[value]), sql::equal(chosen["node"], sql::subquery(first))}},
                Progress::Counted);
        }
        // One new node in a scope is enough for the others to name in the next round.
        const sql::Source rival = sql::table(m_table.table, "rival");
        const sql::Select earliest{
            .outputs = {{sql::call("min", {rival["node"]})}}, .from = {rival}, .groupBy = {rival["scope"]}};
        return sql::allOf({sql::negation(sql::exists(std::move(first))),
                           m_arity == 1 ? sql::isIn(m_table["node"], earliest) : sql::integer(1)});
    }

private:
    [[nodiscard]] sql::Exprs agreement(const sql::Source& held, const sql::Source& referrer) const
    {
        sql::Exprs conditions{sql::equal(held["scope"], referrer["scope"])};
        for (std::size_t i = 0; i < m_arity; ++i)
            conditions.push_back(sql::equal(held[numbered("key", i)], referrer[numbered("key", i)]));
        return conditions;
    }

    const Reference& m_reference;
    const TargetTree& m_tree;
    Procedure& m_program;
    std::size_t m_arity;
    sql::Source m_table = sql::table("chase$dangling");
    sql::Source m_held = sql::table("chase$held");
};

/// Gives a list of references that was given as a whole a row for each of its tokens.
void spreadTokens(Procedure& program, const TargetTree& tree, PlaceId list)
{
    const sql::Source row = tree.tableOf(list);
    const sql::Expr value = row[tree[list].valueColumn];
    const Place& token = tree[*tree[list].tokens];
    const sql::Source known = sql::table(token.table, "known");
    const sql::Source part = tokensOf(value, "part");
    const sql::Expr isNew = sql::negation(sql::exists(
        {.from = {known},
         .where = {sql::equal(known["parent"], row["node"]), sql::equal(known[token.valueColumn], part["value"])}}));
    const sql::Expr hasNone =
        sql::negation(sql::exists({.from = {known}, .where = {sql::equal(known["parent"], row["node"])}}));
    program.insert(token.table,
                   {.outputs = {{ids::fresh(), "node"}, {row["node"], "parent"}, {part["value"], token.valueColumn}},
                    .from = {row, part},
                    .where = {isNew},
                    .orderBy = {row["node"], part["key"]}});
    // The token takes the spare id after its row's, which tells a rule's reference from one that was added.
    const sql::Expr id = sql::when({sql::infix("<", {row["node"], sql::integer(ids::firstAdded)})},
                                   sql::plus(row["node"], 1), ids::fresh());
    program.insert(token.table, {.outputs = {{id, "node"}, {row["node"], "parent"}, {value, token.valueColumn}},
                                 .from = {row},
                                 .where = {isLabelledNull(value), hasNone}});
}

void checkTokens(Procedure& program, const TargetTree& tree, PlaceId list)
{
    const PlaceId place = *tree[list].tokens;
    const sql::Source row = tree.tableOf(list);
    const sql::Source tokens = tree.tableOf(place);
    const sql::Expr value = row[tree[list].valueColumn];
    const SiteColumns token{number(place), tokens["node"], tokens[tree[place].valueColumn]};
    program.note("Check the tokens of " + tree.describe(list));
    program.check(Clash::Kind::BadToken, {.outputs = clashOutputs(token, {}, number(Target::onlyOne)),
                                          .from = {tokens},
                                          .where = {sql::negation(hasToken(token.value, token.value))}});
    program.check(Clash::Kind::StrayToken,
                  {.outputs = clashOutputs(token, {number(list), row["node"], value}, number(Target::onlyOne)),
                   .from = {tokens, row},
                   .where = {sql::equal(row["node"], tokens["parent"]), sql::negation(hasToken(value, token.value))}});
}

/// Lets a null that must be among the tokens of a constant be the first of them.
void pickTokens(Procedure& program, const TargetTree& tree, PlaceId list)
{
    const PlaceId place = *tree[list].tokens;
    const sql::Source row = tree.tableOf(list);
    const sql::Source tokens = tree.tableOf(place);
    const sql::Source part = tokensOf(row[tree[list].valueColumn], "part");
    const sql::Expr token = tokens[tree[place].valueColumn];
    program.insert(equalities,
                   {.outputs = clashOutputs({number(place), tokens["node"], token},
                                            {number(list), row["node"], part["value"]}, number(Target::onlyOne)),
                    .from = {tokens, row, part},
                    .where = {isLabelledNull(token), sql::equal(row["node"], tokens["parent"]),
                              sql::equal(part["key"], sql::integer(0))}},
                   Progress::Counted);
}

} // namespace

bool needsGuesses(const Reference& reference, const TargetTree& tree)
{
    return reference.hasOtherHomes || reference.isCyclic || reference.hasFewHomes() ||
           usesDefaults(tree, reference.referrers);
}

Procedure satisfyReferences(const Target& target, Licence licence, bool withLineage)
{
    const TargetTree& tree = target.tree;
    Procedure program;
    for (PlaceId list = 0; list < tree.size(); ++list) {
        if (tree[list].tokens && licence == Licence::Guessed && !tree[list].isIdentity())
            pickTokens(program, tree, list);
        else if (tree[list].tokens && tree[list].value->role == schema::SimpleType::Role::IdRef)
            spreadTokens(program, tree, list);
    }
    for (const Reference& reference : target.references) {
        if (!reference.home || (licence == Licence::Forced ? reference.hasOtherHomes : !needsGuesses(reference, tree)))
            continue;
        program.note("Satisfy " + target.causes[reference.referrers.cause].name.str());
        Dangling dangling(reference, tree, licence, program);
        sql::Exprs conditions;
        if (licence == Licence::Guessed && reference.hasOtherHomes)
            dangling.refuse({dangling.isAllConstant()});
        if (licence == Licence::Guessed)
            conditions = {dangling.nameExistingNodes()};
        else if (reference.isCyclic)
            conditions = {sql::anyOf({dangling.isAllConstant(), dangling.isMadeByRule()})};
        if (licence == Licence::Forced && reference.hasFewHomes())
            conditions.push_back(sql::anyOf({dangling.isAllConstant(), dangling.hasRoom()}));
        dangling.addNodes(std::move(conditions), withLineage);
    }
    return program;
}

Procedure checkReferences(const Target& target)
{
    Procedure program;
    for (PlaceId list = 0; list < target.tree.size(); ++list) {
        if (target.tree[list].tokens && !target.tree[list].isIdentity())
            checkTokens(program, target.tree, list);
    }
    for (const Reference& reference : target.references) {
        if (reference.home && !reference.hasOtherHomes)
            continue;
        program.note("Check " + target.causes[reference.referrers.cause].name.str());
        Dangling dangling(reference, target.tree, Licence::Forced, program);
        dangling.refuse(reference.home ? sql::Exprs{dangling.isAllConstant()} : sql::Exprs());
    }
    return program;
}

} // namespace espalier::exchange
