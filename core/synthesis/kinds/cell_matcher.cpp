#include "synthesis/kinds/cell_matcher.h"

#include <algorithm>
#include <utility>

namespace espalier::synthesis {
namespace {

using Needs = std::vector<const Goal::Need*>;

/// All the values of a type that has few.
std::vector<std::string> finiteDomain(const schema::SimpleType& type)
{
    std::vector<std::string> all = type.enumeration;
    if (all.empty() && type.primitive == "boolean" && !type.item)
        all = {"false", "true", "0", "1"};
    std::erase_if(all, [&](const std::string& value) { return !type.accepts(value); });
    return all;
}

void requireType(Operand value, std::size_t type, const Values& values, Clause& atoms)
{
    if (values.type(type)->check)
        atoms.push_back({Atom::Form::Fits, value, value, type});
}

/// Returns false if the cell gets both tokens and a whole value, which no atom can relate.
bool giveTokens(const Grammar& grammar, const ValueCell& cell, std::size_t index, const Needs& needs, Values& values,
                Embedding& start)
{
    const schema::SimpleTypePtr& item = values.type(cell.type)->item;
    const std::size_t itemType = item ? values.intern(schema::SimpleTypePtr(item)) : grammar.tokenType();
    bool isExact = !cell.fixed;
    for (const Goal::Need* need : needs) {
        isExact = isExact && (need->isToken || !need->value);
        start.events.push_back({Event::Form::Give, index, 1, need->step, need->value, need->isToken});
        if (need->isToken && need->value) {
            requireType(*need->value, grammar.tokenType(), values, start.atoms);
            requireType(*need->value, itemType, values, start.atoms);
        }
    }
    return isExact;
}

void giveValue(const ValueCell& cell, std::size_t index, const Needs& needs, Values& values, Embedding& start)
{
    std::optional<Operand> value;
    if (cell.fixed)
        value = values.operand(*cell.fixed);
    else if (cell.constant)
        value = Operand{Operand::Form::Constant, *cell.constant};
    for (const Goal::Need* need : needs) {
        if (!need->value)
            continue;
        if (value && *value != *need->value)
            start.atoms.push_back({Atom::Form::Equal, std::min(*value, *need->value), std::max(*value, *need->value)});
        value = value ? value : need->value;
        requireType(*need->value, cell.type, values, start.atoms);
    }
    start.events.push_back({Event::Form::Give, index, 1, needs.front()->step, value});
}

} // namespace

std::vector<Embedding> matchCells(const Grammar& grammar, const Goal& goal, SortId sort,
                                  const std::vector<VertexId>& vertices, Matching matching, Values& values)
{
    const Sort& own = grammar.sort(sort);
    std::map<std::size_t, Needs> byCell;
    for (const VertexId vertex : vertices) {
        for (const Goal::Need& need : goal.vertices[vertex].needs)
            byCell[*cellFor(need, own)].push_back(&need);
    }
    Embedding start{{}, {{Event::Form::Open, sort, 1, vertices.empty() ? 0 : goal.vertices[vertices.front()].step}}};
    std::map<Operand, std::vector<std::string>> choices;
    for (const auto& [index, needs] : byCell) {
        const ValueCell& cell = own.cells[index];
        const schema::SimpleTypePtr type = values.type(cell.type);
        if (cell.collectsTokens || (!type->isSingleToken() && std::ranges::any_of(needs, &Goal::Need::isToken))) {
            if (!giveTokens(grammar, cell, index, needs, values, start) && matching == Matching::Neat)
                return {};
            continue;
        }
        giveValue(cell, index, needs, values, start);
        // A null differs from everything, but where the type has few values one of them must be taken.
        for (const Goal::Need* need : needs) {
            if (need->value && need->value->form == Operand::Form::Variable && goal.isInInequality(*need->value)) {
                if (std::vector<std::string> domain = finiteDomain(*type); !domain.empty())
                    choices[*need->value] = std::move(domain);
            }
        }
    }
    std::vector<Embedding> starts{std::move(start)};
    for (const auto& [variable, domain] : choices) {
        for (const Embedding& open : std::exchange(starts, {})) {
            for (const std::string& value : domain)
                starts.emplace_back(open).atoms.push_back({Atom::Form::Equal, values.operand(value), variable});
        }
    }
    for (Embedding& each : starts) {
        std::ranges::sort(each.atoms);
        each.atoms.erase(std::unique(each.atoms.begin(), each.atoms.end()), each.atoms.end());
    }
    return starts;
}

} // namespace espalier::synthesis
