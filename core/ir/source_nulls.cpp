#include "ir/source_nulls.h"

#include <algorithm>

namespace espalier::ir {
namespace {

class NullKeeper {
public:
    NullKeeper(const Rule& rule, const StringSet& constants) : m_rule(rule), m_constants(constants) {}

    [[nodiscard]] Expr kept(const Expr& term) const
    {
        if (const Expr* definition = definitionOf(term);
            definition && !definition->isSequence() && !definition->operands.empty() && !takesSequence(*definition))
            return kept(*definition);
        if (term.calls(Evaluation::If) || term.calls("coalesce")) {
            Exprs branches = term.operands;
            for (Expr& branch : std::span(branches).subspan(term.calls(Evaluation::If) ? 1 : 0))
                branch = kept(branch);
            return call(*term.as<Expr::Call>()->function, std::move(branches));
        }
        Exprs inputs;
        addInputs(term, inputs);
        Exprs tests;
        std::ranges::transform(inputs, std::back_inserter(tests), [this](const Expr& input) { return isLabel(input); });
        if (tests.empty() || term.mayBeNull)
            return term;
        // No name of a function has a space.
        const std::string function =
            inputs == Exprs{term} ? "earlier null" : "term at " + std::to_string(term.range.begin);
        return call("if", {anyOf(std::move(tests)), invention(function, std::move(inputs)), term});
    }

private:
    [[nodiscard]] const Expr* definitionOf(const Expr& term) const
    {
        const std::optional<VariableId> id = term.variable();
        return id && m_rule.variables[*id].definition ? &*m_rule.variables[*id].definition : nullptr;
    }

    static bool takesSequence(const Expr& term) { return std::ranges::any_of(term.operands, &Expr::isSequence); }

    /// The texts of the source that the term is computed from. A label is no number or date.
    void addInputs(const Expr& term, Exprs& inputs) const
    {
        const Expr* definition = definitionOf(term);
        const Expr& own = definition && !definition->isSequence() && !takesSequence(*definition) ? *definition : term;
        const bool isComputed = own.calls(Evaluation::Strict) || own.as<Expr::Lookup>() || own.as<Expr::Conversion>();
        if (isComputed && !takesSequence(own)) {
            for (const Expr& operand : own.operands)
                addInputs(operand, inputs);
        } else if (own.type <= Type::Token && !own.variables().empty() && std::ranges::count(inputs, own) == 0) {
            inputs.push_back(own);
        }
    }

    [[nodiscard]] Expr isLabel(const Expr& value) const
    {
        Exprs conditions{call("matches", {value, constant("^_N[0-9]+$")})};
        for (const std::string& each : m_constants)
            conditions.push_back(comparison("!=", value, constant(each)));
        return allOf(std::move(conditions));
    }

    const Rule& m_rule;
    const StringSet& m_constants;
};

/// Elsewhere a `new` would get a fresh value, which would pass for data. The label is refused there.
bool takesLabels(const Emit& emit, const schema::DocumentType& target)
{
    return std::ranges::all_of(emit.elements, [&](schema::ElementId element) {
        if (!emit.isAttribute)
            return target.schema().typeOf(element).value->accepts("_N1");
        return std::ranges::all_of(target.shapes->of(element).attributes, [&](const schema::Attribute* each) {
            return !emit.name.matches(each->name.uri, each->name.local) || each->type->accepts("_N1");
        });
    });
}

} // namespace

Program withSourceNulls(Program mapping, const StringSet& constants)
{
    for (Rule& rule : mapping.rules) {
        for (Emit& emit : rule.to.nodes) {
            const Emit& holder = emit.kind == Emit::Kind::Value ? rule.to.nodes[emit.parent] : emit;
            if (emit.value && emit.kind <= Emit::Kind::Value && takesLabels(holder, *mapping.target))
                emit.value->term = NullKeeper(rule, constants).kept(emit.value->term);
        }
    }
    return mapping;
}

} // namespace espalier::ir
