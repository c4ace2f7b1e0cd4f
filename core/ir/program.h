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
        Null,       ///< One that only `to` has: a labelled null for each row of its scope.
        TargetNode, ///< The name of a node in `to`.
    };

    std::string name; ///< Without the $. Empty for the slot of a step that only tests its value.
    Kind kind = Kind::Matched;
    ScopeId scope = 0;
    NodeId step = 0;                ///< Of a Matched one: where it is bound.
    Expr use;                       ///< What reads it, with its type and cardinality.
    std::optional<Expr> definition; ///< Of a Let.

    [[nodiscard]] bool isFromSource() const { return kind == Kind::Matched || kind == Kind::Let; }
};

/// In:   from /shop/order[@no = $n] where $n > 5
/// Out:  a row for each `order` that passes the filter, with the variable $n
///
/// A `from`, or a `for`. It has its rows for each row of its parent, in document order.
struct Scope {
    std::optional<ScopeId> parent;
    Pattern pattern;
    Exprs filters; ///< All must hold.
    /// Whether matches with equal variables are one row. Otherwise those that agree in each counted step are.
    bool isDistinct = false;
    std::vector<VariableId> matched; ///< Its variables with a name, in the order of their first use.
    std::vector<VariableId> lets;    ///< Each after those that it uses.
    Span where;
};

struct Rule {
    std::string name;
    Span where; ///< Of the name.
    std::vector<Variable> variables;
    std::vector<Scope> scopes = std::vector<Scope>(1); ///< The outermost first, and each after its parent.
    EmitTree to;
    Exprs targetConditions; ///< Each is = or != between two terms.

    [[nodiscard]] const Scope& from() const { return scopes.front(); }
    /// Gives the variable's `use` its id, and returns that.
    const Expr& declare(Variable variable);
    /// The variables of `from` and `let` that have a name.
    [[nodiscard]] std::vector<VariableId> sourceVariables() const;
    [[nodiscard]] std::vector<std::string> namesOf(const std::vector<VariableId>& ids) const;
    /// The variables that the expression uses, with those that their definitions use in place of any Let.
    [[nodiscard]] std::set<VariableId> inputsOf(const Expr& expression) const;
};

/// A `select` has one scope and makes no nodes. A `build` has an outermost scope with one row, and one for each `for`.
struct Query : Rule {
    std::vector<VariableId> selected;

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
};

} // namespace espalier::ir
