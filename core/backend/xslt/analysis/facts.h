#pragma once

#include "ir/program.h"

namespace espalier::backend::xslt {

/// What is known to hold at some point of a rule, in any valid source.
class Facts {
public:
    /// The rule must outlive this.
    explicit Facts(const ir::Rule& rule) : m_rule(&rule) {}

    [[nodiscard]] Facts with(const ir::Expr& condition) const;
    /// In a row of the scope.
    [[nodiscard]] Facts within(ir::ScopeId last) const;

    [[nodiscard]] bool isPresent(const ir::Expr& value) const;
    /// What is left to ask. Nothing if it holds.
    [[nodiscard]] std::optional<ir::Expr> restOf(const ir::Expr& condition) const;
    [[nodiscard]] std::optional<ir::Expr> restOf(std::span<const ir::Expr> conditions) const;
    [[nodiscard]] bool hasRow(ir::ScopeId last) const;

private:
    void note(const ir::Expr& condition);
    void notePresent(const ir::Expr& value);
    [[nodiscard]] bool hasNode(ir::ScopeId scope, ir::NodeId step) const;
    [[nodiscard]] bool matches(ir::ScopeId scope, ir::NodeId id) const;

    const ir::Rule* m_rule;
    ir::Exprs m_conditions;
    ir::Exprs m_present;
};

/// As Expr::mayFail(), but a value that the schema declares as a date can always be read as one.
bool mayFail(const ir::Expr& step);
/// Whether the scope can have several rows for one row of its parent.
bool mayRepeat(const ir::Rule& rule, ir::ScopeId last);
/// The first filters of a loop, which are those of an `if` or a template around it.
std::span<const ir::Expr> premisesOf(const ir::Rule& rule, ir::ScopeId last);
/// The loops from inside `outer` down to `inner`.
std::vector<ir::ScopeId> loopsBetween(const ir::Rule& rule, std::optional<ir::ScopeId> outer, ir::ScopeId inner);
/// Whether its value is a null that no other node has.
bool hasOwnNull(const ir::Rule& rule, const ir::Emit& emit);

} // namespace espalier::backend::xslt
