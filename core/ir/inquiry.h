#pragma once

#include "ir/program.h"

namespace espalier::ir {

/// A rule without emits, whose rows are what a run has to report. A back end runs it as it runs any rule, so all of
/// them report the same.
struct Inquiry {
    /// It starts with the rows of one of the rule's scopes.
    Inquiry(const Rule& asked, ScopeId start);

    Rule rule;
    ScopeId scope = 0; ///< Its rows are the answer. It runs under all the scopes above it.
    /// The element that a row is about, or the owner of its attribute.
    std::optional<VariableId> node;
    std::optional<VariableId> value;
    std::string path; ///< Of the node.

    [[nodiscard]] Scope& rows() { return rule.scopes[scope]; }
    /// Goes on with the rows that a scope of an expression has for each row so far. They are those of a copy of it.
    void descend(ScopeId last);
    /// Adds a variable to the rows.
    VariableId let(const std::string& name, const Expr& definition);
    /// The variable for the node of a step, which is added if there is none. The scope is one that the rows see.
    VariableId nodeAt(ScopeId owner, NodeId step);
    /// Makes the rows be about the step that binds this variable.
    void nameNode(VariableId matched);
    /// The scope that gives the rows this variable.
    [[nodiscard]] std::optional<ScopeId> ownerOf(VariableId variable) const;
};

/// The nodes that a copy meets and has no place for.
Inquiry inquiryFor(const Misfit& misfit, const Rule& rule);

} // namespace espalier::ir
