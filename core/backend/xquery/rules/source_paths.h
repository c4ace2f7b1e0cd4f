#pragma once

#include "backend/xquery/script/script.h"

#include <functional>

namespace espalier::backend::xq {

/// The steps of a source pattern in XPath, and what a valid source guarantees about them.
class SourcePaths {
public:
    SourcePaths(const ir::Rule& rule, const ir::Pattern& pattern, Script& script);

    /// The nodes that the step reaches from those of the step before it, whatever their values and children.
    /// The default of an absent attribute stands there as a string, and a facet as its element.
    xquery::Expr follow(xquery::Expr from, ir::NodeId id);
    /// The same for a step with an origin, whose members can have these declarations.
    xquery::Expr among(xquery::Expr members, ir::NodeId id, const std::vector<schema::ElementId>& offered);
    /// The same for an attribute, from the elements that have it.
    xquery::Expr attributeOf(xquery::Expr owners, ir::NodeId id);
    /// The value of one node of the step, or its tokens if the step says `has`.
    [[nodiscard]] xquery::Expr valuesOf(xquery::Expr item, ir::NodeId id) const;

    /// Whether it reaches at most one node from each.
    [[nodiscard]] bool isSingle(ir::NodeId id) const;

private:
    using PresetOf = std::function<std::optional<xquery::Expr>(schema::ElementId)>;

    [[nodiscard]] std::vector<const schema::Attribute*> declarationsOf(const ir::Step& attribute) const;
    xquery::Expr nameTest(const std::string& axis, const schema::NameTest& name, bool isAttribute = false);
    xquery::Expr nameTest(const std::string& axis, const ir::Step& node);
    xquery::Expr withoutNamesOf(const std::vector<schema::ElementId>& declared, const xquery::Expr& nodes);
    [[nodiscard]] xquery::Expr facetOf(xquery::Expr element, const ir::Step& node) const;
    [[nodiscard]] std::optional<xquery::Expr> defaultText(const xquery::Expr& element, const ir::Step& node) const;
    xquery::Expr withPositions(xquery::Expr test, const ir::Step& node) const;
    std::optional<xquery::Expr> defaultOf(const ir::Step& attribute) const;
    std::optional<xquery::Expr> byDeclaration(const std::vector<schema::ElementId>& owners,
                                              const PresetOf& presetOf) const;
    std::optional<xquery::Expr> defaultUnder(schema::ElementId owner, const ir::Step& attribute) const;
    xquery::Expr declarationTable() const;

    const ir::Rule& m_rule;
    const ir::Pattern& m_pattern;
    Script& m_script;
    const schema::Shapes& m_shapes;
    const schema::Schema& m_schema;
    /// A DTD knows names as they are spelled, while XQuery puts them in the namespace of any xmlns attribute.
    bool m_goesBySpelling = false;
};

} // namespace espalier::backend::xq
