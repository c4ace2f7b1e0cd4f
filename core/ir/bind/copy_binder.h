#pragma once

#include "ir/bind/copy_sites.h"
#include "ir/bind/emit_binder.h"

namespace espalier::ir {

/// What copies have made of one `instead of` that they met.
struct ExceptionUse {
    bool fits = false; ///< Whether its items had a place under some parent.
    std::optional<Diagnostic> obstacle;
};
using ExceptionUses = std::map<std::size_t, ExceptionUse>;

/// Reports each `instead of` that is never met, or fits nowhere.
void reportExceptions(const ExceptionUses& uses, Problems& problems);

/// In:   order[copy $o]
/// Out:  order[@id = ($o/@id), for $t in $o/tag return tag[copy $t], …], with `instead of` where one applies
///
/// With a document it unfolds each copy along the paths that this has. Without one it takes each pair of a source type
/// and a target type once, which finds all that has no place, and is what a generated program needs.
class CopyBinder {
public:
    using Context = EmitBinder::Context;

    CopyBinder(RuleBuilder& builder, EmitBinder& emits, const schema::PathSummary* document, ExceptionUses& uses);

    void bind(const language::Item& copy, const Context& at);

private:
    /// The source types, the target's, whether text keeps its place, and how far each `instead of` has come.
    using Pairing = std::tuple<std::set<schema::TypeId>, schema::TypeId, bool, std::vector<CopySite::Progress>>;

    /// `node` is a variable that a step binds, and is present.
    void copyContent(const Expr& node, const CopySite& site, const Context& at, bool isOwn);
    void unfold(const Expr& node, const CopySite& site, const Context& at, bool isOwn);
    void copyByName(const Expr& node, const CopySite& child, const Context& at);
    void copyInOrder(const Expr& node, const CopySite& site, const std::vector<CopySite>& children, bool hasText,
                     const Context& at);
    void copyAttribute(const Expr& owner, const CopySite& site, const CopySite& attribute, const Context& at);
    void copyElement(const Expr& node, const CopySite& site, const Context& at);
    /// For a site without a name. `element` is its node, or the owner of its attributes.
    void copyUndeclared(const Expr& element, const CopySite& site, const Context& at);
    /// Returns the place for what none of them takes, unless one takes all.
    std::optional<Context> applyExceptions(const Expr& element, const Whereabouts& ofElement, const CopySite& site,
                                           Context at);
    [[nodiscard]] bool hasPlaces(std::size_t exception, const Context& at);
    void refuse(const Expr& element, const std::string& path, const Context& at);

    /// A scope with one row, in which the node is that of the first step.
    std::pair<Context, Expr> enter(const Expr& node, const Whereabouts& whereabouts, const Context& at,
                                   const xml::Name& name = {});
    [[nodiscard]] Step stepFor(const CopySite& site, NodeId parent) const;
    [[nodiscard]] Seats targetOf(const Context& at) const { return m_emits.target().whereabouts(at.parent).seats; }

    RuleBuilder& m_builder;
    EmitBinder& m_emits;
    const language::SyntaxTree& m_tree;
    ExceptionUses& m_uses;
    std::optional<CopySites> m_sites;
    language::Range m_range; ///< Of the copy that is being bound.
    std::map<Pairing, NodeId> m_contents;
    std::vector<const CopySite*> m_replaced; ///< Where the items of an `instead of` are being bound.
};

} // namespace espalier::ir
