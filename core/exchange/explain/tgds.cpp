#include "exchange/explain/tgds.h"

#include "base/text_tools.h"
#include "exchange/explain/premise.h"
#include "ir/printer.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

std::string tableText(const std::string& name, const std::vector<std::pair<std::string, std::string>>& columns)
{
    std::size_t width = 0;
    for (const auto& column : columns)
        width = std::max(width, codePointCount(column.first));
    std::string text = '\n' + name + '\n';
    for (const auto& [column, meaning] : columns)
        text += "  " + column + std::string(width + 2 - codePointCount(column), ' ') + meaning + '\n';
    return text;
}

} // namespace

std::string printTables(const Plan& plan)
{
    std::string text = "Source tables, as far as the rules read them\n";
    for (const auto& [table, fields] : plan.projection.fieldsByTable()) {
        std::vector<std::pair<std::string, std::string>> columns;
        for (const storage::Field& field : fields)
            columns.emplace_back(plan.projection.columnOf(field).name, plan.projection.describe(field));
        text += tableText(plan.projection.layout().tables()[table].name, columns);
    }
    text += "\nTarget tables\n";
    const TargetTree& tree = plan.target.tree;
    for (const auto& [owner, places] : tree.tables()) {
        const std::string own = (tree[owner].kind == Place::Kind::Token ? "a token of " : "") + tree.describe(owner);
        std::vector<std::pair<std::string, std::string>> columns{{"node", "the id of " + own}};
        columns.emplace_back("parent",
                             owner == TargetTree::root ? "0" : "its row in " + tree[tree[owner].parent].table);
        for (const PlaceId id : places) {
            if (id != owner && tree[id].kind == Place::Kind::Element)
                columns.emplace_back(tree[id].nodeColumn, "the id of " + tree.describe(id));
            if (tree[id].value)
                columns.emplace_back(tree[id].valueColumn, "the value of " + (id == owner ? own : tree.describe(id)));
        }
        text += tableText(tree[owner].table, columns);
    }
    return text;
}

std::string printTgd(const Plan& plan, std::size_t rule)
{
    const ir::Rule& own = plan.mapping.rules[rule];
    const TargetTree& tree = plan.target.tree;
    const auto termText = [&](const ir::Expr& term) { return ir::spell(term, own, ""); };
    if (const Firings& firings = *plan.rules[rule].firings; firings.tables().size() > 1) {
        const Span& where = own.scopes[firings.tables()[1]->scope.value_or(0)].where;
        return "rule " + own.name + "\n    is no tgd, as it has a loop or a total on line " +
               std::to_string(where.line) + "; explain plan shows its scopes\n";
    }
    Premise premise(plan.rules[rule].firings->source(), own);
    std::vector<std::string> unknowns;
    for (const ir::Variable& variable : own.variables) {
        if (variable.kind == ir::Variable::Kind::Null)
            unknowns.push_back(variable.name);
    }
    std::vector<std::string> left = premise.conjuncts();
    for (const ir::VariableId let : own.from().lets) {
        if (!own.variables[let].name.empty())
            left.push_back(own.variables[let].name + " := " + termText(*own.variables[let].definition));
    }
    for (const ir::Expr& filter : own.from().filters) {
        if (!fitsInJoin(filter, own))
            left.push_back(termText(filter));
    }

    std::vector<Atom> atoms{{tree[TargetTree::root].table, {"node: 1"}}};
    std::vector<std::string> rowNames{"1"};
    std::vector<std::size_t> atomOf;
    for (const Fragment::Step& step : plan.rules[rule].fragments.at(0).steps) {
        const Place& place = tree[step.place];
        atomOf.push_back(step.parent ? atomOf[*step.parent] : 0);
        if (step.place != TargetTree::root && tree.ownsTable(step.place) &&
            own.to.nodes[step.emit].kind != ir::Emit::Kind::Value) {
            rowNames.push_back(unknowns.emplace_back(premise.freshName(place.name.local)));
            atoms.push_back({place.table, {"node: " + rowNames.back(), "parent: " + rowNames[atomOf.back()]}});
            atomOf.back() = atoms.size() - 1;
        }
        const ir::Emit& node = own.to.nodes[step.emit];
        if (step.value)
            atoms[atomOf.back()].arguments.push_back(place.valueColumn + ": " + termText(node.value->term));
        else if (!tree.ownsTable(step.place) && node.children.empty())
            atoms[atomOf.back()].arguments.push_back((place.value ? place.valueColumn : place.nodeColumn) + ": " +
                                                     unknowns.emplace_back(premise.freshName(place.name.local)));
    }
    std::vector<std::string> right;
    std::ranges::transform(atoms, std::back_inserter(right), &Atom::str);
    return "rule " + own.name + "\n    " + joined(left, "\n  ∧ ") + "\n  →" +
           (unknowns.empty() ? " " : " ∃ " + joined(unknowns, ", ") + "\n    ") + joined(right, "\n  ∧ ") + '\n';
}

} // namespace espalier::exchange
