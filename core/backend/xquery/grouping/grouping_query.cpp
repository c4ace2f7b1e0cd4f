#include "backend/xquery/grouping/grouping_query.h"

#include "backend/xquery/grouping/row_writer.h"
#include "backend/xquery/library/copies.xq.h"
#include "backend/xquery/library/grouping.xq.h"
#include "backend/xquery/library/wildcards.xq.h"
#include "backend/xquery/rules/conditions.h"

#include <algorithm>

namespace espalier::backend::xq {
namespace {

using namespace xquery;
using exchange::TargetTree;

/// Ranks come from the number of the firing, which does not tell the rows of a loop apart.
bool needsRanksInLoops(const RowWriter::Setting& in)
{
    for (PlaceId id = 0; id < in.places.size(); ++id) {
        const auto isInLoop = [&](const std::pair<std::size_t, ir::NodeId>& maker) {
            const ir::Rule& rule = in.script.mapping().rules[maker.first];
            return rule.to.nodes[maker.second].scope != rule.firing;
        };
        if (!in.layout[id].rank.empty() && std::ranges::any_of(in.plan[id].makers, isInLoop))
            return true;
    }
    return false;
}

/// The entries of the root's row that hold all that their rules give, so that these need make no rows. With each comes
/// whether the root reads it more than once.
std::map<std::string, bool> entriesMadeByRules(const Exprs& rows, const RowWriter::Setting& in)
{
    std::map<std::string, bool> entries;
    for (PlaceId id = 1; id < in.places.size(); ++id) {
        const PlaceId parent = in.places[id].parent;
        const std::string& key = in.layout[id].rows;
        const auto needsRow = [&](const Expr& row) {
            return row.kind != Expr::Kind::Map || (row.operands.size() > 2 && !isNothing(entryIn(row, key)));
        };
        if (in.plan[id].isSealed && in.plan[parent].row == TargetTree::root && std::ranges::none_of(rows, needsRow) &&
            std::ranges::none_of(in.places.target().tree.path(TargetTree::root, parent),
                                 [&](PlaceId each) { return in.plan[each].mayBeAdded; }))
            entries[key] |= in.plan[id].mayBeAdded || in.plan.needsAt(parent).dependsOn(id);
    }
    return entries;
}

Expr rootFromRows(const Exprs& rows, std::vector<RuleSteps>& rules, const RowWriter::Setting& in)
{
    const std::map<std::string, bool> direct = entriesMadeByRules(rows, in);
    std::map<std::string, Exprs> elements;
    Exprs calls;
    for (std::size_t rule = 0; rule < rules.size(); ++rule) {
        const Exprs& entries = rows[rule].operands;
        if (rows[rule].kind == Expr::Kind::Map && entries.size() == 2 && direct.contains(entries.front().text))
            elements[entries.front().text].push_back(std::move(rules[rule]).define(entries.back(), "node()*"));
        else
            calls.push_back(std::move(rules[rule]).define(rows[rule]));
    }
    for (const auto& [key, made] : elements)
        in.elements.setRootEntry(key, direct.at(key) ? in.script.share({key, sequence(made)}) : sequence(made));
    return in.elements.rootOf(calls.empty()
                                  ? sequence()
                                  : in.script.declare({"rows", sequence(calls), "What each firing gives to the root"}));
}

Expr sealedRoot(const Exprs& roots, std::vector<RuleSteps>& rules, const RowWriter::Setting& in)
{
    const std::size_t rule = in.plan[TargetTree::root].makers.front().first;
    Expr root = std::move(rules[rule]).define(roots[rule], "element()?");
    if (!in.plan[TargetTree::root].mayBeAdded)
        return root;
    const Expr made = variable("made.root");
    return flwor({let(made.text, std::move(root))},
                 conditional(call("exists", {made}), made, in.elements.nodeOf(TargetTree::root, sequence())));
}

} // namespace

std::optional<Expr> solutionByGrouping(const Places& places, Script& script)
{
    const ir::Program& mapping = script.mapping();
    script.bindTargetPrefixes(places.prefixes().bindings());
    std::vector<RuleSteps> rules;
    rules.reserve(mapping.rules.size());
    for (std::size_t rule = 0; rule < mapping.rules.size(); ++rule)
        rules.emplace_back(rule, script);
    KeptCopies kept(places, rules, mapping);
    std::optional<GroupingPlan> plan(std::in_place, places, rules, mapping, &kept);
    if (!plan->isEnough() && mapping.foldedCopy())
        plan.emplace(places, rules, mapping, nullptr);
    if (!plan->isEnough())
        return std::nullopt;
    const RowLayout layout(places, *plan);
    ElementWriter elements(places, *plan, layout, script);
    const RowWriter::Setting setting{places, *plan, layout, kept, elements, script};
    if (needsRanksInLoops(setting))
        return std::nullopt;

    for (const std::string_view text : {xq::library::grouping, xq::library::copies, xq::library::wildcards})
        script.library().add(text);
    Exprs rows;
    bool keepsCopies = false;
    for (std::size_t rule = 0; rule < rules.size(); ++rule) {
        RowWriter writer(setting, rule, rules[rule]);
        rows.push_back(writer.write());
        keepsCopies = keepsCopies || writer.keepsCopies();
    }
    if (keepsCopies)
        kept.declareTables(script);
    Expr root =
        (*plan)[TargetTree::root].isSealed ? sealedRoot(rows, rules, setting) : rootFromRows(rows, rules, setting);
    return elements.labelled(std::move(root));
}

} // namespace espalier::backend::xq
