#pragma once

#include "ir/bind/rule_builder.h"

namespace espalier::ir {

/// What an expression stands for, before it is known whether its nodes are wanted or their values. Asking for either
/// adds to the rule what that takes.
struct Operand {
    using Source = std::function<Expr()>;

    Source values;
    Source nodes; ///< Empty unless they are elements, or named with `as`.
    Whereabouts at;
    /// Whether it leads into the document. An attribute or a piece of text has only its values.
    bool isPath = false;
    /// Whether `as` named it. Two of these are compared as nodes.
    bool isAlias = false;
    bool isAttribute = false;
    Source names; ///< Of attributes: their local names.

    /// Its nodes, or its values if it has none.
    [[nodiscard]] Expr members() const { return nodes ? nodes() : values(); }
    [[nodiscard]] bool hasElements() const { return nodes && !isAttribute; }
};

/// Calls the source at most once.
Operand::Source once(Operand::Source source);
Operand operandOf(Expr value);
/// Stands in for what could not be bound, and passes for nodes as well as for a value.
Operand unknownOperand();
/// The node of a step. Its variables get the name.
Operand operandAt(RuleBuilder& builder, ScopeId scope, NodeId step, const std::string& name = {});
/// The operand of these elements, whose values are looked up by node.
Operand operandOfNodes(RuleBuilder& builder, ScopeId scope, const Operand::Source& nodes, const Whereabouts& at);
/// What `change` makes of its nodes or its values.
Operand transformed(Operand operand, const std::function<Expr(const Expr&)>& change);
/// The scope and the step that give a variable its node, if the expression is just such a variable.
std::optional<std::pair<ScopeId, NodeId>> stepOf(const RuleBuilder& builder, const Expr& node);
/// A facet of one element.
Expr facetOf(RuleBuilder& builder, ScopeId scope, const Expr& node, const Whereabouts& at, Step::Facet facet);

} // namespace espalier::ir
