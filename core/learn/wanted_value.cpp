#include "learn/wanted_value.h"

#include "authoring/gestures.h"
#include "language/tokens.h"
#include "learn/structure/proposals.h"
#include "learn/values/value_finder.h"

namespace espalier::learn {
namespace {

constexpr std::size_t mostWays = 8;

const Node* deepestOf(const Node& top, const std::vector<std::int64_t>& elements)
{
    const Node* deepest =
        std::ranges::count(elements, top.number) > 0 && top.place->declaration.repeats() ? &top : nullptr;
    for (const Node* child : top.children) {
        const Node* found = deepestOf(*child, elements);
        if (found && (!deepest || found->place->depth > deepest->place->depth))
            deepest = found;
    }
    return deepest;
}

/// One row, with a variable for the root and for each record down to the innermost of the elements.
Scope scopeAround(const Node& root, const std::vector<std::int64_t>& elements)
{
    Nodes records;
    for (const Node* node = deepestOf(root, elements); node && node->parent; node = node->parent) {
        if (node->place->declaration.repeats())
            records.insert(records.begin(), node);
    }
    records.insert(records.begin(), &root);
    std::vector<Variable> variables;
    Row row;
    for (const Node* record : records) {
        variables.push_back({"$record" + std::to_string(variables.size()), record->place});
        row.bindings.push_back({record});
    }
    return {std::move(variables), {std::move(row)}, {}};
}

} // namespace

Suggestions waysToGive(const CheckedProject& project, const WantedValue& wanted, const Monitor& monitor)
{
    project.throwIfUnsound();
    authoring::SchemaNames names(project);
    const auto& targets = names.resolver(authoring::Side::Target).outline();
    const std::optional<authoring::OutlineNode> node = targets ? targets->find(wanted.target) : std::nullopt;
    if (!node || !node->holdsValue() || !project.document())
        return {};
    Corpus sample;
    sample.read(*project.document(), names, authoring::Side::Source, project.readsExternalEntities(), monitor);
    const Place target{.declaration = *node, .step = node->name};
    const Values values{wanted.value};
    Definitions definitions(project.syntax());
    const Columns found = findExpressions(scopeAround(*sample.roots().front(), wanted.sourceElements),
                                          {target, {values, {0}}}, definitions, monitor);
    Suggestions ways;
    for (const Column& column : found) {
        const std::optional<authoring::Formula> formula = formulaOf(column);
        if (ways.size() == mostWays || !formula || formula->sources.empty() ||
            authoring::setFormula(project, wanted.target, *formula).isRefused())
            continue;
        ways.push_back({.source = formula->sources.front(), .target = wanted.target, .formula = formula});
    }
    ways.push_back({.target = wanted.target, .formula = authoring::Formula{language::stringLiteral(wanted.value)}});
    return ways;
}

} // namespace espalier::learn
