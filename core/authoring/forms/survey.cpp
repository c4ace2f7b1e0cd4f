#include "authoring/forms/survey.h"

#include "language/parser.h"

#include <algorithm>

namespace espalier::authoring {

const language::Expression* Site::value() const
{
    if (kind == Kind::OwnValue)
        return &item->expression;
    return kind == Kind::Step && step().value ? &step().value->term : nullptr;
}

const Site* Site::enclosing(Kind wanted) const
{
    const Site* site = parent;
    while (site && site->kind != wanted)
        site = site->parent;
    return site;
}

bool Site::isInside(const Site& outer) const
{
    return parent && (parent == &outer || parent->isInside(outer));
}

Range headOf(const language::Loop& loop)
{
    Range head{loop.from.range.begin, std::max(loop.from.range.end, loop.orderRange.end)};
    const auto reach = [&head](const auto& clauses) {
        for (const auto& clause : clauses)
            head.end = std::max(head.end, clause.range.end);
    };
    reach(loop.lets);
    reach(loop.wheres);
    reach(loop.groups);
    for (const language::GroupClause& group : loop.groups) {
        reach(group.lets);
        reach(group.wheres);
    }
    return head;
}

Survey::Survey(const CheckedProject& project, std::string text)
    : m_project(project), m_syntax(language::parse(std::move(text), {})),
      m_schemas(std::make_shared<Schemas>(Schemas{{project, Side::Source}, {project, Side::Target}}))
{
    visitAll();
}

Survey::Survey(const Survey& earlier, std::string text)
    : m_project(earlier.m_project), m_syntax(language::parse(std::move(text), {})), m_schemas(earlier.m_schemas)
{
    visitAll();
}

const Resolver& Survey::resolver(Side side) const
{
    return side == Side::Source ? m_schemas->source : m_schemas->target;
}

std::size_t Survey::indexOf(const Site& site) const
{
    return std::ranges::find_if(m_sites, [&](const Site& each) { return &each == &site; }) - m_sites.begin();
}

const language::TemplateStatement* Survey::findTemplate(std::string_view name) const
{
    const auto found =
        std::ranges::find_if(m_syntax.templates, [&](const auto& each) { return each.name.text == name; });
    return found == m_syntax.templates.end() ? nullptr : &*found;
}

Range Survey::statementAt(std::size_t offset) const
{
    Range found;
    const auto search = [&](const auto& statements) {
        for (const auto& statement : statements)
            found = holds(statement.range, offset) ? statement.range : found;
    };
    search(m_syntax.rules);
    search(m_syntax.templates);
    search(m_syntax.exceptions);
    return found;
}

std::size_t Survey::countUses(std::string_view variable, Range range) const
{
    return std::ranges::count_if(m_syntax.tokensIn(range), [&](const language::Token& token) {
        return token.kind == language::Token::Kind::Variable && m_syntax.slice(token.range).substr(1) == variable;
    });
}

bool Survey::isVariable(const std::string& name, std::size_t offset) const
{
    return countUses(name, statementAt(offset)) > 0 ||
           std::ranges::any_of(m_syntax.parameters, [&](const auto& each) { return each.name.text == name; });
}

bool Survey::isCallable(const std::string& name) const
{
    const auto isNamed = [&](const auto& each) { return each.name.text == name; };
    return functions::findFunction(name) || findTemplate(name) || std::ranges::any_of(m_syntax.lookups, isNamed) ||
           std::ranges::any_of(m_syntax.functions, isNamed);
}

std::string Survey::spell(Side side, const NodePath& from, const NodePath& path) const
{
    std::string steps;
    for (const OutlineNode& node : outline(side).chainTo(path)) {
        if (node.path.size() <= from.size())
            continue;
        const std::string step = resolver(side).spelling(node);
        const std::string prefix(xml::prefixOf(std::string_view(step).substr(step.starts_with('@') ? 1 : 0)));
        if (!prefix.empty() && !node.declaredName.uri.empty() &&
            m_schemas->source.bind(prefix, node.declaredName.uri)) {
            m_schemas->target.bind(prefix, node.declaredName.uri);
            m_schemas->prefixes[prefix] = node.declaredName.uri;
        }
        steps += '/' + step;
    }
    return steps;
}

void Survey::visitAll()
{
    Variables ofSources(m_schemas->source);
    for (const language::FileStatement& source : m_syntax.furtherSources)
        ofSources.add({source.variable->text, outline(Side::Source).root().path + "/$" + source.variable->text});
    const auto none = std::make_shared<const Variables>(std::move(ofSources));
    for (const language::RuleStatement& rule : m_syntax.rules) {
        const Site inside = enter(rule, {.rule = rule.name.text, .target = NodePath(), .variables = none});
        for (const language::Path& path : rule.to.paths)
            visit(path, inside);
    }
    for (const language::InsteadStatement& exception : m_syntax.exceptions) {
        const Site inside = enter(exception, {.variables = none});
        for (const language::Item& item : exception.items)
            visit(item, inside);
    }
}

Site Survey::keep(const Site& site)
{
    return {
        .parent = &m_sites.emplace_back(site), .rule = site.rule, .target = site.target, .variables = site.variables};
}

Site Survey::enter(const language::Loop& loop, Site at)
{
    Variables variables = *at.variables;
    at.kind = Site::Kind::Loop;
    at.loop = &loop;
    at.firstOwnVariable = variables.all().size();
    variables.match(loop.from, [&](const std::string& name) { return isVariable(name, loop.from.range.begin); });
    for (const language::LetClause& let : loop.lets)
        variables.define(let.variable.text, let.value);
    at.variables = std::make_shared<const Variables>(variables);
    Site inside = keep(at);

    for (const language::GroupClause& group : loop.groups) {
        std::vector<Binding> keys;
        for (const auto& [variable, value] : group.keys) {
            if (value)
                variables.define(variable.text, *value);
            if (const Binding* key = variables.find(variable.text))
                keys.emplace_back(*key).isValue = true;
        }
        variables.gather(at.firstOwnVariable);
        for (Binding& key : keys) {
            key.definition = nullptr; // It speaks of one member, which the inside cannot.
            variables.add(std::move(key));
        }
        for (const language::LetClause& let : group.lets)
            variables.define(let.variable.text, let.value);
    }
    inside.variables = std::make_shared<const Variables>(std::move(variables));
    return inside;
}

void Survey::visit(const language::Path& path, Site at)
{
    const language::Item* item = at.item;
    for (std::size_t index = 0; index < path.steps.size(); ++index) {
        const language::Step& step = path.steps[index];
        const std::optional<OutlineNode> node =
            at.target ? m_schemas->target.resolve(*at.target, step.axis, (step.isAttribute ? "@" : "") + step.name.text)
                      : std::nullopt;
        at.target = node ? std::optional(node->path) : std::nullopt;
        at.repeats = node && node->repeats();
        at.item = item;
        at.path = &path;
        at.index = index;
        at = keep(at);
        for (const language::Item& inner : step.items)
            visit(inner, at);
    }
}

void Survey::visit(const language::Item& item, Site at)
{
    using Kind = language::Item::Kind;
    at.item = &item;
    switch (item.kind) {
    case Kind::Path: visit(item.path, at); break;
    case Kind::Value:
        at.kind = Site::Kind::OwnValue;
        keep(at);
        break;
    case Kind::Call: visitCall(item, at); break;
    case Kind::For: visit(item.items.front(), enter(*item.loop, at)); break;
    case Kind::If:
        at.kind = Site::Kind::Branch;
        for (; at.index < item.items.size(); ++at.index)
            visit(item.items[at.index], keep(at));
        break;
    case Kind::Group:
        for (const language::Item& inner : item.items)
            visit(inner, at);
        break;
    case Kind::Not:
    case Kind::Copy: break;
    }
}

void Survey::visitCall(const language::Item& call, Site at)
{
    constexpr std::size_t mostSites = 20'000; // Templates that call each other can unfold exponentially.
    const language::TemplateStatement* called = findTemplate(call.expression.text);
    const std::vector<language::Expression>& arguments = call.expression.operands;
    if (!called || called->parameters.size() != arguments.size() || m_sites.size() > mostSites)
        return;
    for (const Site* outer = at.enclosing(Site::Kind::Call); outer; outer = outer->enclosing(Site::Kind::Call)) {
        if (outer->item == &call)
            return;
    }
    Variables parameters(m_schemas->source);
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        const std::optional<SourcePlace> place = at.variables->placeOf(arguments[i]);
        parameters.add({.name = called->parameters[i].text,
                        .path = place ? std::optional(place->path) : std::nullopt,
                        .isList = place && place->isList});
    }
    at.kind = Site::Kind::Call;
    Site inside = keep(at);
    inside.variables = std::make_shared<const Variables>(std::move(parameters));
    for (const language::Item& item : called->items)
        visit(item, inside);
}

} // namespace espalier::authoring
