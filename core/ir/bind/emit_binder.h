#pragma once

#include "ir/bind/expression_binder.h"

namespace espalier::ir {

/// Lowers the items of a `to` to emits. A template is written out where it is called, an `if` becomes the condition of
/// its emits, and a `for` becomes their scope.
class EmitBinder {
public:
    /// Where items stand.
    struct Context {
        ExpressionBinder names;
        NodeId parent = EmitTree::document;
        Exprs conditions;        ///< Those that neither the parent nor the scope has seen to.
        Exprs premises;          ///< All that the scope has not seen to.
        bool keepsOrder = false; ///< Whether text takes its place among the elements.
        bool isCopied = false;
        /// No `?` before this emit asks what is given here. To those, a copy gives its node as a whole.
        NodeId firstAsking = 0;

        /// The same place, where the condition holds.
        [[nodiscard]] Context where(const Expr& condition) const;
        /// In a new scope, which has rows only where the premises hold.
        [[nodiscard]] Context loop(language::Range range) const;
        [[nodiscard]] Context under(NodeId node) const;
    };
    using Copier = std::function<void(const language::Item& copy, const Context& at)>;

    EmitBinder(RuleBuilder& builder, Copier copier);

    void bindPatterns(const std::vector<language::Path>& paths, Context& at);
    void bindItems(std::span<const language::Item> items, Context at);
    /// A variable of the target can only stand alone.
    [[nodiscard]] Expr term(const language::Expression& written, const ExpressionBinder& names) const;

    /// Adds a node whose name needs no resolving.
    NodeId addNode(Step step, Seats seats, const Context& at);
    /// Adds an emit that is no node.
    NodeId addPart(Emit::Kind kind, Expr value, const Span& where, const Context& at);
    /// Gives the parent a value. With `isOwn`, the parent is left out if that is missing.
    void giveValue(Expr value, const Span& where, bool isOwn, const Context& at);
    /// Says that the parent gets this here. It comes from the source if one of its variables does, and is present.
    void noteGift(const Expr& value, const Context& at);
    [[nodiscard]] NameResolver& target() { return m_target; }
    [[nodiscard]] Emit& emit(NodeId id) { return m_emits[id]; }

    /// Checks the nodes against the schema, and gives the rule its emits.
    void finish(bool isSound);

private:
    struct Gift {
        NodeId node = 0;
        ScopeId scope = 0;
        Exprs premises;
        std::vector<VariableId> variables;
        Expr value;
        NodeId firstAsking = 0;
    };

    [[nodiscard]] Exprs wayTo(const Gift& gift, NodeId top);
    void declareOwnVariables(const language::Path& path, ExpressionBinder& names, bool areNodes);
    void declareOwnVariables(const language::Item& item, ExpressionBinder& names, bool areNodes);
    void declareOwnVariable(const language::Expression& term, ExpressionBinder& names);
    void bindItem(const language::Item& item, const Context& at);
    void bindPath(const language::Path& path, Context at);
    void bindTemplate(const language::Expression& call, const Context& at);
    void describe(NodeId id, const Context& at);
    [[nodiscard]] std::optional<Expr> hasSourceValue(NodeId id);

    RuleBuilder& m_builder;
    Copier m_copier;
    NameResolver m_target;
    std::vector<Emit> m_emits = std::vector<Emit>(1); ///< What each step of the resolver has as an emit alone.
    std::vector<Gift> m_gifts;
    std::vector<NodeId> m_optional; ///< The steps with `?`.
};

} // namespace espalier::ir
