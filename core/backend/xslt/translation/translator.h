#pragma once

#include "backend/xslt/tree/stylesheet.h"

#include <map>
#include <set>

namespace espalier::backend::xslt {

// Calls that stand for what only XSLT has. A library spells the first as xsl:apply-templates.MODE(…).
Expr applyTemplates(Expr nodes, const std::string& mode);
Expr nextMatch();
/// A call of a function whose name starts with this is one of the named template, with the function's parameters.
inline constexpr std::string_view templatePrefix = "template:";
/// The items with the attributes among them at the start.
Expr attributesFirst(Expr items);
/// A node like the context item, with this content.
Expr shallowCopy(Expr content);
/// An attribute or an element with the local name of the context item, in the namespace that the stylesheet gives the
/// prefix.
Expr namesake(bool isAttribute, const std::string& prefix, Expr content);
Expr textNode(Expr value);

/// Whether it needs no instruction.
bool isXPath(const Expr& expression);

/// In:   for $o in $s/order group by $c := $o/customer return <g a="{$c}"/>
/// Out:  <xsl:for-each-group select="$s/order" group-by="customer" composite="yes"><g a="{customer}"/></…>
///
/// Writes XQuery as XSLT. What XPath has stays an expression. Where an instruction stands inside one of those, it
/// becomes a function of its own.
class Translator {
public:
    /// The module must outlive this.
    explicit Translator(const xquery::Module& module);

    /// The body of a template. `focus`, if given, is a global variable that has the context item there.
    Nodes body(Expr expression, const std::string& focus = {});
    /// Those of the module's parameters, variables and functions, and all that the bodies so far have needed.
    Nodes declarations();

private:
    struct Loop;

    std::string freshName(std::string_view wish);
    Node declaration(const xquery::Function& function);
    Node holding(std::string instruction, const std::string& name, Expr value);
    Expr xpath(Expr expression);
    Expr asFunction(Expr expression);
    Nodes instructions(Expr expression);
    Nodes content(Exprs items);
    Nodes ofCall(Expr call);
    Node ofCondition(Expr conditional);
    Node ofElement(Expr element);
    Nodes ofConstructor(Expr constructor);
    Nodes ofClauses(xquery::Clauses clauses, Expr result);
    Nodes ofLoop(xquery::Clauses clauses, Expr result);
    void group(Loop& loop, const xquery::Clause& clause);
    void sort(Loop& loop, const xquery::Clause& clause);
    xquery::Clauses packed(xquery::Clauses clauses, std::size_t count, const Expr& result);
    Nodes withVariable(const std::string& name, Expr value, Nodes scope);

    const xquery::Module& m_module;
    std::set<std::string> m_globals;
    std::string m_owner = "main"; ///< The declaration that is being written.
    std::map<std::string, int> m_counts;
    std::vector<Attribute> m_namespaces; ///< What the literal result elements around this point declare.
    Nodes m_parts;
};

} // namespace espalier::backend::xslt
