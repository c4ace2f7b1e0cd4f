#pragma once

#include "ir/bind/name_resolver.h"

#include <deque>

namespace espalier::ir {

/// Adds scopes, steps and variables to a rule while its text is bound. A pattern can grow until finish(), because a
/// path that leads to at most one node is folded into the pattern that it starts in.
class RuleBuilder {
public:
    /// `side` is what its patterns match.
    RuleBuilder(Rule& built, const Program& schemas, Side matched, Problems& found);

    Rule& rule;
    const Program& program;
    const Side side;
    Problems& problems;
    std::size_t callCount = 0; ///< Of the functions and templates that have been written out.

    ScopeId open(Scope scope);
    /// A further scope of the same loop.
    ScopeId openAfter(ScopeId input, const Span& where);
    [[nodiscard]] NameResolver& resolver(ScopeId scope) { return m_resolvers[scope]; }
    [[nodiscard]] Step& step(ScopeId scope, NodeId id) { return resolver(scope).pattern().nodes[id]; }
    /// The schema of what its patterns match, if that has loaded.
    [[nodiscard]] const std::optional<schema::DocumentType>& documentType() const
    {
        return side == Side::Source ? program.source : program.target;
    }

    /// Adds a first step for the members of a sequence. With `details`, it has the brackets of that step.
    NodeId addStart(ScopeId scope, const Expr& origin, Whereabouts at, const language::Step* details = nullptr);
    /// Whether the scope's table has room for the columns of more folded steps.
    [[nodiscard]] bool hasRoom(ScopeId scope);
    /// Finds or adds a single step under the one that its `parent` names.
    NodeId fold(ScopeId scope, Step folded, Seats seats);
    /// The variable that has the step's node, or its value. It is added if there is none.
    Expr nodeAt(ScopeId scope, NodeId id, const std::string& name = {});
    Expr valueAt(ScopeId scope, NodeId id, const std::string& name = {});
    /// Declares a variable that the step gives a node or a value.
    Expr declareAt(ScopeId scope, NodeId id, const std::string& name, Type type);

    /// A variable with this value. It is computed once, in the outermost scope that has all that it needs.
    Expr keep(Expr value);
    Expr define(ScopeId scope, const std::string& name, const Expr& value);
    /// The values that `member` has in the rows of a scope, which must be complete.
    Expr members(ScopeId last, const Expr& member, Cardinality cardinality = Cardinality::Many);
    /// Whether the scope has a row.
    Expr hasRow(ScopeId last);
    /// Whether the value is present, or the sequence has a member.
    Expr exists(const Expr& value);
    /// Lets a comparison that each row must pass find its rows by an index: the paths that it compares must be there.
    void addFilter(ScopeId scope, Expr filter);

    void finish();

private:
    [[nodiscard]] bool mayBeAbsent(ScopeId scope, NodeId id);
    void publish(ScopeId scope);

    std::deque<NameResolver> m_resolvers;
};

} // namespace espalier::ir
