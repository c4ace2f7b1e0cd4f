#include "backend/xquery/rules/copy_contents.h"

namespace espalier::backend::xq {

CopyContents::CopyContents(const ir::Rule& rule) : m_rule(rule)
{
    // The contents and their scopes stand in the same order.
    ir::ScopeId scope = 0;
    for (ir::NodeId id = 1; id < rule.to.nodes.size(); ++id) {
        const ir::Emit& copy = rule.to.nodes[id];
        if (copy.content != id)
            continue;
        const auto isItsOwn = [&](const ir::Scope& each) {
            return each.isOfCopy && each.parent == copy.scope && each.where.offset == copy.where.offset &&
                   each.pattern.nodes.size() > 1 && each.pattern.nodes[1].origin == copy.value->term;
        };
        for (++scope; !isItsOwn(rule.scopes.at(scope));)
            ++scope;
        m_scopes[id] = scope;
        m_contents[scope] = id;
    }
}

std::optional<ir::NodeId> CopyContents::startedBy(ir::ScopeId scope) const
{
    const auto known = m_contents.find(scope);
    return known == m_contents.end() ? std::nullopt : std::optional(known->second);
}

std::optional<ir::NodeId> CopyContents::around(ir::ScopeId scope, const ir::Rule& rule) const
{
    std::optional<ir::ScopeId> each = scope;
    while (each && !startedBy(*each))
        each = rule.scopes[*each].above();
    return each ? startedBy(*each) : std::nullopt;
}

Terms CopyContents::termsOf(ir::NodeId content, const ir::Rule& rule, Script& script, std::string& parameter) const
{
    Terms terms(rule, script);
    terms.noteLoop();
    parameter = terms.take("copied");
    terms.bindTo(m_rule.to.nodes[content].valueVariable().value(), {xquery::variable(parameter), ir::Type::Node});
    return terms;
}

std::string CopyContents::wordFor(ir::NodeId content) const
{
    const std::string& path = m_rule.scopes[scopeOf(content)].pattern.nodes[1].spelling;
    const std::string last = path.substr(path.rfind('/') + 1);
    return xml::isName(last) ? last : "element";
}

} // namespace espalier::backend::xq
