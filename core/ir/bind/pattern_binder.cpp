#include "ir/bind/pattern_binder.h"

#include "ir/bind/feasibility.h"
#include "ir/bind/path_binder.h"

namespace espalier::ir {
namespace {

using language::Expression;
using language::Path;

bool readsFromRoot(const Expression& term)
{
    const auto startsAtRoot = [](const Path& path) { return !path.base() || readsFromRoot(*path.origin); };
    return (term.path && startsAtRoot(*term.path)) ||
           (term.loop && std::ranges::any_of(term.loop->from.paths, startsAtRoot)) ||
           std::ranges::any_of(term.operands, readsFromRoot);
}

bool testsWithRootPath(const Path& path)
{
    return std::ranges::any_of(path.steps, [](const language::Step& step) {
        return (step.value && readsFromRoot(step.value->term)) ||
               std::ranges::any_of(step.items, testsWithRootPath, &language::Item::path);
    });
}

class PatternBinder {
public:
    explicit PatternBinder(ExpressionBinder& names)
        : m_names(names), m_builder(names.builder()), m_scope(names.scope()), m_resolver(m_builder.resolver(m_scope)),
          m_pattern(m_resolver.pattern())
    {
    }

    /// Whether the path needs no more of this scope than a step to start from.
    [[nodiscard]] bool canTake(const Path& path) const
    {
        // What needs no variable is computed in the first scope, so that can neither test with it nor start from it.
        if (m_scope == 0 && m_builder.side == Side::Source && testsWithRootPath(path))
            return false;
        if (!path.base() || anchorOf(path))
            return true;
        const language::SyntaxTree& tree = m_builder.problems.tree();
        return m_scope != 0 &&
               std::ranges::none_of(tree.tokensIn(path.origin->range), [&](const language::Token& token) {
                   return token.kind == language::Token::Kind::Variable &&
                          m_mentioned.contains(std::string(tree.slice(token.range).substr(1)));
               });
    }

    NodeId add(const Path& path, std::optional<Operand> origin = std::nullopt)
    {
        const std::optional<NodeId> anchor = anchorOf(path);
        if (path.base() && !anchor && !origin)
            origin = admitInSource(path.range, m_names) ? m_names.operand(*path.origin) : unknownOperand();
        if (!hasSoundTerms(path))
            return m_builder.addStart(m_scope, unknownOperand().nodes(), {});
        const NodeId last = m_resolver.add(path, origin ? start(path, *origin) : anchor.value_or(Pattern::document));
        count(last);
        if (path.member && admitInSource(path.range, m_names))
            m_members.emplace_back(*path.member, last);
        noteNames(path);
        return last;
    }

    void count(NodeId last)
    {
        m_pattern.nodes[last].ordersRows = true;
        // Where an optional step is absent, the path ends at the one before it.
        for (NodeId id = last; m_pattern.nodes[id].parent != Pattern::document; id = m_pattern.nodes[id].parent)
            m_pattern.nodes[m_pattern.nodes[id].parent].ordersRows |=
                m_countsBindings && m_pattern.nodes[id].isOptional;
    }

    void countOnlyEnds() { m_countsBindings = false; }

    void finish()
    {
        const NodeId end = m_pattern.nodes.size();
        bindPart(Pattern::document, m_names);
        for (NodeId id = 1; id < end; ++id)
            checkStep(id);
        if (m_builder.side == Side::Source && m_builder.program.source)
            checkFeasibility(m_pattern, *m_builder.program.source, Side::Source, m_builder.problems);
    }

private:
    /// The step of this pattern that the path starts from, if that is there in each match.
    [[nodiscard]] std::optional<NodeId> anchorOf(const Path& path) const
    {
        const bool isVariable =
            path.base() && path.origin->kind == Expression::Kind::Variable && !path.steps.empty() && !path.filter;
        const auto named = isVariable ? m_anchors.find(path.origin->text) : m_anchors.end();
        return named == m_anchors.end() ? std::nullopt : std::optional(named->second);
    }

    void noteNames(const Path& path)
    {
        const language::SyntaxTree& tree = m_builder.problems.tree();
        for (const language::Token& token : tree.tokensIn(path.range)) {
            if (const std::string name(tree.slice(token.range).substr(1));
                token.kind == language::Token::Kind::Variable && !m_names.find(name))
                m_mentioned.insert(name);
        }
        const auto anchor = [this](const std::string& name, NodeId id) {
            m_mentioned.insert(name);
            m_anchors.erase(name);
            if (!m_pattern.nodes[id].isAttribute && !isOptional(id) && !m_pattern.nodes[id].elements.empty())
                m_anchors[name] = id;
        };
        for (NodeId id = 1; id < m_pattern.nodes.size(); ++id) {
            if (const auto& alias = m_resolver.written(id).alias; alias && !m_anchors.contains(alias->text))
                anchor(alias->text, id);
        }
        if (path.member && !m_members.empty())
            anchor(path.member->text, m_members.back().second);
    }

    [[nodiscard]] bool isOptional(NodeId id) const
    {
        const Step& step = m_pattern.nodes[id];
        return id != Pattern::document && (step.isOptional || step.isNegated || isOptional(step.parent));
    }

    NodeId start(const Path& path, const Operand& origin)
    {
        if (!origin.hasElements() && path.steps.empty() && !path.filter)
            return m_builder.addStart(m_scope, origin.values(), {{}, origin.at.path});
        if (!origin.hasElements()) {
            m_builder.problems.error("not-a-node", path.origin->range, text("this is a value, so nothing is under it"),
                                     text("name the node with as $name, or with for $name in"));
            return m_builder.addStart(m_scope, unknownOperand().nodes(), {});
        }
        const Expr nodes = origin.nodes();
        const bool needsOrder = nodes.isSequence() && !path.steps.empty();
        return m_builder.addStart(m_scope, needsOrder ? call("in-document-order", {nodes}) : nodes, origin.at,
                                  path.filter.get());
    }

    [[nodiscard]] bool hasSoundTerms(const Path& path) const
    {
        for (std::size_t index = 0; index < path.steps.size(); ++index) {
            if (!checkTermBeforeStep(path, index, m_names) ||
                !std::ranges::all_of(path.steps[index].items,
                                     [this](const language::Item& item) { return hasSoundTerms(item.path); }))
                return false;
        }
        return true;
    }

    /// The steps in the order in which they are tried: those that must match, then each optional part in the same way.
    void addInMatchingOrder(NodeId top, std::vector<NodeId>& order, std::vector<NodeId>& negated) const
    {
        std::set<NodeId> required{top};
        std::vector<NodeId> optional;
        for (const NodeId id : m_pattern.subtree(top)) {
            const Step& step = m_pattern.nodes[id];
            if (id == Pattern::document || step.isFolded || (id != top && !required.contains(step.parent)))
                continue;
            if (id != top && (step.isNegated || step.isOptional)) {
                (step.isNegated ? negated : optional).push_back(id);
            } else {
                required.insert(id);
                order.push_back(id);
            }
        }
        for (const NodeId id : optional)
            addInMatchingOrder(id, order, negated);
    }

    /// The whole pattern, or what one `not` holds.
    void bindPart(NodeId top, ExpressionBinder& names)
    {
        const bool isWhole = top == Pattern::document;
        std::vector<NodeId> order;
        std::vector<NodeId> negated;
        addInMatchingOrder(top, order, negated);
        std::set<NodeId> tests;
        for (const NodeId id : order) {
            if (!declareStep(id, names, isWhole && m_countsBindings))
                tests.insert(id);
        }
        std::ranges::sort(order);
        for (const NodeId id : order) {
            m_pattern.nodes[id].isCounted =
                m_pattern.nodes[id].ordersRows && !m_builder.rule.scopes[m_scope].isDistinct;
            if (const std::optional<language::ValueTest>& written = m_resolver.written(id).value;
                written && !tests.contains(id))
                m_pattern.nodes[id].value->term.range = written->term.range;
            if (isWhole)
                listVariables(id, tests.contains(id));
        }
        for (const auto& [name, id] : isWhole ? m_members : decltype(m_members)()) {
            const Operand member = operandAt(m_builder, m_scope, id, name.text);
            static_cast<void>(member.members());
            names.declare(name.text, member);
        }
        for (const NodeId id : tests)
            bindTest(id, names);
        for (const NodeId id : negated) {
            ExpressionBinder inside = names;
            bindPart(id, inside);
        }
    }

    /// Returns false if the step has a value that is a test.
    bool declareStep(NodeId id, ExpressionBinder& names, bool isCounted)
    {
        const language::Step& written = m_resolver.written(id);
        if (written.alias)
            declareAlias(id, *written.alias, names, isCounted);
        if (written.identity)
            m_builder.problems.error("misplaced-identity", written.identity->range,
                                     text("only a step in \"to\" can be given an identity"),
                                     text("to name the node, write as $name"));
        if (!written.value)
            return true;
        const Expression& term = written.value->term;
        const bool binds =
            term.kind == Expression::Kind::Variable && !names.find(term.text) &&
            std::ranges::none_of(m_members, [&](const auto& each) { return each.first.text == term.text; });
        const Expr slot =
            m_builder.declareAt(m_scope, id, binds ? term.text : "", m_resolver.typeOf(id, written.value->isToken));
        Step& step = m_pattern.nodes[id];
        step.slot = *slot.variable();
        step.value = {written.value->isToken || written.isText(), slot};
        step.ordersRows |= isCounted && binds;
        if (binds)
            names.declare(term.text, operandOf(slot));
        return binds;
    }

    void declareAlias(NodeId id, const language::Word& alias, ExpressionBinder& names, bool isCounted)
    {
        const Operand* known = names.find(alias.text);
        if (known && known->nodes) {
            m_pattern.nodes[id].alias = m_builder.keep(theOnly(known->nodes())).variable();
            return;
        }
        const Expr node = m_builder.declareAt(m_scope, id, alias.text, Type::Node);
        m_pattern.nodes[id].alias = node.variable();
        m_pattern.nodes[id].ordersRows |= isCounted;
        Operand named = operandAt(m_builder, m_scope, id, alias.text + "/.");
        named.nodes = operandOf(node).values;
        named.isAlias = true;
        names.introduce(alias, std::move(named));
    }

    /// Notes the variables that the rows have, in the order in which they are first written.
    void listVariables(NodeId id, bool isTest)
    {
        const Step& step = m_pattern.nodes[id];
        std::optional<VariableId> value = step.valueVariable();
        if (isTest) {
            const Expression& term = m_resolver.written(id).value->term;
            const Operand* known = term.kind == Expression::Kind::Variable ? m_names.find(term.text) : nullptr;
            value = known && !known->isPath ? known->values().variable() : std::nullopt;
        }
        std::vector<VariableId>& matched = m_builder.rule.scopes[m_scope].matched;
        for (const std::optional<VariableId> variable : {step.alias, value}) {
            if (variable && m_builder.rule.variables[*variable].scope == m_scope &&
                m_builder.rule.variables[*variable].kind == Variable::Kind::Matched &&
                std::ranges::count(matched, *variable) == 0)
                matched.push_back(*variable);
        }
    }

    void bindTest(NodeId id, const ExpressionBinder& names)
    {
        const language::Step& written = m_resolver.written(id);
        const Expr term = names.bind(written.value->term, ExpressionBinder::Use::Value);
        Step& step = m_pattern.nodes[id];
        Expr own = m_builder.rule.variables[step.slot].use;
        own.range = written.name.range;
        Expr test = comparison("=", std::move(own), term);
        if (!m_builder.rule.needsRowsOf(m_scope, term)) {
            step.value->term = term;
            step.test = std::move(test);
            return;
        }
        // The term is known only once the rows are, so the step must not be one of several that a row could have.
        NodeId top = id;
        while (top != Pattern::document && !m_pattern.nodes[top].isCounted && m_pattern.nodes[top].isSingle)
            top = m_pattern.nodes[top].parent;
        if (isOptional(id) || step.value->isToken || (top != Pattern::document && !m_pattern.nodes[top].isCounted))
            m_builder.problems.error("not-supported", written.value->term.range,
                                     text("this needs the nodes that the same pattern finds, so it cannot test them"),
                                     text("bind the value with = $variable, and compare that in a where clause"));
        static_cast<void>(m_builder.valueAt(m_scope, id));
        test.range = written.range;
        m_builder.addFilter(m_scope, std::move(test));
    }

    void checkStep(NodeId id) const
    {
        const Step& step = m_pattern.nodes[id];
        const language::Range range = m_resolver.written(id).name.range;
        if (step.isNegated || step.facet != Step::Facet::None || !step.alternatives.empty())
            admitInSource(range, m_names);
    }

    ExpressionBinder& m_names;
    RuleBuilder& m_builder;
    ScopeId m_scope;
    NameResolver& m_resolver;
    Pattern& m_pattern;
    bool m_countsBindings = true;
    std::vector<std::pair<language::Word, NodeId>> m_members; ///< The variables before `in`.
    std::map<std::string, NodeId> m_anchors;
    std::set<std::string> m_mentioned; ///< The variables that the patterns so far may bind.
};

} // namespace

std::size_t bindPatterns(std::span<const Path> paths, ExpressionBinder& names)
{
    PatternBinder binder(names);
    std::size_t taken = 0;
    for (; taken < paths.size() && binder.canTake(paths[taken]); ++taken)
        binder.add(paths[taken]);
    binder.finish();
    return taken;
}

NodeId bindSelection(const Path& path, const std::optional<Operand>& origin, ExpressionBinder& names)
{
    PatternBinder binder(names);
    binder.countOnlyEnds();
    const NodeId last = binder.add(path, origin);
    binder.finish();
    return last;
}

NodeId bindStepAt(const language::Step& step, const Expr& element, const Whereabouts& at, ExpressionBinder& names)
{
    PatternBinder binder(names);
    NodeId last = names.builder().addStart(names.scope(), element, at, step.isAttribute ? nullptr : &step);
    language::Step child = step;
    child.axis = Axis::Child;
    NameResolver& resolver = names.builder().resolver(names.scope());
    if (step.isAttribute)
        last = resolver.addStep(resolver.hold(std::move(child)), last);
    binder.count(last);
    binder.finish();
    return last;
}

NodeId bindMeeting(const Path& path, const Expr& element, const Whereabouts& at, ExpressionBinder& names)
{
    PatternBinder binder(names);
    const NodeId last = binder.add(path);
    binder.finish();
    RuleBuilder& builder = names.builder();
    builder.addFilter(names.scope(), comparison("=", builder.nodeAt(names.scope(), last), element));
    if (const std::optional<language::Word>& alias = path.steps.back().alias) {
        Operand met = *names.find(alias->text);
        met.at = at;
        names.declare(alias->text, std::move(met));
    }
    return last;
}

bool checkTermBeforeStep(const Path& path, std::size_t index, const ExpressionBinder& names)
{
    const std::optional<language::ValueTest>& value = path.steps[index].value;
    if (!value || index + 1 == path.steps.size() || path.steps[index + 1].axis > Axis::Descendant)
        return true;
    const Expression& term = value->term;
    const Operand* known = term.kind == Expression::Kind::Variable ? names.find(term.text) : nullptr;
    const bool picksNode = term.kind == Expression::Kind::Call && (term.text == "first" || term.text == "last");
    if (!picksNode && !(known && known->hasElements()))
        return true;
    const language::Range range{term.range.begin, path.range.end};
    const std::string meant = '(' + std::string(names.problems().tree().slice(range)) + ')';
    names.problems()
        .error("path-as-term", range, text("a path after = needs parentheses"), text("write %1", meant))
        .replacement = meant;
    return false;
}

} // namespace espalier::ir
