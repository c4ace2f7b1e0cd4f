#include "ir/bind/rule_binder.h"

#include "base/text_tools.h"
#include "ir/bind/feasibility.h"
#include "ir/bind/scope_binder.h"
#include "ir/bind/unchecked_steps.h"

namespace espalier::ir {
namespace {

using language::Expression;
using Use = ExpressionBinder::Use;

class RuleBinder {
public:
    RuleBinder(const language::RuleStatement& statement, const Program& program, Problems& problems)
        : m_statement(statement), m_program(program),
          m_problems(problems), m_rule{statement.name.text, problems.tree().span(statement.name.range)},
          m_source(m_rule, problems), m_target(program, Side::Target, problems)
    {
    }

    Rule bind()
    {
        bindSource();
        for (const language::Path& path : m_statement.to.paths)
            m_target.add(path);
        const std::size_t errorsBefore = m_problems.errorCount();
        ExpressionBinder variables = m_source;
        declareTargetVariables(variables);
        Pattern& to = m_target.pattern();
        std::vector<std::optional<Expr>> identities(to.nodes.size());
        for (NodeId id = 1; id < to.nodes.size(); ++id)
            identities[id] = bindTargetStep(id, variables);
        for (const language::WhereClause& clause : m_statement.targetWheres) {
            for (const Expression* condition : clause.condition.conjuncts())
                addTargetCondition(*condition, variables);
        }
        if (m_program.target && m_problems.errorCount() == errorsBefore) {
            checkFeasibility(to, *m_program.target, Side::Target, m_problems);
            reportUncheckedSteps(to, *m_program.target, m_problems);
        }
        for (NodeId id = 1; id < to.nodes.size(); ++id)
            m_rule.to.nodes.push_back({to.nodes[id], 0, std::nullopt, std::move(identities[id])});
        m_rule.to.nodes.front().children = to.nodes.front().children;
        for (NodeId id = 1; id < to.nodes.size(); ++id) {
            if (to.nodes[id].isOptional)
                m_rule.to.nodes[id].condition = hasSourceValue(id);
        }
        warnOfMisspellings();
        return std::move(m_rule);
    }

private:
    void bindSource()
    {
        Scope& from = m_rule.scopes.front();
        from.isDistinct = m_statement.from.isDistinct;
        from.where = m_rule.where;
        NameResolver resolver(m_program, Side::Source, m_problems);
        bindPattern(m_statement.from, resolver, m_rule, 0, m_source, m_problems);
        if (m_program.source)
            checkFeasibility(from.pattern, *m_program.source, Side::Source, m_problems);
        for (const language::LetClause& let : m_statement.lets)
            m_source.define(let, 0);
        from.filters = m_source.bindFilters(m_statement.wheres);
    }

    /// The names of nodes, and then the nulls.
    void declareTargetVariables(ExpressionBinder& variables)
    {
        std::vector<Step>& steps = m_target.pattern().nodes;
        for (NodeId id = 1; id < steps.size(); ++id) {
            const std::optional<language::Word>& alias = m_target.written(id).alias;
            const Variable* known = alias ? variables.find(alias->text) : nullptr;
            if (known && known->isFromSource())
                m_problems.add(
                    error("redefined", steps[id].where,
                          text("$%1 belongs to the source, so it cannot name a node of the target", alias->text),
                          text("choose another name")));
            else if (alias)
                steps[id].alias =
                    known ? known->use.variable()
                          : variables.declare(
                                {.name = alias->text, .kind = Variable::Kind::TargetNode, .use = {.type = Type::Node}});
        }
        for (NodeId id = 1; id < steps.size(); ++id) {
            const std::optional<language::ValueTest>& value = m_target.written(id).value;
            if (value && value->term.kind == Expression::Kind::Variable && !variables.find(value->term.text))
                variables.declare({.name = value->term.text, .kind = Variable::Kind::Null, .use = {.mayBeNull = true}});
        }
    }

    /// A variable of the target can only stand alone.
    Expr term(const Expression& written, ExpressionBinder& variables)
    {
        return (written.kind == Expression::Kind::Variable ? variables : m_source).bind(written, Use::Term);
    }

    /// Returns its identity.
    std::optional<Expr> bindTargetStep(NodeId id, ExpressionBinder& variables)
    {
        Step& step = m_target.pattern().nodes[id];
        const language::Step& written = m_target.written(id);
        if (!step.positions.empty())
            m_problems.add(error("target-position", step.where, text("a position can be asked of the source only"),
                                 text("remove it")));
        if (written.value)
            step.value = {written.value->isToken, term(written.value->term, variables)};
        if (written.identity && step.isAttribute)
            m_problems.error("misplaced-identity", written.identity->range,
                             text("an attribute has no identity of its own"), text("give it to its element"));
        else if (written.identity)
            return term(*written.identity, variables);
        return std::nullopt;
    }

    void addTargetCondition(const Expression& condition, ExpressionBinder& variables)
    {
        if (!condition.isOperator("=") && !condition.isOperator("!=")) {
            m_problems.error("target-condition", condition.range,
                             text("a where after to holds only = and !=, joined by and"),
                             text("for a condition on the source, move it before the to"));
            return;
        }
        const Exprs sides{term(condition.operands.front(), variables), term(condition.operands.back(), variables)};
        Expr& bound = m_rule.targetConditions.emplace_back(comparison(condition.text, sides.front(), sides.back()));
        // A null that equals a value is written as that is spelt.
        if (std::ranges::any_of(sides, &Expr::mayBeNull))
            bound = {.form = Expr::Comparison{condition.text}, .operands = sides, .type = Type::Boolean};
    }

    static std::vector<VariableId> variablesOf(const Emit& emit)
    {
        std::vector<VariableId> all = emit.value ? emit.value->term.variables() : std::vector<VariableId>();
        if (emit.identity)
            std::ranges::copy(emit.identity->variables(), std::back_inserter(all));
        return all;
    }

    /// The condition of a step with `?`. There is none if it always holds.
    std::optional<Expr> hasSourceValue(NodeId id)
    {
        Exprs present;
        for (const NodeId below : m_rule.to.subtree(id)) {
            for (const VariableId used : variablesOf(m_rule.to.nodes[below])) {
                const Variable& variable = m_rule.variables[used];
                if (variable.isFromSource() && !variable.use.mayBeMissing())
                    return std::nullopt;
                if (variable.isFromSource() && std::ranges::count(present, isPresent(variable.use)) == 0)
                    present.push_back(isPresent(variable.use));
            }
        }
        if (const Emit& emit = m_rule.to.nodes[id]; present.empty()) {
            m_problems.add(warning("never-written", emit.where,
                                   text("%1? has no source variable under it, so it is always left out", emit.spelling),
                                   text("remove the ?")));
        }
        return anyOf(std::move(present));
    }

    /// A slip in a variable's name would silently make it a null, and leave the one that was meant unused.
    void warnOfMisspellings()
    {
        const language::SyntaxTree& tree = m_problems.tree();
        std::map<std::string_view, int> uses;
        for (auto token = std::ranges::lower_bound(tree.tokens, m_statement.range.begin, {},
                                                   [](const language::Token& each) { return each.range.begin; });
             token->range.begin < m_statement.range.end; ++token) {
            if (token->kind == language::Token::Kind::Variable)
                ++uses[tree.slice(token->range).substr(1)];
        }
        std::vector<std::string> unused;
        for (const VariableId id : m_rule.sourceVariables()) {
            if (uses[m_rule.variables[id].name] == 1 && m_rule.variables[id].use.type != Type::Node)
                unused.push_back(m_rule.variables[id].name);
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
    const Program& m_program;
    Problems& m_problems;
    Rule m_rule;
    ExpressionBinder m_source;
    NameResolver m_target;
};

} // namespace

Rule bindRule(const language::RuleStatement& statement, const Program& program, Problems& problems)
{
    return RuleBinder(statement, program, problems).bind();
}

} // namespace espalier::ir
