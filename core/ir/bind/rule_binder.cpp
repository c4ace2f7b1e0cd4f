#include "ir/bind/rule_binder.h"

#include "base/text_tools.h"
#include "ir/bind/loop_binder.h"

namespace espalier::ir {
namespace {

using language::Expression;

class RuleBinder {
public:
    RuleBinder(const language::RuleStatement& statement, const Program& program, const schema::PathSummary* document,
               ExceptionUses& uses, Problems& problems)
        : m_statement(statement),
          m_problems(problems), m_rule{statement.name.text, problems.tree().span(statement.name.range)},
          m_builder(m_rule, program, Side::Source, problems),
          m_emits(m_builder, [this](const auto& copy, const auto& at) { m_copies.bind(copy, at); }),
          m_copies(m_builder, m_emits, document, uses)
    {
    }

    Rule bind(const Definitions& definitions)
    {
        EmitBinder::Context top{{m_builder, definitions}};
        bindLoop(m_statement, top.names);
        m_rule.firing = top.names.scope();
        const std::size_t errorsBefore = m_problems.errorCount();
        m_emits.bindPatterns(m_statement.to.paths, top);
        for (const language::WhereClause& clause : m_statement.targetWheres) {
            for (const Expression* condition : clause.condition.conjuncts())
                addTargetCondition(*condition, top.names);
        }
        m_emits.finish(m_problems.errorCount() == errorsBefore);
        m_builder.finish();
        warnOfMisspellings();
        return std::move(m_rule);
    }

private:
    void addTargetCondition(const Expression& condition, const ExpressionBinder& variables)
    {
        if (!condition.isOperator("=") && !condition.isOperator("!=")) {
            m_problems.error("target-condition", condition.range,
                             text("a where after to holds only = and !=, joined by and"),
                             text("for a condition on the source, move it before the to"));
            return;
        }
        const Exprs sides{m_emits.term(condition.operands.front(), variables),
                          m_emits.term(condition.operands.back(), variables)};
        Expr& bound = m_rule.targetConditions.emplace_back(comparison(condition.text, sides.front(), sides.back()));
        // A null that equals a value is written as that is spelt.
        if (std::ranges::any_of(sides, &Expr::mayBeNull))
            bound = {.form = Expr::Comparison{condition.text}, .operands = sides, .type = Type::Boolean};
    }

    /// A slip in a variable's name would silently make it a null, and leave the one that was meant unused.
    void warnOfMisspellings()
    {
        const language::SyntaxTree& tree = m_problems.tree();
        std::map<std::string_view, int> uses;
        for (const language::Token& token : tree.tokensIn(m_statement.range)) {
            if (token.kind == language::Token::Kind::Variable)
                ++uses[tree.slice(token.range).substr(1)];
        }
        std::vector<std::string> unused;
        for (const Variable& variable : m_rule.variables) {
            if (variable.isFromSource() && uses[variable.name] == 1 && variable.use.type != Type::Node)
                unused.push_back(variable.name);
        }
        for (const Emit& emit : m_rule.to.nodes) {
            const Variable* null = emit.valueVariable() ? &m_rule.variables[*emit.valueVariable()] : nullptr;
            if (!null || null->kind != Variable::Kind::Null || uses[null->name] > 1 || null->name.size() <= 2)
                continue;
            if (const std::optional<std::string> meant = closestName(null->name, unused)) {
                m_problems
                    .add(warning("unbound-variable", tree.span(emit.value->term.range),
                                 text("$%1 is not bound in \"from\", so its value is invented", null->name),
                                 text("did you mean %1?", '$' + *meant)))
                    .replacement = '$' + *meant;
            }
        }
    }

    const language::RuleStatement& m_statement;
    Problems& m_problems;
    Rule m_rule;
    RuleBuilder m_builder;
    EmitBinder m_emits;
    CopyBinder m_copies;
};

} // namespace

Rule bindRule(const language::RuleStatement& statement, const Program& program, const Definitions& definitions,
              const schema::PathSummary* document, ExceptionUses& uses, Problems& problems)
{
    return RuleBinder(statement, program, document, uses, problems).bind(definitions);
}

} // namespace espalier::ir
