#pragma once

#include "backend/xquery/rules/firings.h"

namespace espalier::backend::xq {

/// The contents of a rule's copies. Each becomes a function of the node that is copied.
class CopyContents {
public:
    explicit CopyContents(const ir::Rule& rule);

    /// The scope that gives the content, and all that is in it, its node.
    [[nodiscard]] ir::ScopeId scopeOf(ir::NodeId content) const { return m_scopes.at(content); }
    [[nodiscard]] std::optional<ir::NodeId> startedBy(ir::ScopeId scope) const;
    /// The innermost that the scope of a rule, or of one of its inquiries, lies in.
    [[nodiscard]] std::optional<ir::NodeId> around(ir::ScopeId scope, const ir::Rule& rule) const;
    /// For the body of its function, in which `parameter` is the node.
    [[nodiscard]] Terms termsOf(ir::NodeId content, const ir::Rule& rule, Script& script, std::string& parameter) const;
    /// The name of the first source element that it is for.
    [[nodiscard]] std::string wordFor(ir::NodeId content) const;

private:
    const ir::Rule& m_rule;
    std::map<ir::NodeId, ir::ScopeId> m_scopes;
    std::map<ir::ScopeId, ir::NodeId> m_contents;
};

} // namespace espalier::backend::xq
