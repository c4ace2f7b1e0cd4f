#pragma once

#include "authoring/composing/manuscript.h"

#include <set>

namespace espalier::authoring::composing {

/// A source node that is at hand somewhere in a rule.
struct Binding {
    enum class Kind {
        Node,
        Nodes, ///< The members of a group, or what a `let` has selected from a list.
        Value, ///< No path can start at it.
    };

    std::string variable; ///< Empty for a step of a loop that has no name yet.
    NodePath node;
    Kind kind = Kind::Node;
    bool mayBeMissing = false;
    bool isListed = false; ///< Whether its loop passes a list on the way to it.
    const language::Loop* loop = nullptr;
    const language::Path* path = nullptr;
    const language::Step* step = nullptr;
};

/// The way to a source node from the nearest that is at hand.
struct Route {
    std::optional<std::size_t> start; ///< Among the bindings. Without one it starts at the document.
    std::vector<NodePath> lists;      ///< Where it passes a node that repeats, from the outermost.
    std::size_t listsAtHand = 0;      ///< Of those above its start.
    bool mayBeMissing = false;
};

/// The variables at one place of a statement, and the source nodes that they stand for.
class Scope {
public:
    Scope(Manuscript& manuscript, Range statement);

    void enter(const language::Loop& loop);
    /// The step of an `instead of` has met this node.
    void meet(const language::Step& step, const NodePath& node);
    /// Without a meaning, it only takes the name.
    void bind(const std::string& variable, std::optional<Binding> meaning);
    /// Binds a new variable to the node, and returns it with its $. One that is to stand `aroundOthers` differs from
    /// all in the statement.
    std::string declare(const NodePath& node, bool aroundOthers = false, Binding::Kind kind = Binding::Kind::Node);
    /// Keeps what is the same for all firings that agree on these variables.
    void narrowTo(const std::vector<std::string>& variables);

    [[nodiscard]] const std::vector<Binding>& bindings() const { return m_bindings; }
    /// The lists of which one member is at hand.
    [[nodiscard]] std::set<NodePath> records() const;
    /// The source node that a variable or a path stands for, or the first or last of such.
    [[nodiscard]] std::optional<Binding> meaningOf(const language::Expression& expression) const;
    [[nodiscard]] Route routeTo(const NodePath& source) const;
    /// The route as an expression. It names the step at which that starts, if need be.
    std::string pathTo(const NodePath& source);

private:
    /// Returns whether the loop has a row for each node of the path's first step.
    bool enter(const language::Loop& loop, const language::Path& path, Binding above, bool isPattern);
    void define(const std::vector<language::LetClause>& lets);
    [[nodiscard]] std::optional<Binding> follow(Binding above, const language::Step& step) const;
    [[nodiscard]] std::string freeVariable(const NodePath& node, bool aroundOthers) const;
    void name(Binding& binding);

    Manuscript* m_manuscript;
    Range m_statement;
    std::vector<Binding> m_bindings; ///< The innermost last.
    std::set<std::string> m_variables;
};

} // namespace espalier::authoring::composing
