#include "exchange/plan/plan.h"

#include "exchange/chase/completion.h"
#include "exchange/chase/dependencies.h"
#include "exchange/chase/direct_grouping.h"
#include "exchange/chase/merging.h"
#include "exchange/chase/references.h"
#include "exchange/chase/unification.h"
#include "relational/join_planner.h"
#include "relational/postgres/translator.h"
#include "relational/sql_printer.h"

namespace espalier::exchange {
namespace {

Procedure planChase(const Target& target, const Foresight& foresight, const Sharing& sharing, bool withLineage)
{
    // Nothing is added while a merge could still supply it.
    Procedure round = mergeByKeys(target, Licence::Forced, withLineage);
    round.append(applyDependencies(target, Licence::Forced, withLineage));
    round.append(unify(target, foresight));
    round.restartAfterProgress();
    if (const Procedure references = satisfyReferences(target, Licence::Forced, withLineage); !references.empty()) {
        round.append(references);
        round.restartAfterProgress();
    }
    round.note("Add what the schema requires");
    round.append(complete(target, foresight, Licence::Forced, sharing));

    Procedure chase;
    chase.note("The chase");
    chase.repeat(std::move(round));
    chase.append(checkKeysAcrossPlaces(target));
    chase.append(checkReferences(target));
    return chase;
}

Procedure planGuesses(const Target& target, const Foresight& foresight, const Procedure& chase, bool withLineage)
{
    // Each round settles a level of the tree, so more rounds than this mean that merges undo the additions.
    std::size_t mostRounds = 20 + 2 * target.references.size();
    for (PlaceId place = 0; place < target.tree.size(); ++place)
        mostRounds = std::max(mostRounds, 20 + 2 * (target.references.size() + target.tree[place].depth));
    Procedure round = mergeByKeys(target, Licence::Guessed, withLineage);
    round.append(applyDependencies(target, Licence::Guessed, withLineage));
    round.append(satisfyReferences(target, Licence::Guessed, withLineage));
    round.rerunAfterProgress("the chase", chase);
    round.append(complete(target, foresight, Licence::Guessed));
    round.rerunAfterProgress("the chase", chase);
    Procedure guesses;
    guesses.repeat(std::move(round), mostRounds);
    guesses.append(checkInheritedKeys(target));
    return guesses;
}

/// What equal firings agree in.
sql::Exprs samenessOf(const ir::Rule& rule, const Firings& firings)
{
    Bindings matched = firings.variables;
    std::erase_if(matched, [&](const auto& entry) { return rule.variables[entry.first].definition.has_value(); });
    sql::Exprs keys = samenessByValue(rule, matched);
    for (sql::Expr& key : keys)
        key = sql::coalesce({key, sql::integer(0)});
    return keys;
}

/// Where each firing just adds one row, the rows can come straight from the join.
void skipTableOfFirings(RulePlan& rule)
{
    std::optional<sql::Select> firings = rule.firings.query;
    const std::vector<sql::Statement> statements = rule.emission.statements();
    const auto* only = statements.size() == 1 ? std::get_if<sql::Insert>(&statements.front()) : nullptr;
    if (!firings || !rule.firings.source.rank || std::ssize(firings->from) > sql::longestJoin || !only ||
        !only->rows.where.empty())
        return;
    firings->outputs.push_back({*rule.firings.source.rank, "node"});
    sql::Select rows = sql::withColumns(only->rows, [&](const sql::Expr& column) {
        return std::ranges::find(firings->outputs, column.text, &sql::Output::name)->value;
    });
    rows.from = firings->from;
    rows.where = firings->where;
    rows.orderBy = firings->orderBy;
    rule.directInsert = {only->table, std::move(rows)};
    rule.emission = {};
    rule.firings.filling = {};
    rule.firings.filling.addIndexesFor(*rule.directInsert);
}

void findSoleTables(Plan& plan)
{
    std::set<std::string> written;
    std::map<std::string, RulePlan*> directWriters;
    plan.chase.addTablesChangedOrIndexed(written);
    plan.guesses.addTablesChangedOrIndexed(written);
    for (RulePlan& rule : plan.rules) {
        rule.emission.addTablesChangedOrIndexed(written);
        if (rule.directInsert && !directWriters.emplace(rule.directInsert->table, &rule).second)
            written.insert(rule.directInsert->table);
    }
    for (const auto& [owner, places] : plan.target.tree.tables()) {
        const auto writer = directWriters.find(plan.target.tree[owner].table);
        if (writer != directWriters.end() && !written.contains(writer->first))
            writer->second->soleTable = owner;
    }
}

std::string printRule(const ir::Rule& rule, const RulePlan& plan, const Procedure::Speller& spell)
{
    std::string text = '\n' + sql::comment("Rule " + rule.name + ": find its firings");
    text += plan.firings.source.preparation.print(spell);
    text += plan.firings.filling.print(spell) + '\n' + sql::comment("Rule " + rule.name + ": add their nodes");
    if (plan.soleTable)
        text += sql::comment("Nothing changes these rows, so SQLite stores them only if a query is to read them.");
    return text + (plan.directInsert ? spell(*plan.directInsert) + ";\n" : plan.emission.print(spell));
}

std::string printPlan(const Plan& plan, const Procedure::Speller& spell)
{
    std::string text = sql::comment("The source, as far as the rules read it");
    for (const sql::CreateTable& table : plan.projection.tables())
        text += spell(table) + ";\n";
    text += '\n' + sql::comment("The target. A value is text if it is a constant, and an integer if it is a null.") +
            plan.setUp.print(spell);
    for (std::size_t i = 0; i < plan.rules.size(); ++i)
        text += printRule(plan.mapping.rules[i], plan.rules[i], spell);
    text += plan.chase.print(spell);
    if (!plan.guesses.empty())
        text += '\n' + sql::comment("Choices that nothing forced. Certain answers are read before them.");
    text += plan.guesses.print(spell);
    for (const auto& [check, firings] : plan.conversions.checks) {
        text += '\n' + sql::comment("Rule " + check.rule.name + ": a row here is a value that it cannot convert");
        text += firings.source.preparation.print(spell);
        text += firings.filling.print(spell);
    }
    return text;
}

} // namespace

Plan::Plan(const ir::Program& checked, std::shared_ptr<const storage::InlineLayout> source, Keeps kept)
    : mapping(withIdentityAttributes(checked)), keeps(kept), withLineage(kept == Keeps::Lineage), target(mapping),
      projection(std::move(source)), setUp(createTarget(target.tree, withLineage))
{
    sql::NamePool names;
    const DirectGrouping grouping(target);
    Sharing sharing;
    for (const ir::Rule& rule : mapping.rules) {
        Firings firings = Firings::of(rule, "rule$" + names.take(rule.name), withLineage, projection);
        Fragment fragment = fragmentOf(rule, rules.size(), firings, target, orderKeys);
        std::vector<Piece> pieces = piecesOf(fragment, target.tree);
        grouping.apply(pieces, firings);
        Procedure emission = planEmission(fragment, std::move(pieces), target.tree, withLineage);
        const bool mayShare =
            !rule.from().isDistinct && addSharing(sharing, target, fragment, samenessOf(rule, firings), withLineage);
        rules.push_back({.firings = std::move(firings),
                         .fragment = std::move(fragment),
                         .emission = std::move(emission),
                         .isReread = mayShare});
        if (keeps == Keeps::Nothing && !mayShare)
            skipTableOfFirings(rules.back());
    }
    std::vector<const Fragment*> fragments;
    for (const RulePlan& rule : rules)
        fragments.push_back(&rule.fragment);
    foresight = {mapping, target, fragments};
    chase = planChase(target, foresight, sharing, withLineage);
    guesses = planGuesses(target, foresight, chase, withLineage);
    findSoleTables(*this);
    conversions = {mapping, projection};
}

std::string Plan::print(std::optional<std::size_t> rule) const
{
    return rule ? printRule(mapping.rules[*rule], rules[*rule], Procedure::spellForSqlite).substr(1)
                : printPlan(*this, Procedure::spellForSqlite);
}

std::string Plan::printForPostgres() const
{
    sql::postgres::Translator translator;
    return std::string(sql::postgres::prelude()) +
           sql::postgres::counterDefinition(ids::counter, ids::firstAdded + ids::perAddition, ids::perAddition) +
           ";\n\n" + printPlan(*this, [&](const sql::Statement& statement) {
               const auto translated = translator.translate(statement);
               return translated ? sql::print(translated->statement, sql::Dialect::Postgres) : "";
           });
}

} // namespace espalier::exchange
