#pragma once

#include "backend/xquery/script/script.h"
#include "xquery/runtime.h"

namespace espalier::backend::xq {

/// Translates the expressions of a rule, given the variables that are bound at some point of a FLWOR.
///
/// A let that is not bound is written out, and so is a folded path. Any other variable that is not bound is missing.
/// The members of a sequence are nodes or text.
class Terms {
public:
    Terms(const ir::Rule& rule, Script& script);
    /// For the clauses of a scope. Its variables are unbound, and keep their names where they can.
    [[nodiscard]] Terms entering(ir::ScopeId scope) const;

    [[nodiscard]] const ir::Rule& rule() const { return *m_rule; }
    [[nodiscard]] Script& script() const { return *m_script; }

    [[nodiscard]] xquery::Typed operator()(const ir::Expr& expression) const;
    /// A constant, a null or nothing; for a node variable, its node.
    [[nodiscard]] xquery::Expr text(const ir::Expr& expression) const { return asText((*this)(expression)).expr; }
    /// The condition, if the variable had this value.
    [[nodiscard]] xquery::Expr holdsWith(const ir::Expr& condition, ir::VariableId id, xquery::Expr value) const;

    [[nodiscard]] bool isBound(ir::VariableId id) const { return m_bindings.contains(id); }
    /// The variables that must still be bound before the expression can be computed.
    [[nodiscard]] std::set<ir::VariableId> awaitedBy(const ir::Expr& expression) const;
    [[nodiscard]] bool isKnown(const ir::Expr& expression) const { return awaitedBy(expression).empty(); }

    /// Returns the variable's name in XQuery, which the caller must give a value. An id that the rule does not have
    /// is the caller's own, and is named by the wish.
    std::string bind(ir::VariableId id, std::string_view wish = "value");
    void bindTo(ir::VariableId id, xquery::Typed value) { m_bindings[id] = std::move(value); }
    /// Binds those of the expression's lets that have a name or several readers, with clauses that it appends.
    void bindLets(const ir::Expr& expression, xquery::Clauses& clauses);
    /// The same for any one let.
    void bindLet(ir::VariableId id, xquery::Clauses& clauses);
    void forget(ir::VariableId id) { m_bindings.erase(id); }
    void forgetLetsSince(const Terms& before);
    [[nodiscard]] const std::map<ir::VariableId, xquery::Typed>& bindings() const { return m_bindings; }

    /// The path from the document to a node, if the source has at most one such.
    [[nodiscard]] std::optional<xquery::Expr> onlyPathTo(const ir::Expr& node) const;
    void noteOnlyPath(ir::VariableId node, xquery::Expr path) { m_onlyPaths[node] = std::move(path); }
    /// Whether this point can be reached more than once.
    [[nodiscard]] bool isInLoop() const { return m_isInLoop; }
    void noteLoop() { m_isInLoop = true; }

    /// Copies share their names.
    [[nodiscard]] Names& names() const { return m_frame->names; }
    [[nodiscard]] std::string take(std::string_view wish) const { return names().take(wish); }

private:
    struct Frame {
        Names names;
        std::map<ir::VariableId, std::string> spellings;
        std::shared_ptr<const Frame> outer;
    };

    [[nodiscard]] xquery::Typed translated(const ir::Expr& expression) const;
    [[nodiscard]] xquery::Typed valueOf(ir::VariableId id) const;
    [[nodiscard]] std::optional<ir::VariableId> hostOf(ir::VariableId id) const;
    [[nodiscard]] xquery::Expr foldedPath(ir::VariableId id, xquery::Expr host) const;
    [[nodiscard]] bool isSameEverywhere(ir::VariableId let) const;

    const ir::Rule* m_rule;
    Script* m_script;
    std::shared_ptr<const std::vector<int>> m_readers; ///< By variable.
    std::shared_ptr<Frame> m_frame;
    std::map<ir::VariableId, xquery::Typed> m_bindings;
    std::map<ir::VariableId, xquery::Expr> m_onlyPaths;
    bool m_isInLoop = false;
};

/// For an optional folded step, the variable of the node that its path starts from. Such a step is not matched.
std::optional<ir::VariableId> hostOfPath(const ir::Pattern& pattern, ir::NodeId step);

} // namespace espalier::backend::xq
