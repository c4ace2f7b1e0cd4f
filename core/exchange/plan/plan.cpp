#include "exchange/plan/plan.h"

#include "exchange/chase/completion.h"
#include "exchange/chase/dependencies.h"
#include "exchange/chase/direct_grouping.h"
#include "exchange/chase/emitter.h"
#include "exchange/chase/inherited_keys.h"
#include "exchange/chase/merging.h"
#include "exchange/chase/precedence.h"
#include "exchange/chase/references.h"
#include "exchange/chase/unification.h"
#include "relational/join_planner.h"
#include "relational/sql_printer.h"

namespace espalier::exchange {
namespace {

/// The parts of a round of the chase, or of one of the guesses.
struct Round {
    Round(const Target& target, const Foresight& foresight, Licence licence, const Sharing& sharing, bool withLineage)
        : merges(mergeByKeys(target, licence, withLineage)),
          references(satisfyReferences(target, licence, withLineage)),
          fixedValues(equateFixedValues(target, foresight, licence)),
          completion(complete(target, foresight, licence, sharing))
    {
        merges.append(applyDependencies(target, licence, withLineage));
    }

    Procedure merges;
    Procedure references;
    Procedure fixedValues;
    Procedure completion;
};

/// Whether any part of a run can note that two values must be equal.
bool mayEquate(const std::vector<RulePlan>& rules, const Round& forced, const Round& guessed)
{
    std::set<std::string> written;
    for (const RulePlan& rule : rules)
        rule.emission.addTablesChangedOrIndexed(written);
    for (const Round* round : {&forced, &guessed}) {
        for (const Procedure* part : {&round->merges, &round->references, &round->fixedValues, &round->completion})
            part->addTablesChangedOrIndexed(written);
    }
    return written.contains(equalities);
}

Procedure planChase(const Target& target, const Round& parts, const Procedure& unification)
{
    // Nothing is added while a merge could still supply it.
    Procedure round = parts.merges;
    round.append(unification);
    round.restartAfterProgress();
    if (!parts.references.empty()) {
        round.append(parts.references);
        round.restartAfterProgress();
    }
    if (!parts.completion.empty())
        round.note("Add what the schema requires");
    round.append(parts.completion);

    Procedure chase;
    chase.repeat(std::move(round));
    chase.append(checkKeysAcrossPlaces(target));
    chase.append(checkReferences(target));
    chase.append(checkInheritedKeys(target));
    return chase;
}

Procedure planGuesses(const Target& target, const Round& parts, const Procedure& chase)
{
    // Each round settles a level of the tree, so more rounds than this mean that merges undo the additions.
    std::size_t mostRounds = 20 + 2 * target.references.size();
    for (PlaceId place = 0; place < target.tree.size(); ++place)
        mostRounds = std::max(mostRounds, 20 + 2 * (target.references.size() + target.tree[place].depth));
    Procedure round = parts.merges;
    round.append(parts.references);
    round.append(parts.fixedValues);
    round.rerunAfterProgress(chase);
    round.append(parts.completion);
    round.rerunAfterProgress(chase);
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

} // namespace

Procedure RulePlan::matching() const
{
    Procedure all = firings->source().preparation;
    all.append(filling);
    return all;
}

Procedure RulePlan::adding() const
{
    Procedure all = emission;
    if (directInsert)
        all.runWithoutIndexes(*directInsert);
    return all;
}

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
    const Round forced(target, foresight, Licence::Forced, sharing, withLineage);
    const Round guessed(target, foresight, Licence::Guessed, {}, withLineage);
    const bool unifies = mayEquate(rules, forced, guessed);
    if (unifies)
        setUp.create(sql::tableFor(equalities, {.outputs = clashOutputs({}, {}, {})}));
    chase = planChase(target, forced, unifies ? unify(target, foresight) : Procedure());
    guesses = planGuesses(target, guessed, chase);
    guesses.append(tabulatePrecedence(mapping));
    checks = {mapping, &target, projection};
}

std::string Plan::printRule(std::size_t rule) const
{
    const std::string& name = mapping.rules[rule].name;
    return sql::comment("Rule " + name + ": find its firings") + rules[rule].matching().print() + '\n' +
           sql::comment("Rule " + name + ": add their nodes") + rules[rule].adding().print();
}

} // namespace espalier::exchange
