#include "ir/invention_types.h"

namespace espalier::ir {
namespace {

/// Is given a function's name with a position, and an argument that stands there.
using ArgumentVisitor = std::function<void(const std::pair<std::string, std::size_t>&, Expr&)>;

void visitArguments(Expr& expression, const ArgumentVisitor& visit)
{
    for (std::size_t i = 0; i < expression.operands.size(); ++i) {
        visitArguments(expression.operands[i], visit);
        if (const auto* invention = expression.as<Expr::Invention>();
            invention && expression.operands[i].type != Type::Node)
            visit({invention->function, i}, expression.operands[i]);
    }
}

void visitArguments(Rule& rule, const ArgumentVisitor& visit)
{
    for (Variable& variable : rule.variables) {
        if (variable.definition)
            visitArguments(*variable.definition, visit);
    }
    for (Emit& emit : rule.to.nodes) {
        if (emit.value)
            visitArguments(emit.value->term, visit);
        if (emit.identity)
            visitArguments(*emit.identity, visit);
    }
    for (Expr& condition : rule.targetConditions)
        visitArguments(condition, visit);
}

} // namespace

void unifyInventionTypes(Program& program)
{
    std::map<std::pair<std::string, std::size_t>, Type> types;
    for (Rule& rule : program.rules) {
        visitArguments(rule, [&](const auto& position, const Expr& argument) {
            types[position] = functions::comparisonType(types[position], argument.type);
        });
    }
    for (Rule& rule : program.rules) {
        visitArguments(rule, [&](const auto& position, Expr& argument) {
            const Expr typed = readAs(types.at(position), argument);
            argument = typed.mayFail() || typed.type == Type::Double
                           ? call(*functions::findFunction("coalesce"), {typed, argument})
                           : typed;
        });
    }
}

} // namespace espalier::ir
