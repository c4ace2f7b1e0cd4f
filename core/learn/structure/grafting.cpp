#include "learn/structure/grafting.h"

#include "authoring/composing/berth.h"
#include "authoring/composing/items.h"

#include <algorithm>

namespace espalier::learn {
namespace {

using authoring::NodePath;
using authoring::composing::Berth;
using authoring::composing::Binding;

[[noreturn]] void refuseToGraft(const Item& item)
{
    authoring::refuse(
        text("%1 was learned, but cannot be added to the rule that makes its record", item.target->declaration.path));
}

/// How the rule spells a variable of the scope that the item was learned in. Nothing if the scope has none of that
/// name.
std::optional<std::string> spellingOf(const std::string& name, const Scope& learned, Berth& berth, const Item& item)
{
    authoring::composing::Scope& scope = berth.scope();
    const auto variable = std::ranges::find(learned.variables(), name, &Variable::name);
    const auto key = std::ranges::find(learned.keys(), name, &Column::text);
    if (variable == learned.variables().end() && key == learned.keys().end())
        return std::nullopt;
    const bool isKey = key != learned.keys().end();
    const NodePath& node = (isKey ? key->reads.front().place : variable->place)->declaration.path;
    const authoring::composing::Route route = scope.routeTo(node);
    const Binding start = route.start ? scope.bindings()[*route.start] : Binding();
    const bool isAtHand = isKey                  ? start.kind == Binding::Kind::Value
                          : variable->isSequence ? start.kind == Binding::Kind::Nodes && start.node == node
                                                 : route.lists.empty() && start.kind != Binding::Kind::Value;
    if (!isAtHand)
        refuseToGraft(item);
    return scope.pathTo(node);
}

/// With the rule's spelling for the variables around it, and names that the rule does not use for its own.
std::string inTermsOfRule(const std::string& learnedText, const Scope& learned, Berth& berth, const Item& item,
                          const language::SyntaxTree& syntax)
{
    std::map<std::string, std::string> spellings;
    std::vector<std::string> own;
    std::vector<std::string> taken = authoring::variablesIn(syntax.text);
    for (const std::string& name : authoring::variablesIn(learnedText)) {
        if (const std::optional<std::string> spelling = spellingOf('$' + name, learned, berth, item)) {
            spellings[name] = *spelling;
            std::ranges::move(authoring::variablesIn(*spelling), std::back_inserter(taken));
        } else {
            own.push_back(name);
        }
    }
    for (const std::string& name : own) {
        taken.push_back(
            authoring::freeName(name, [&](const auto& each) { return std::ranges::count(taken, each) > 0; }));
        spellings[name] = '$' + taken.back();
    }
    return authoring::substituted(learnedText, [&](const std::string& name) { return spellings.at(name); });
}

} // namespace

std::vector<const Item*> graft(authoring::composing::Manuscript& manuscript, std::span<const Item* const> chain,
                               const ItemFilter& isWritten)
{
    const Item& last = *chain.back();
    const Item& parent = *chain[chain.size() - 2];
    Berth berth(manuscript, parent.scope->variables().back().place->declaration.path, last.target->declaration.path,
                {});
    if (berth.kind() != Berth::Kind::Step || berth.site().comesInPieces || berth.site().inTemplate)
        refuseToGraft(last);
    const std::size_t depth = chain.size() - std::max<std::size_t>(berth.steps().size(), 1);
    const Item& top = *chain[depth];
    if (berth.steps().empty()) {
        if (!top.value || top.condition)
            refuseToGraft(top);
        const std::string term = inTermsOfRule(top.value->asTerm(), *top.scope, berth, top, manuscript.syntax());
        setValue(manuscript, berth.site(), term);
    } else {
        const std::string item =
            inTermsOfRule(printItem(top, isWritten), *chain[depth - 1]->scope, berth, top, manuscript.syntax());
        addItem(manuscript, berth.site(), item, top.target->declaration.path);
    }
    manuscript.select(berth.site().rule->name.text);
    const bool isWhole = !berth.steps().empty();
    dropIdleMarks(manuscript, last.target->declaration.path);
    return isWhole ? itemsUnder(top) : std::vector{&top};
}

} // namespace espalier::learn
