#include "ir/bind/scope_binder.h"

namespace espalier::ir {
namespace {

/// The steps in the order in which they are tried: those that must match, then each optional part in the same way.
void addInMatchingOrder(const Pattern& pattern, NodeId top, std::vector<NodeId>& order)
{
    std::set<NodeId> required{top};
    std::vector<NodeId> optional;
    for (const NodeId id : pattern.subtree(top)) {
        if (id != top && !required.contains(pattern.nodes[id].parent))
            continue;
        if (id != top && pattern.nodes[id].isOptional) {
            optional.push_back(id);
        } else {
            required.insert(id);
            order.push_back(id);
        }
    }
    for (const NodeId id : optional)
        addInMatchingOrder(pattern, id, order);
}

void markEnds(Pattern& pattern, NodeId last)
{
    pattern.nodes[last].ordersRows = true;
    // Where an optional step is absent, the path ends at the one before it.
    for (NodeId id = last; pattern.nodes[id].parent != Pattern::document; id = pattern.nodes[id].parent)
        pattern.nodes[pattern.nodes[id].parent].ordersRows |= pattern.nodes[id].isOptional;
}

} // namespace

void bindPattern(const language::PatternClause& clause, NameResolver& resolver, Rule& rule, ScopeId scope,
                 ExpressionBinder& variables, Problems& problems)
{
    Pattern& pattern = resolver.pattern();
    for (const language::Path& path : clause.paths)
        markEnds(pattern, resolver.add(path));
    std::vector<NodeId> order;
    addInMatchingOrder(pattern, Pattern::document, order);
    order.erase(order.begin());

    std::vector<bool> mayBeAbsent(pattern.nodes.size());
    std::vector<NodeId> tests;
    for (const NodeId id : order) {
        Step& step = pattern.nodes[id];
        const language::Step& written = resolver.written(id);
        mayBeAbsent[id] = step.isOptional || mayBeAbsent[step.parent];
        const auto declare = [&](const std::string& name, Type type, bool mayBeMissing) {
            const Variable variable{
                name,
                Variable::Kind::Matched,
                scope,
                id,
                {.type = type, .cardinality = mayBeMissing ? Cardinality::Optional : Cardinality::One}};
            step.ordersRows |= !name.empty();
            return name.empty() ? *rule.declare(variable).variable() : variables.declare(variable);
        };
        if (written.alias) {
            const Variable* known = variables.find(written.alias->text);
            if (known && known->use.type != Type::Node)
                problems.error("redefined", written.alias->range, text("$%1 already has a value", known->name),
                               text("choose another name"));
            step.alias = known ? known->use.variable() : declare(written.alias->text, Type::Node, mayBeAbsent[id]);
        }
        if (written.identity)
            problems.error("misplaced-identity", written.identity->range,
                           text("only a step in \"to\" can be given an identity"),
                           text("to name the node, write as $name"));
        if (!written.value)
            continue;
        const language::Expression& term = written.value->term;
        const bool binds = term.kind == language::Expression::Kind::Variable && !variables.find(term.text);
        step.slot = declare(binds ? term.text : "", resolver.typeOf(id), mayBeAbsent[id] || step.mayBeNil);
        if (!binds)
            tests.push_back(id);
    }

    for (NodeId id = 1; id < pattern.nodes.size(); ++id) {
        Step& step = pattern.nodes[id];
        step.isCounted = step.ordersRows && !rule.scopes[scope].isDistinct;
        const std::optional<language::ValueTest>& written = resolver.written(id).value;
        if (written)
            step.value = {written->isToken, variables.bind(written->term, ExpressionBinder::Use::Value)};
        if (std::ranges::count(tests, id) > 0) {
            Expr own = rule.variables[step.slot].use;
            own.range = resolver.written(id).name.range;
            step.test = comparison("=", std::move(own), step.value->term);
        }
        std::vector<VariableId>& matched = rule.scopes[scope].matched;
        for (const std::optional<VariableId> variable : {step.alias, step.valueVariable()}) {
            if (variable && rule.variables[*variable].scope == scope && std::ranges::count(matched, *variable) == 0)
                matched.push_back(*variable);
        }
    }
    rule.scopes[scope].pattern = pattern;
}

} // namespace espalier::ir
