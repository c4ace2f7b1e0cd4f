#include "language/checker.h"

#include "base/text_tools.h"
#include "language/feasibility.h"
#include "language/query_checker.h"
#include "language/variable_scope.h"

#include <algorithm>

namespace espalier::language {
namespace {

class Checker {
public:
    Checker(Mapping& mapping, Problems& problems) : m_mapping(mapping), m_problems(problems), m_tree(problems.tree()) {}

    void checkAll()
    {
        for (const NamespaceStatement& binding : m_tree.namespaces) {
            claim("namespace", binding.prefix);
            m_mapping.namespaces.emplace(binding.prefix.text, binding.uri.text);
        }
        for (const ConstraintStatement& key : m_tree.keys)
            m_mapping.keys.push_back(constraint(key));
        for (const ConstraintStatement& dependency : m_tree.dependencies)
            m_mapping.dependencies.push_back(constraint(dependency));
        for (const RuleStatement& statement : m_tree.rules)
            m_mapping.rules.push_back(rule(statement));
        for (const QueryStatement& statement : m_tree.queries) {
            claim("query", statement.name);
            m_mapping.queries.push_back(checkQuery(statement, m_mapping, m_problems));
        }
        for (const SqlStatement& statement : m_tree.sqlQueries)
            claim("query", statement.name);
    }

private:
    void claim(const std::string& keyword, const Word& name)
    {
        const auto [first, isNew] = m_claimed.emplace(keyword + ' ' + name.text, name.range);
        if (!isNew) {
            m_problems.error("duplicate-name", name.range,
                             text("line %1 already has %2", m_tree.span(first->second).line, first->first),
                             text("give one of them another name"));
        }
    }

    Pattern resolve(const PatternClause& clause, Side side)
    {
        NameResolver resolver(m_mapping, side, m_problems);
        for (const Path& path : clause.paths)
            resolver.add(path);
        return resolver.pattern();
    }

    Rule rule(const RuleStatement& statement)
    {
        claim("rule", statement.name);
        Rule result{.name = statement.name.text,
                    .from = resolve(statement.from, Side::Source),
                    .where = m_tree.span(statement.name.range)};
        if (m_mapping.source)
            checkFeasibility(result.from, *m_mapping.source, Side::Source, &PatternNode::isOptional, m_problems);
        VariableScope scope(result.from, m_problems);
        for (const LetClause& let : statement.lets) {
            scope.define(let);
            result.lets.push_back({let.variable.text, let.value, typeOf(let.value, result.lets)});
        }
        result.conditions = scope.checkConditions(statement.wheres);

        result.to = resolve(statement.to, Side::Target);
        const std::size_t errorsBefore = m_problems.errorCount();
        for (const WhereClause& clause : statement.targetWheres) {
            for (const Expression* condition : clause.condition.conjuncts())
                addTargetCondition(result, *condition, scope);
        }
        for (NodeId id = 1; id < result.to.nodes.size(); ++id)
            checkTargetStep(result, id, scope);
        if (m_mapping.target && m_problems.errorCount() == errorsBefore) {
            const auto isOmissible = [&](const PatternNode& node) {
                return node.isOptional || (node.value && scope.mayBeMissing(node.value->term));
            };
            checkFeasibility(result.to, *m_mapping.target, Side::Target, isOmissible, m_problems);
        }
        return result;
    }

    void unsupported(const Span& where, Text what, Text remedy)
    {
        m_problems.add(error("not-supported", where, std::move(what), std::move(remedy)));
    }

    void addTargetCondition(Rule& rule, const Expression& condition, VariableScope& scope)
    {
        if (!condition.isOperator("=") && !condition.isOperator("!=")) {
            m_problems.error("target-condition", condition.range,
                             text("a where after to holds only = and !=, joined by and"),
                             text("for a condition on the source, move it before the to"));
            return;
        }
        const std::vector<std::string> known = rule.to.boundVariables();
        for (const Expression& side : condition.operands) {
            if (side.kind != Expression::Kind::Variable || scope.has(side.text))
                scope.checkTerm(side);
            else if (std::ranges::count(known, side.text) == 0)
                scope.checkValue(side);
            else
                checkIsNoTargetNode(rule, side);
        }
        rule.targetConditions.push_back(condition);
    }

    void checkIsNoTargetNode(const Rule& rule, const Expression& term)
    {
        if (term.kind == Expression::Kind::Variable && rule.to.isNodeVariable(term.text))
            m_problems.error("node-as-value", term.range, text("$%1 names a node, not a value", term.text),
                             text("give the value a variable of its own"));
    }

    /// A key or a dependency is about one path.
    void checkNamedChild(const PatternNode& node)
    {
        if (node.axis == Axis::Descendant)
            unsupported(node.where, text("// is not supported in a key or a dependency"),
                        text("name each step down to %1", node.spelling));
        else if (node.axis != Axis::Child)
            unsupported(node.where, text("sibling order is not supported in a key or a dependency"),
                        text("name the node as a child of its parent"));
        else if (!node.name.local)
            unsupported(node.where, text("* is not supported in a key or a dependency"), text("name the element"));
    }

    void checkTargetStep(const Rule& rule, NodeId id, VariableScope& scope)
    {
        const PatternNode& node = rule.to.nodes[id];
        if (!node.positions.empty())
            m_problems.add(error("target-position", node.where, text("a position can be asked of the source only"),
                                 text("remove it")));
        if (scope.has(node.alias))
            m_problems.add(error("redefined", node.where,
                                 text("$%1 belongs to the source, so it cannot name a node of the target", node.alias),
                                 text("choose another name")));
        if (node.value) {
            if (!scope.has(node.value->term.text))
                checkIsNoTargetNode(rule, node.value->term);
            scope.checkTerm(node.value->term);
            if (node.value->term.kind == Expression::Kind::Variable && !scope.has(node.value->term.text))
                warnOfMisspelling(rule, node.value->term);
        }
        if (node.identity && node.isAttribute)
            m_problems.error("misplaced-identity", node.identity->range,
                             text("an attribute has no identity of its own"), text("give it to its element"));
        else if (node.identity)
            scope.checkTerm(*node.identity);
        const auto isFromSource = [&](const Expression& term) {
            return std::ranges::any_of(term.variables(), [&](const Expression* each) { return scope.has(each->text); });
        };
        const auto usesSource = [&](NodeId below) {
            const PatternNode& step = rule.to.nodes[below];
            return (step.value && isFromSource(step.value->term)) || (step.identity && isFromSource(*step.identity));
        };
        if (node.isOptional && std::ranges::none_of(rule.to.subtree(id), usesSource)) {
            m_problems.add(warning("never-written", node.where,
                                   text("%1? has no source variable under it, so it is always left out", node.spelling),
                                   text("remove the ?")));
        }
    }

    /// A slip in a variable's name would silently make it a null.
    void warnOfMisspelling(const Rule& rule, const Expression& variable)
    {
        std::map<std::string, int> uses;
        const auto count = [&](const Expression& expression) {
            for (const Expression* each : expression.variables())
                ++uses[each->text];
        };
        for (const Pattern* pattern : {&rule.from, &rule.to}) {
            for (const PatternNode& node : pattern->nodes) {
                if (node.value)
                    count(node.value->term);
                if (node.identity)
                    count(*node.identity);
            }
        }
        std::ranges::for_each(rule.conditions, count);
        std::ranges::for_each(rule.targetConditions, count);
        for (const Let& let : rule.lets) {
            count(let.value);
            ++uses[let.variable];
        }
        std::vector<std::string> unused = rule.sourceVariables();
        std::erase_if(unused, [&](const std::string& name) { return uses[name] != 1; });
        const std::optional<std::string> meant =
            uses[variable.text] == 1 && variable.text.size() > 2 ? closestName(variable.text, unused) : std::nullopt;
        if (meant) {
            m_problems
                .add(warning("unbound-variable", m_tree.span(variable.range),
                             text("$%1 is not bound in \"from\", so its value is invented", variable.text),
                             text("did you mean %1?", '$' + *meant)))
                .replacement = '$' + *meant;
        }
    }

    Constraint constraint(const ConstraintStatement& statement)
    {
        NameResolver resolver(m_mapping, Side::Target, m_problems);
        Constraint result{.subject = resolver.add(statement.path),
                          .function = statement.function.text,
                          .statement = collapsed(m_tree.slice(statement.range)),
                          .where = m_tree.span(statement.range)};
        const bool isKey = result.function.empty();
        const NodeId owner = isKey ? result.subject : resolver.pattern().nodes[result.subject].parent;
        if (isKey ? resolver.pattern().nodes[owner].isAttribute : owner == Pattern::document) {
            m_problems.error("bad-constraint", statement.path.range,
                             isKey ? text("a key is about elements, not attributes")
                                   : text("the root has no parent whose fields it could depend on"),
                             isKey ? text("put the attribute among the fields, in parentheses")
                                   : text("name a node below it"));
            result.pattern = resolver.pattern();
            return result;
        }
        for (const Path& field : statement.fields)
            result.fields.push_back(resolver.add(field, owner));
        result.pattern = resolver.pattern();
        for (NodeId id = 1; id < result.pattern.nodes.size(); ++id)
            checkNamedChild(result.pattern.nodes[id]);
        for (const NodeId field : result.fields)
            checkHasValue(result.pattern.nodes[field]);
        if (!isKey)
            checkHasValue(result.pattern.nodes[result.subject]);
        return result;
    }

    void checkHasValue(const PatternNode& node)
    {
        if (!node.isAttribute && !node.elements.empty() &&
            !m_mapping.target->shapes->of(node.elements.front()).holdsText) {
            m_problems.add(error("bad-constraint", node.where,
                                 text("%1 holds no text, so it has no value to compare", node.spelling),
                                 text("name one of its children or attributes")));
        }
    }

    Mapping& m_mapping;
    Problems& m_problems;
    const SyntaxTree& m_tree;
    std::map<std::string, Range> m_claimed;
};

} // namespace

Mapping check(const SyntaxTree& tree, std::optional<schema::DocumentType> source,
              std::optional<schema::DocumentType> target, Diagnostics& diagnostics)
{
    Mapping mapping{std::move(source), std::move(target)};
    Problems problems(tree, diagnostics);
    Checker(mapping, problems).checkAll();
    return mapping;
}

} // namespace espalier::language
