#pragma once

#include "backend/xquery/script/script.h"
#include "xquery/runtime.h"

namespace espalier::backend::xq {

/// Translates the expressions of a rule, given the variables that are bound at some point of a FLWOR.
/// A variable that is not bound is missing.
class Terms {
public:
    /// The variables of the rule keep their names where they can.
    Terms(const ir::Rule& rule, const Script& script);

    [[nodiscard]] xquery::Typed operator()(const ir::Expr& expression) const;
    /// A constant, a null or nothing; for a node variable, its node.
    [[nodiscard]] xquery::Expr text(const ir::Expr& expression) const { return asText((*this)(expression)).expr; }
    /// The condition, if the variable had this value.
    [[nodiscard]] xquery::Expr holdsWith(const ir::Expr& condition, ir::VariableId id, xquery::Expr value) const;

    [[nodiscard]] bool isBound(ir::VariableId id) const { return m_bindings.contains(id); }
    /// Whether its variables are bound, or are lets that could be.
    [[nodiscard]] bool isKnown(const ir::Expr& expression) const;

    /// Returns the variable's name in XQuery, which the caller must give a value. An id that the rule does not have
    /// is the caller's own, and is named by the wish.
    std::string bind(ir::VariableId id, std::string_view wish = "value");
    /// Binds the lets that the expression needs, with clauses that it appends.
    void bindLets(const ir::Expr& expression, xquery::Clauses& clauses);
    void forgetLets();
    [[nodiscard]] const std::map<ir::VariableId, xquery::Typed>& bindings() const { return m_bindings; }

    /// Copies share their names.
    [[nodiscard]] Names& names() const { return *m_names; }
    [[nodiscard]] std::string take(std::string_view wish) const { return m_names->take(wish); }

private:
    [[nodiscard]] xquery::Typed translated(const ir::Expr& expression) const;

    const ir::Rule* m_rule;
    std::shared_ptr<Names> m_names;
    std::shared_ptr<std::map<ir::VariableId, std::string>> m_spellings;
    std::map<ir::VariableId, xquery::Typed> m_bindings;
};

} // namespace espalier::backend::xq
