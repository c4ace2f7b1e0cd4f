#pragma once

#include "base/finding.h"
#include "ir/tree.h"
#include "schema/shape.h"

#include <set>

namespace espalier::ir {

struct Variable {
    enum class Kind {
        Matched, ///< A value or a node that a step of its scope gives it.
        Let,
        Gathered,   ///< A sequence, with what the rows of a group have.
        Position,   ///< That of a row among those for the same row of the parent, from 1.
        Null,       ///< One that only `to` has: a labelled null for each row of its scope.
        TargetNode, ///< The name of a node in `to`.
    };

    std::string name; ///< Without the $. Empty if the binder made it up, but for that of a path.
    Kind kind = Kind::Matched;
    ScopeId scope = 0;
    NodeId step = 0;                ///< Of a Matched one: where it is bound.
    Expr use;                       ///< What reads it, with its type and cardinality.
    std::optional<Expr> definition; ///< Of a Let.

    [[nodiscard]] bool isFromSource() const { return kind < Kind::Null; }
};

/// The rows that agree in all keys become one. Each variable of theirs keeps the value of the first.
struct Grouping {
    Exprs keys;                ///< Each is canonical in its type. A missing one is a key too.
    std::optional<Expr> start; ///< In place of keys: each row at which this holds starts another group.
    std::vector<std::pair<VariableId, Expr>> gathered; ///< With what each takes of a row.
};

struct SortKey {
    Expr value;
    bool isDescending = false;
};

/// In:   from /shop/order[@no = $n] where $n > 5
/// Out:  a row for each `order` that passes the filter, with the variable $n
///
/// A `from`, a `for`, or a path that an expression takes the members of. It has its rows for each row of its parent, in
/// document order. Clauses that work on the rows so far are a further scope with the same parent: it matches a pattern
/// for each row of its `input`, or groups them, or sorts them. Its lets and filters come after that.
struct Scope {
    std::optional<ScopeId> parent;
    Pattern pattern;
    Exprs filters; ///< All must hold.
    /// Whether matches with equal variables are one row. Otherwise those that agree in each counted step are.
    bool isDistinct = false;
    std::vector<VariableId> matched; ///< Its variables with a name, in the order of their first use.
    std::vector<VariableId> lets;    ///< Each after those that it uses. Those that nothing reads need no value.
    Span where;
    std::optional<ScopeId> input;
    std::optional<Grouping> grouping;
    std::vector<SortKey> order; ///< Missing keys come last, and ties stay in order.
    std::optional<VariableId> position;
    bool isOfCopy = false;
    std::size_t premiseCount = 0; ///< So many of its first filters are those of an `if` or a template around it.

    /// The scope whose rows it starts from.
    [[nodiscard]] std::optional<ScopeId> above() const { return input ? input : parent; }
    /// What it computes of its own rows and those of its input, but for its lets.
    [[nodiscard]] std::vector<const Expr*> expressions() const;
    /// Whether it gives the variable its value.
    [[nodiscard]] bool binds(VariableId variable) const;
};

/// A source node that a copy may meet, and has no place for.
struct Misfit {
    ScopeId scope = 0;
    Exprs conditions; ///< It is met at each row where these hold.
    VariableId node = 0;
    Diagnostic problem;
};

/// A place at which a copy may meet what an `instead of` stands for.
struct Replacement {
    std::size_t statement = 0; ///< Among the exceptions of the syntax tree.
    ScopeId scope = 0;         ///< It has a row for each node that is replaced. The statement's items run in it.
    NodeId step = 0;           ///< The one of that scope that matches the node.
    VariableId element = 0;    ///< The node, or the owner of an attribute.
    NodeId parent = 0;         ///< The emit that gets the items.
};

/// A call of one of the project's templates or functions, which the binder has written out.
struct Expansion {
    std::string name;
    /// By the name of its parameter, what the body takes of each argument: its nodes, its values, or both.
    std::vector<std::pair<std::string, Expr>> arguments;
    std::optional<Expr> result; ///< The values of a function.

    // Of a template.
    ScopeId scope = 0;    ///< That it is called in.
    Exprs conditions;     ///< Those that all its items have there.
    NodeId firstEmit = 0; ///< Its emits are those from this one up to `endEmit`.
    NodeId endEmit = 0;
};

struct Rule {
    std::string name;
    Span where; ///< Of the name.
    std::vector<Variable> variables;
    std::vector<Scope> scopes = std::vector<Scope>(1); ///< The outermost first, and each after its parent.
    EmitTree to;
    Exprs targetConditions; ///< Each is = or != between two terms.
    ScopeId firing = 0;     ///< The last scope of its `from`, which has a row for each firing.
    std::vector<Misfit> misfits;
    std::vector<Replacement> replacements;
    std::vector<Expansion> expansions; ///< Each before those in its body.

    [[nodiscard]] const Scope& from() const { return scopes.front(); }
    /// Gives the variable's `use` its id, and returns that.
    const Expr& declare(Variable variable);
    /// The variables of `from` and `let` that have a name.
    [[nodiscard]] std::vector<VariableId> sourceVariables() const;
    [[nodiscard]] std::vector<std::string> namesOf(const std::vector<VariableId>& ids) const;
    /// The variables that the expression uses, with those that their definitions use in place of any Let.
    [[nodiscard]] std::set<VariableId> inputsOf(const Expr& expression) const;
    /// What a Gathered variable takes of each row.
    [[nodiscard]] const Expr& gatheredBy(VariableId sequence) const;
    /// The scope and its inputs, in the order in which they run.
    [[nodiscard]] std::vector<ScopeId> stagesOf(ScopeId last) const;
    /// The scopes that its emits run in, with all above them. The others are those of expressions.
    [[nodiscard]] std::set<ScopeId> loops() const;
    /// Whether the expression needs all rows of the scope, or another scope that runs for them.
    [[nodiscard]] bool needsRowsOf(ScopeId scope, const Expr& expression) const;
};

/// A `select` has one scope and makes no nodes. A `build` has an outermost scope with one row, and one for each `for`.
struct Query : Rule {
    std::vector<VariableId> selected;
    bool isOnSource = false; ///< Then its scopes are bound as those of a rule are.

    [[nodiscard]] bool buildsTree() const { return to.nodes.size() > 1; }
};

/// A `key`, or a `dependency` with its function. The fields of a dependency hang from the subject's parent.
struct Constraint {
    Pattern pattern;
    NodeId subject = 0;
    std::string function;
    std::vector<NodeId> fields;
    std::string statement; ///< As written.
    Span where;
};

struct Parameter {
    std::string name;
    std::optional<std::string> preset;
    Span where;
};

/// The lists run parallel to those of the syntax tree. Only a program without errors can be run.
struct Program {
    std::optional<schema::DocumentType> source;
    std::optional<schema::DocumentType> target;
    std::map<std::string, std::string> namespaces; ///< By prefix.
    std::vector<Constraint> keys;
    std::vector<Constraint> dependencies;
    std::vector<Allowance> allowances;
    std::vector<Rule> rules;
    std::vector<Query> queries;
    std::vector<Parameter> parameters;
    std::optional<std::string> location; ///< Of the target schema, as the solution is to name it.

    /// Says where a part of the project's text stands.
    std::function<Span(language::Range)> spanOf;

    /// The first copy that has not been unfolded, if there is one.
    [[nodiscard]] const Emit* foldedCopy() const;
};

} // namespace espalier::ir
