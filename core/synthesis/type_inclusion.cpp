#include "synthesis/type_inclusion.h"

#include <algorithm>

namespace espalier::synthesis {

using schema::SimpleType;

std::vector<const SimpleType*> valueTypes(const ir::Step& node, const schema::DocumentType& source)
{
    std::vector<const SimpleType*> types;
    for (const schema::ElementId element : node.elements) {
        for (const schema::TypeId id : source.shapes->concreteTypes(source.schema().elements[element])) {
            const schema::Type& type = source.schema().types[id];
            if (!node.isAttribute || type.otherAttributes)
                types.push_back(!node.isAttribute && type.content == schema::Content::Text ? type.value.get()
                                                                                           : nullptr);
            for (const schema::Attribute& attribute : type.attributes) {
                if (node.isAttribute && node.name.matches(attribute.name.uri, attribute.name.local))
                    types.push_back(attribute.type.get());
            }
        }
    }
    return types;
}

bool isWithin(const SimpleType& narrow, const SimpleType& wide)
{
    if (&narrow == &wide || !wide.check)
        return true;
    if (narrow.whitespace != wide.whitespace || (wide.isOfDtd && !narrow.isOfDtd))
        return false;
    if (!narrow.enumeration.empty() && !narrow.hasSpellings())
        return std::ranges::all_of(narrow.enumeration, [&](const std::string& value) { return wide.accepts(value); });
    if (narrow.item || wide.item || !narrow.members.empty() || !wide.members.empty() || !wide.enumeration.empty())
        return false;
    const auto isSame = [](const auto& own, const auto& other) { return !other || own == other; };
    const auto isAtMost = [](const auto& own, const auto& other) { return !other || (own && *own <= *other); };
    const auto hasPattern = [&](const Regex& each) {
        return std::ranges::count(narrow.patterns, each.pattern(), &Regex::pattern) > 0;
    };
    return ((narrow.builtin == wide.builtin && narrow.isOfDtd == wide.isOfDtd) ||
            (wide.builtin == wide.primitive && narrow.primitive == wide.primitive)) &&
           std::ranges::all_of(wide.patterns, hasPattern) &&
           narrow.minLength.value_or(0) >= wide.minLength.value_or(0) && isAtMost(narrow.maxLength, wide.maxLength) &&
           isSame(narrow.lower, wide.lower) && isSame(narrow.upper, wide.upper) &&
           isAtMost(narrow.totalDigits, wide.totalDigits) && isAtMost(narrow.fractionDigits, wide.fractionDigits);
}

bool alwaysFits(const ir::Expr& term, const ir::Rule& rule, const schema::DocumentType& source,
                const SimpleType& wanted)
{
    const auto fits = [&](const ir::Expr& each) { return alwaysFits(each, rule, source, wanted); };
    if (!wanted.check || term.as<ir::Expr::Invention>())
        return true;
    if (const auto* constant = term.as<ir::Expr::Constant>())
        return wanted.accepts(constant->text);
    if (term.calls(ir::Evaluation::If))
        return std::all_of(term.operands.begin() + 1, term.operands.end(), fits);
    if (term.calls(ir::Evaluation::Coalesce))
        return std::ranges::all_of(term.operands, fits);
    if (term.type == ir::Type::Number && term.isCanonical) {
        static const SimpleType decimal{
            .builtin = "decimal", .primitive = "decimal", .whitespace = SimpleType::Whitespace::Collapse};
        return isWithin(decimal, wanted);
    }
    if (!term.variable())
        return false;
    const ir::Variable& variable = rule.variables[*term.variable()];
    if (variable.definition)
        return fits(*variable.definition);
    if (variable.kind != ir::Variable::Kind::Matched)
        return false;
    const ir::Step& step = rule.scopes[variable.scope].pattern.nodes[variable.step];
    const std::vector<const SimpleType*> types = valueTypes(step, source);
    return step.value && !step.value->isToken && step.facet == ir::Step::Facet::None && !types.empty() &&
           std::ranges::all_of(types, [&](const SimpleType* type) { return type && isWithin(*type, wanted); });
}

} // namespace espalier::synthesis
