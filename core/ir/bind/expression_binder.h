#pragma once

#include "ir/bind/definitions.h"
#include "ir/bind/operand.h"

#include <map>

namespace espalier::ir {

/// The names that are visible at one place of a rule, and the scope that it is in. A copy starts an inner place.
/// After an error a result stands in for the expression, so that checking can go on.
class ExpressionBinder {
public:
    /// What a value may be.
    enum class Use {
        Value, ///< It is compared or computed with.
        Term,  ///< A node is given it, so it may also be a null.
    };

    /// It sees the project's parameters.
    ExpressionBinder(RuleBuilder& builder, const Definitions& definitions);

    [[nodiscard]] RuleBuilder& builder() const { return *m_builder; }
    [[nodiscard]] const Definitions& definitions() const { return *m_definitions; }
    [[nodiscard]] Problems& problems() const { return m_builder->problems; }
    [[nodiscard]] ScopeId scope() const { return m_scope; }
    void enter(ScopeId scope) { m_scope = scope; }
    /// The same place in a new scope inside this one.
    [[nodiscard]] ExpressionBinder inner(language::Range where) const;
    /// The place in the body of a function or a template, which sees only the arguments and the parameters.
    [[nodiscard]] ExpressionBinder called(const language::Expression& call,
                                          const std::vector<language::Word>& parameters) const;
    /// The same place, with no names but the parameters.
    [[nodiscard]] ExpressionBinder apart() const;

    /// Null if there is none of this name.
    [[nodiscard]] const Operand* find(const std::string& name) const;
    void declare(const std::string& name, Operand operand);
    /// The same, but it is an error if the name is taken.
    void introduce(const language::Word& name, Operand operand);
    void define(const language::LetClause& let);
    /// The names that were declared since its scope began.
    [[nodiscard]] const std::vector<std::string>& ownNames() const { return m_ownNames; }
    /// Lets position() count the rows of its scope. Until then it has no meaning.
    void countRows();
    void forgetPosition() { m_position = {}; }

    [[nodiscard]] Operand operand(const language::Expression& written) const;
    /// One value.
    [[nodiscard]] Expr bind(const language::Expression& written, Use use) const;
    [[nodiscard]] Expr valueOf(const Operand& operand, const language::Expression& written, Use use) const;
    /// A path holds if it leads to a node, unless that has a boolean value.
    [[nodiscard]] Expr condition(const language::Expression& written) const;
    /// Adds the conditions to its scope.
    void filter(const std::vector<language::WhereClause>& clauses) const;
    /// Whether it is known that none of the nodes has text of its own.
    [[nodiscard]] bool lacksText(const Operand& operand) const;

private:
    [[nodiscard]] Operand variable(const language::Expression& written) const;
    [[nodiscard]] Expr operation(const language::Expression& written) const;
    [[nodiscard]] Expr comparisonOf(const language::Expression& written) const;
    [[nodiscard]] Expr inventionOf(const language::Expression& written) const;

    RuleBuilder* m_builder;
    const Definitions* m_definitions;
    ScopeId m_scope = 0;
    std::map<std::string, std::shared_ptr<const Operand>> m_visible;
    std::vector<std::string> m_ownNames;
    Operand::Source m_position;
    std::size_t m_callDepth = 0;
};

} // namespace espalier::ir
