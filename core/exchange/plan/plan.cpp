#include "exchange/plan/plan.h"

#include "exchange/chase/completion.h"
#include "exchange/chase/dependencies.h"
#include "exchange/chase/direct_grouping.h"
#include "exchange/chase/inherited_keys.h"
#include "exchange/chase/merging.h"
#include "exchange/chase/precedence.h"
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
    chase.append(checkInheritedKeys(target));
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
    round.append(equateFixedValues(target, foresight, Licence::Guessed));
    round.rerunAfterProgress("the chase", chase);
    round.append(complete(target, foresight, Licence::Guessed));
    round.rerunAfterProgress("the chase", chase);
    Procedure guesses;
    guesses.repeat(std::move(round), mostRounds);

    return guesses;
}

/// What equal firings agree in.
sql::Exprs samenessOf(const ir::Rule& rule, const ScopeTable& rows)
{
    Bindings matched = rows.variables;
    std::erase_if(matched, [&](const auto& entry) { return rule.variables[entry.first].definition.has_value(); });
    sql::Exprs keys = samenessByValue(rule, matched);
    for (sql::Expr& key : keys)
        key = sql::coalesce({key, sql::integer(0)});
    return keys;
}

/// Asks for what the workbench lists of each loop and each `instead of`, whether or not the target needs it.
void keepRounds(const ir::Rule& rule, Firings& firings)
{
    for (const ir::ScopeId loop : rule.loops()) {
        for (const ir::VariableId id : rule.scopes[loop].lets) {
            if (!rule.variables[id].name.empty())
                firings.tableOf(loop).variable(id);
        }
    }
    for (const ir::Replacement& replacement : rule.replacements)
        firings.tableOf(replacement.scope).variable(replacement.element);
}

RulePlan planRule(Plan& plan, const std::string& stem, const DirectGrouping& grouping, Sharing& sharing)
{
    const ir::Rule& rule = plan.mapping.rules[plan.rules.size()];
    RulePlan own{std::make_unique<Firings>(rule, stem, plan.withLineage, plan.projection)};
    ScopeTable& firings = own.firings->tableOf(rule.firing);
    for (const ir::VariableId shown :
         plan.keeps == Plan::Keeps::Nothing ? std::vector<ir::VariableId>() : rule.sourceVariables())
        firings.variable(shown);
    if (plan.withLineage)
        keepRounds(rule, *own.firings);
    RuleFragments fragments = fragmentsOf(rule, plan.rules.size(), *own.firings, plan.target, plan.orderKeys);
    for (const auto& [scope, fragment] : fragments.byLoop) {
        std::vector<Piece> pieces = piecesOf(fragment, plan.target.tree);
        // A loop needs the row that each firing would add.
        if (fragments.byLoop.size() == 1)
            grouping.apply(pieces, *own.firings);
        own.emission.append(planEmission(fragment, std::move(pieces), plan.target.tree, plan.withLineage));
        if (!rule.scopes[scope].isDistinct)
            own.isReread |= addSharing(sharing, plan.target, fragment, samenessOf(rule, own.firings->tableOf(scope)),
                                       plan.withLineage);
    }
    own.filling = own.firings->filling();
    own.filling.append(fragments.numbering);
    own.fragments = std::move(fragments.byLoop);
    return own;
}

/// Where each firing just adds one row, the rows can come straight from the join.
void skipTableOfFirings(RulePlan& rule)
{
    std::optional<sql::Select> firings = rule.firings->rows().query();
    const std::vector<sql::Statement> statements = rule.emission.statements();
    const auto* only = statements.size() == 1 ? std::get_if<sql::Insert>(&statements.front()) : nullptr;
    if (!firings || rule.firings->tables().size() > 1 || !rule.firings->source().rank ||
        std::ssize(firings->from) > sql::longestJoin || !only || !only->rows.where.empty())
        return;
    firings->outputs.push_back({*rule.firings->source().rank, "node"});
    sql::Select rows = sql::withColumns(only->rows, [&](const sql::Expr& column) {
        return std::ranges::find(firings->outputs, column.text, &sql::Output::name)->value;
    });
    rows.from = firings->from;
    rows.where = firings->where;
    rows.orderBy = firings->orderBy;
    rule.directInsert = {only->table, std::move(rows)};
    rule.emission = {};
    rule.filling = {};
    rule.filling.addIndexesFor(*rule.directInsert);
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
    text += plan.firings->source().preparation.print(spell);
    text += plan.filling.print(spell) + '\n' + sql::comment("Rule " + rule.name + ": add their nodes");
    if (plan.soleTable)
        text += sql::comment("Nothing changes these rows, so SQLite stores them only if a query is to read them.");
    return text + (plan.directInsert ? spell(*plan.directInsert) + ";\n" : plan.emission.print(spell));
}

/// What finds the values that would stop a run, each with its comment.
std::vector<std::pair<std::string, Procedure>> checksOf(const ir::Program& mapping, storage::Projection& projection)
{
    std::vector<std::pair<std::string, Procedure>> checks;
    for (const ir::Rule& rule : mapping.rules) {
        for (ir::ConversionCheck& check : ir::conversionChecksOf(rule)) {
            const std::string comment =
                "Rule " + rule.name + ": a row here is " +
                (check.findsSeveral() ? "one of several nodes where it needs one" : "a value that it cannot convert");
            if (check.findsSeveral() || !isAllowed(mapping.allowances, Finding::Kind::Unconverted, check.path))
                checks.emplace_back(comment, Planned(std::move(check), projection).program);
        }
        for (const ir::Misfit& misfit : rule.misfits)
            checks.emplace_back("Rule " + rule.name + ": a row here means that " + misfit.problem.what.str(),
                                Planned(ir::inquiryFor(misfit, rule), projection).program);
    }
    return checks;
}

std::string printPlan(const Plan& plan, const Procedure::Speller& spell)
{
    storage::Projection projection = plan.projection;
    const std::vector<std::pair<std::string, Procedure>> checks = checksOf(plan.mapping, projection);
    std::string text = sql::comment("The source, as far as the rules read it");
    for (const sql::CreateTable& table : projection.tables())
        text += spell(table) + ";\n";
    text += '\n' + sql::comment("The target. A value is text if it is a constant, and an integer if it is a null.") +
            plan.setUp.print(spell);
    for (std::size_t i = 0; i < plan.rules.size(); ++i)
        text += printRule(plan.mapping.rules[i], plan.rules[i], spell);
    text += plan.chase.print(spell);
    if (!plan.guesses.empty())
        text += '\n' + sql::comment("Choices that nothing forced. Certain answers are read before them.");
    text += plan.guesses.print(spell);
    for (const auto& [comment, program] : checks)
        text += '\n' + sql::comment(comment) + program.print(spell);
    return text;
}

} // namespace

Plan::Plan(const ir::Program& checked, std::shared_ptr<const storage::InlineLayout> source, Keeps kept)
    : mapping(withIdentityAttributes(checked)), keeps(kept),
      withLineage(kept == Keeps::Lineage || asksForOrder(mapping)), target(mapping), projection(std::move(source)),
      setUp(createTarget(target.tree, withLineage))
{
    sql::NamePool names;
    const DirectGrouping grouping(target);
    Sharing sharing;
    for (const ir::Rule& rule : mapping.rules) {
        rules.push_back(planRule(*this, "rule$" + names.take(rule.name), grouping, sharing));
        if (keeps == Keeps::Nothing && !rules.back().isReread)
            skipTableOfFirings(rules.back());
    }
    std::vector<const Fragment*> fragments;
    for (const RulePlan& rule : rules) {
        for (const auto& [scope, fragment] : rule.fragments)
            fragments.push_back(&fragment);
    }
    addSharingByValue(sharing, target, withLineage);
    foresight = {mapping, target, fragments};
    chase = planChase(target, foresight, sharing, withLineage);
    guesses = planGuesses(target, foresight, chase, withLineage);
    guesses.append(tabulatePrecedence(mapping));
    findSoleTables(*this);
    checks = {mapping, &target, projection};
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
