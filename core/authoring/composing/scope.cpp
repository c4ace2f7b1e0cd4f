#include "authoring/composing/scope.h"

#include "authoring/drawing/records.h"

#include <algorithm>

namespace espalier::authoring::composing {

using language::Expression;

Scope::Scope(Manuscript& manuscript, Range statement) : m_manuscript(&manuscript), m_statement(statement)
{
    for (const language::ParamStatement& parameter : manuscript.syntax().parameters)
        m_variables.insert(parameter.name.text);
    for (const language::FileStatement& source : manuscript.syntax().furtherSources)
        bind(source.variable->text,
             Binding{.node = manuscript.outline(Side::Source).root().path + "/$" + source.variable->text});
}

void Scope::enter(const language::Loop& loop)
{
    const auto own = std::ssize(m_bindings);
    for (const language::Path& path : loop.from.paths) {
        std::optional<Binding> start = path.origin ? meaningOf(*path.origin) : Binding();
        if (path.member)
            m_variables.insert(path.member->text);
        if (!start)
            continue;
        start = Binding{.node = start->node, .isListed = start->kind == Binding::Kind::Nodes, .loop = &loop};
        if (!path.steps.empty())
            enter(loop, path, *start, true);
        else if (path.member)
            bind(path.member->text, start);
    }
    define(loop.lets);
    for (const language::GroupClause& group : loop.groups) {
        std::vector<std::optional<Binding>> keys;
        for (const language::GroupClause::Key& key : group.keys)
            keys.push_back(meaningOf(key.value.value_or(Expression{Expression::Kind::Variable, key.variable.text})));
        // Only what has a name is gathered, and a key is the same for all members.
        const auto isLost = [](const Binding& each) {
            return each.variable.empty() || each.kind == Binding::Kind::Value;
        };
        m_bindings.erase(std::remove_if(m_bindings.begin() + own, m_bindings.end(), isLost), m_bindings.end());
        std::for_each(m_bindings.begin() + own, m_bindings.end(),
                      [](Binding& each) { each.kind = Binding::Kind::Nodes; });
        for (std::size_t i = 0; i < keys.size(); ++i) {
            if (keys[i])
                keys[i]->kind = Binding::Kind::Value;
            bind(group.keys[i].variable.text, keys[i]);
        }
        define(group.lets);
    }
}

bool Scope::enter(const language::Loop& loop, const language::Path& path, Binding above, bool isPattern)
{
    std::vector<Binding> passed;
    std::size_t counted = 0;
    for (const language::Step& step : path.steps) {
        std::optional<Binding> here = follow(above, step);
        if (!here)
            break;
        above = {.node = here->node,
                 .mayBeMissing = above.mayBeMissing || step.optionalMark.has_value(),
                 .isListed = above.isListed || here->kind == Binding::Kind::Nodes,
                 .loop = &loop,
                 .path = &path,
                 .step = &step};
        const bool isEnd = isPattern && &step == &path.steps.back();
        bool isCounted = isEnd || step.alias;
        for (const language::Item& item : step.items)
            isCounted |= item.kind == language::Item::Kind::Path && enter(loop, item.path, above, false);
        if (step.value && step.value->term.kind == Expression::Kind::Variable && !step.value->isToken) {
            Binding value = above;
            value.kind = Binding::Kind::Value;
            bind(step.value->term.text, value);
            isCounted = true;
        }
        passed.push_back(above);
        passed.back().variable = step.alias ? step.alias->text : isEnd && path.member ? path.member->text : "";
        counted = isCounted ? passed.size() : counted;
    }
    for (const Binding& each : std::span(passed).first(counted))
        bind(each.variable, each);
    return counted > 0;
}

void Scope::define(const std::vector<language::LetClause>& lets)
{
    for (const language::LetClause& let : lets)
        bind(let.variable.text, meaningOf(let.value));
}

void Scope::meet(const language::Step& step, const NodePath& node)
{
    if (step.value && step.value->term.kind == Expression::Kind::Variable)
        bind(step.value->term.text, Binding{.node = node, .kind = Binding::Kind::Value});
    if (step.alias)
        bind(step.alias->text, Binding{.node = node});
}

void Scope::bind(const std::string& variable, std::optional<Binding> meaning)
{
    m_variables.insert(variable);
    if (!meaning)
        return;
    meaning->variable = variable;
    m_bindings.push_back(std::move(*meaning));
}

std::string Scope::declare(const NodePath& node, bool aroundOthers, Binding::Kind kind)
{
    const std::string variable = freeVariable(node, aroundOthers);
    bind(variable, Binding{.node = node, .kind = kind});
    return '$' + variable;
}

void Scope::narrowTo(const std::vector<std::string>& variables)
{
    Scope fixed = *this;
    std::erase_if(fixed.m_bindings,
                  [&](const Binding& each) { return std::ranges::count(variables, each.variable) == 0; });
    std::erase_if(m_bindings, [&](const Binding& each) {
        const auto liesUnderIt = [&](const NodePath& list) {
            return std::ranges::any_of(fixed.m_bindings,
                                       [&](const Binding& other) { return isWithin(other.node, list); });
        };
        return !std::ranges::all_of(fixed.routeTo(each.node).lists, liesUnderIt);
    });
}

std::optional<Binding> Scope::follow(Binding above, const language::Step& step) const
{
    const std::optional<OutlineNode> node =
        m_manuscript->resolver(Side::Source)
            .resolve(above.node, step.axis, (step.isAttribute ? "@" : "") + step.name.text);
    if (!node)
        return std::nullopt;
    above.node = node->path;
    above.mayBeMissing |= !node->isRequired() || step.brackets.has_value();
    if ((node->repeats() || step.axis == language::Axis::Descendant) && step.positions.empty())
        above.kind = Binding::Kind::Nodes;
    return above;
}

std::optional<Binding> Scope::meaningOf(const Expression& expression) const
{
    std::optional<Binding> meaning;
    if (expression.kind == Expression::Kind::Variable) {
        const auto known = std::find_if(m_bindings.rbegin(), m_bindings.rend(),
                                        [&](const Binding& each) { return each.variable == expression.text; });
        if (known != m_bindings.rend())
            meaning = Binding{.node = known->node, .kind = known->kind, .mayBeMissing = known->mayBeMissing};
    } else if (expression.kind == Expression::Kind::Path) {
        meaning = expression.path->origin ? meaningOf(*expression.path->origin) : Binding();
        for (const language::Step& step : expression.path->steps)
            meaning = meaning ? follow(*meaning, step) : std::nullopt;
    } else if (expression.kind == Expression::Kind::Call && expression.operands.size() == 1 &&
               (expression.text == "first" || expression.text == "last")) {
        meaning = meaningOf(expression.operands.front());
        if (meaning && meaning->kind == Binding::Kind::Nodes)
            meaning->kind = Binding::Kind::Node;
    }
    return meaning;
}

std::set<NodePath> Scope::records() const
{
    std::set<NodePath> records;
    for (const Binding& each : m_bindings) {
        if (each.kind == Binding::Kind::Node)
            records.insert(recordOf(m_manuscript->outline(Side::Source), each.node));
    }
    records.erase(NodePath());
    return records;
}

Route Scope::routeTo(const NodePath& source) const
{
    const std::vector<OutlineNode> chain = m_manuscript->outline(Side::Source).chainTo(source);
    const auto listsAbove = [&](const NodePath& start) {
        return static_cast<std::size_t>(std::ranges::count_if(
            chain, [&](const OutlineNode& node) { return node.repeats() && node.path.size() <= start.size(); }));
    };
    // A step gets a name only if that saves a list, or if it is the one that its pattern is about.
    const auto rank = [&](const Binding& each) {
        const bool isWorthAName = each.path && each.step == &each.path->steps.back();
        return std::tuple(listsAbove(each.node), each.kind != Binding::Kind::Nodes, !each.variable.empty(),
                          !each.variable.empty() || isWorthAName || listsAbove(each.node) > 0, each.node.size());
    };
    Route route;
    for (std::size_t i = 0; i < m_bindings.size(); ++i) {
        const Binding& each = m_bindings[i];
        const bool leadsThere = each.kind == Binding::Kind::Value ? each.node == source : isWithin(source, each.node);
        if (leadsThere && std::get<3>(rank(each)) && (!route.start || rank(each) >= rank(m_bindings[*route.start])))
            route.start = i;
    }
    const Binding start = route.start ? m_bindings[*route.start] : Binding();
    route.listsAtHand = listsAbove(start.node);
    route.mayBeMissing = start.mayBeMissing;
    if (start.kind == Binding::Kind::Nodes)
        route.lists.push_back(start.node);
    for (const OutlineNode& node : chain) {
        if (node.path.size() <= start.node.size())
            continue;
        route.mayBeMissing |= !node.isRequired();
        if (node.repeats())
            route.lists.push_back(node.path);
    }
    return route;
}

std::string Scope::pathTo(const NodePath& source)
{
    const Route route = routeTo(source);
    if (!route.start)
        return m_manuscript->spellPath(Side::Source, {}, source);
    Binding& start = m_bindings[*route.start];
    if (start.variable.empty())
        name(start);
    return '$' + start.variable +
           (start.node == source ? "" : '/' + m_manuscript->spellPath(Side::Source, start.node, source));
}

std::string Scope::freeVariable(const NodePath& node, bool aroundOthers) const
{
    const std::vector<std::string> written =
        aroundOthers ? variablesIn(m_manuscript->syntax().slice(m_statement)) : std::vector<std::string>();
    const auto isTaken = [&](const std::string& name) {
        return m_variables.contains(name) || std::ranges::count(written, name) > 0;
    };
    const std::string name = nameAfter(lastStepOf(node));
    const bool needsParent = isTaken(name) && !parentOf(node).empty();
    return freeName(needsParent ? nameAfter(lastStepOf(parentOf(node))) + '-' + name : name, isTaken);
}

void Scope::name(Binding& binding)
{
    if (binding.loop->from.isDistinct)
        refuse(text("line %1 counts each %2 with the same values once, and this would tell them apart",
                    m_manuscript->syntax().span(binding.loop->from.range).line, lastStepOf(binding.node)));
    binding.variable = freeVariable(binding.node, true);
    m_variables.insert(binding.variable);
    const std::string variable = '$' + binding.variable;
    const language::Step& step = *binding.step;
    const std::optional<language::Word>& member = binding.path->member;
    if (member && !step.optionalMark) {
        // `$line in $shop/order/line` becomes `$order in $shop/order, $line in $order/line`.
        m_manuscript->replace(member->range, variable);
        m_manuscript->insert(step.range.end, ", $" + member->text + " in " + variable);
    } else {
        m_manuscript->insert(step.optionalMark.value_or(step.name.range).end, " as " + variable);
        // `order as $order/line` would read as a path from the variable.
        const language::Step* next = &step == &binding.path->steps.back() ? nullptr : std::next(&step);
        if (next && next->axis == language::Axis::Child && binding.path->steps.back().alias && !member &&
            !step.brackets && !step.value) {
            m_manuscript->replace(next->axisRange, "[");
            m_manuscript->insert(binding.path->range.end, "]");
        }
    }
}

} // namespace espalier::authoring::composing
