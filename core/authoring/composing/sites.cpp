#include "authoring/composing/sites.h"

#include <algorithm>
#include <utility>

namespace espalier::authoring::composing {
namespace {

using language::Expression;
using language::InsteadStatement;
using language::Item;
using language::Path;
using language::Step;

std::string spellingOf(const Step& step)
{
    return (step.isAttribute ? "@" : "") + step.name.text;
}

/// The node at each step of the statement's path, from the last step up to the nearest `//`. None if it cannot match.
std::vector<NodePath> meetingOf(const Manuscript& manuscript, const InsteadStatement& exception, NodePath node)
{
    const std::vector<Step>& steps = exception.from.paths.front().steps;
    std::vector<NodePath> met;
    for (auto step = steps.rbegin(); step != steps.rend() && !node.empty(); ++step) {
        const auto isIt = [&](const std::string& name) {
            const auto named = manuscript.resolver(Side::Source).resolve(parentOf(node), language::Axis::Child, name);
            return named && named->path == node;
        };
        const auto isAlternative = [&](const language::Word& word) { return isIt(word.text); };
        if (step->name.text != "*" && !isIt(spellingOf(*step)) &&
            std::ranges::none_of(step->alternatives, isAlternative))
            return {};
        met.push_back(node);
        if (step->axis != language::Axis::Child)
            return met;
        node = parentOf(node);
    }
    return node.empty() && met.size() == steps.size() ? met : std::vector<NodePath>();
}

bool takesAll(const InsteadStatement& exception)
{
    return exception.wheres.empty() && std::ranges::none_of(exception.from.paths.front().steps, [](const Step& step) {
               return step.brackets || (step.value && step.value->term.kind != Expression::Kind::Variable);
           });
}

bool bindsValue(const Path& path)
{
    return std::ranges::any_of(path.steps, [](const Step& step) {
        return (step.value && step.value->term.kind == Expression::Kind::Variable) ||
               std::ranges::any_of(step.items, [](const Item& item) { return bindsValue(item.path); });
    });
}

class SiteFinder {
public:
    SiteFinder(Manuscript& manuscript, NodePath wanted) : m_manuscript(manuscript), m_wanted(std::move(wanted)) {}

    SiteMap run()
    {
        for (const language::RuleStatement& rule : m_manuscript.syntax().rules) {
            Site at{.scope = Scope(m_manuscript, rule.range), .rule = &rule};
            enter(rule, at);
            for (const Path& path : rule.to.paths)
                visit(path, at);
        }
        return std::move(m_map);
    }

private:
    // Each takes the site that its items stand in, with `parent` as that site's own index.

    static void enter(const language::Loop& loop, Site& at)
    {
        at.scope.enter(loop);
        const bool hasList = std::ranges::any_of(
            at.scope.bindings(), [&](const Binding& each) { return each.loop == &loop && each.isListed; });
        if (hasList || &loop != at.rule)
            at.loop = &loop;
        at.isPassage |= hasList || !loop.groups.empty() || (&loop != at.rule && !loop.wheres.empty());
    }

    void visit(const Path& path, Site at)
    {
        for (const Step& step : path.steps) {
            const std::optional<OutlineNode> node =
                m_manuscript.resolver(Side::Target).resolve(at.target, step.axis, spellingOf(step));
            const bool isWanted = node && (m_wanted.empty() || isWithin(m_wanted, node->path));
            if (!node || (!isWanted && std::ranges::none_of(path.steps, isSiblingAxis, &Step::axis)))
                return;
            at.target = node->path;
            at.path = &path;
            at.step = &step;
            at.value = step.value ? &step.value->term : nullptr;
            at.repeats = node->repeats();
            at.isRecord = at.repeats && at.loop;
            at.isPassage &= !at.repeats;
            if (at.repeats)
                at.identity = step.identity && at.loop ? &*step.identity : nullptr;
            const Site site = narrowed(at);
            // What an identity merges still runs for each firing, so the loop goes on to the records in it.
            if (!at.isPassage && !site.comesInPieces)
                at.loop = nullptr;
            if (isWanted) {
                at.parent = m_map.sites.size();
                m_map.sites.push_back(site);
                visit(step.items, at);
            }
        }
    }

    [[nodiscard]] Site narrowed(Site site) const
    {
        if (site.identity) {
            const std::size_t before = site.scope.bindings().size();
            site.scope.narrowTo(variablesIn(m_manuscript.syntax().slice(site.identity->range)));
            site.comesInPieces = site.scope.bindings().size() < before;
        }
        return site;
    }

    void visit(const std::vector<Item>& items, const Site& at)
    {
        for (const Item& item : items)
            visit(item, at);
    }

    void visit(const Item& item, const Site& at)
    {
        if (item.kind == Item::Kind::Path) {
            visit(item.path, at);
            return;
        }
        Site inside = at;
        switch (item.kind) {
        case Item::Kind::Value:
            inside.path = nullptr;
            inside.step = nullptr;
            inside.value = &item.expression;
            inside.repeats = inside.isRecord = false;
            m_map.sites.push_back(narrowed(std::move(inside)));
            return;
        case Item::Kind::Call: visitTemplate(item.expression, std::move(inside)); return;
        case Item::Kind::Copy:
            if (const std::optional<Binding> copied = at.scope.meaningOf(item.expression); copied && at.parent)
                visitCopy(copied->node, std::move(inside));
            return;
        case Item::Kind::For: enter(*item.loop, inside); break;
        case Item::Kind::If: inside.isPassage = true; break;
        default: break;
        }
        visit(item.items, inside);
    }

    void visitTemplate(const Expression& call, Site at)
    {
        const auto& templates = m_manuscript.syntax().templates;
        const auto called = std::ranges::find(templates, call.text, [](const auto& each) { return each.name.text; });
        if (called == templates.end() || called->parameters.size() != call.operands.size() ||
            !m_calls.insert(call.text).second)
            return;
        Scope scope(m_manuscript, called->range);
        for (std::size_t i = 0; i < call.operands.size(); ++i) {
            std::optional<Binding> argument = at.scope.meaningOf(call.operands[i]);
            if (argument)
                argument->mayBeMissing = false; // Or else the template adds nothing.
            scope.bind(called->parameters[i].text, argument);
        }
        at.scope = std::move(scope);
        at.inTemplate = &*called;
        visit(called->items, at);
        m_calls.erase(call.text);
    }

    void visitCopy(const NodePath& source, Site at)
    {
        m_map.copies.push_back({source, at.target, *at.parent});
        if (m_wanted.size() <= at.target.size())
            return;
        at.isPassage = false;
        at.loop = nullptr;
        at.inTemplate = nullptr;
        for (const OutlineNode& child : m_manuscript.resolver(Side::Source).candidates(source, language::Axis::Child)) {
            if (visitExceptions(child.path, at))
                continue;
            const std::optional<OutlineNode> made = namesakeIn(m_manuscript, at.target, child);
            if (made && isWithin(m_wanted, made->path)) {
                Site inside = at;
                inside.target = made->path;
                visitCopy(child.path, std::move(inside));
            }
        }
    }

    /// Returns whether one of them takes all these nodes.
    bool visitExceptions(const NodePath& source, const Site& at)
    {
        for (const InsteadStatement& exception : m_manuscript.syntax().exceptions) {
            const std::vector<NodePath> met = meetingOf(m_manuscript, exception, source);
            if (met.empty())
                continue;
            // Items that copy into their own parent would meet the statement again in a recursive schema.
            if (const auto key = std::pair(&exception, at.target); m_meetings.insert(key).second) {
                Site inside = at;
                inside.inException = &exception;
                inside.scope = Scope(m_manuscript, exception.range);
                const std::vector<Step>& steps = exception.from.paths.front().steps;
                for (std::size_t i = met.size(); i-- > 0;)
                    inside.scope.meet(steps[steps.size() - 1 - i], met[i]);
                visit(exception.items, inside);
                m_meetings.erase(key);
            }
            if (takesAll(exception))
                return true;
        }
        return false;
    }

    Manuscript& m_manuscript;
    NodePath m_wanted;
    SiteMap m_map;
    std::set<std::string> m_calls;
    std::set<std::pair<const InsteadStatement*, NodePath>> m_meetings;
};

/// Notes an edit for each part of the expression that Scope::pathTo() could write again.
void numberSources(const Expression& expression, const Scope& scope, Formula& formula, std::vector<Edit>& edits)
{
    const bool isPath = expression.kind == Expression::Kind::Path && !expression.path->filter &&
                        std::ranges::all_of(expression.path->steps, [](const Step& step) {
                            return !step.brackets && step.axis == language::Axis::Child && step.name.text != "*";
                        });
    const std::optional<Binding> meaning =
        isPath || expression.kind == Expression::Kind::Variable ? scope.meaningOf(expression) : std::nullopt;
    if (meaning) {
        const auto known = std::ranges::find(formula.sources, meaning->node);
        edits.push_back({expression.range, '$' + std::to_string(known - formula.sources.begin() + 1)});
        if (known == formula.sources.end())
            formula.sources.push_back(meaning->node);
    } else if (expression.kind != Expression::Kind::For) {
        for (const Expression& operand : expression.operands)
            numberSources(operand, scope, formula, edits);
    }
}

} // namespace

Formula Site::formula(const language::SyntaxTree& syntax) const
{
    if (!value)
        return {};
    Formula result;
    std::vector<Edit> edits;
    numberSources(*value, scope, result, edits);
    for (Edit& edit : edits)
        edit.range = {edit.range.begin - value->range.begin, edit.range.end - value->range.begin};
    result.expression = onOneLine(applied(syntax.slice(value->range), edits));
    if (result.expression.starts_with('('))
        result.expression = result.expression.substr(1, result.expression.size() - 2);
    return result;
}

bool SiteMap::isUnder(const Site& site, const Site& ancestor) const
{
    return &site == &ancestor || (site.parent && isUnder(sites[*site.parent], ancestor));
}

const Site* SiteMap::repeatAround(const Site& site) const
{
    if (site.repeats)
        return &site;
    return site.parent ? repeatAround(sites[*site.parent]) : nullptr;
}

SiteMap sitesOf(Manuscript& manuscript, const NodePath& target)
{
    return SiteFinder(manuscript, target).run();
}

const InsteadStatement* exceptionFor(const Manuscript& manuscript, const NodePath& source)
{
    for (const InsteadStatement& exception : manuscript.syntax().exceptions) {
        if (takesAll(exception) && !meetingOf(manuscript, exception, source).empty())
            return &exception;
    }
    return nullptr;
}

std::optional<OutlineNode> namesakeIn(const Manuscript& manuscript, const NodePath& target, const OutlineNode& source)
{
    const std::string mark = source.kind == OutlineNode::Kind::Attribute ? "@" : "";
    return manuscript.resolver(Side::Target).resolve(target, language::Axis::Child, mark + source.declaredName.local);
}

bool bindsValues(const language::RuleStatement& rule)
{
    return std::ranges::any_of(rule.from.paths, bindsValue);
}

bool makesNothing(const language::RuleStatement& rule)
{
    const std::vector<Step>& steps = rule.to.paths.front().steps;
    return rule.to.paths.size() == 1 && steps.size() == 1 && !steps.front().brackets && !steps.front().value;
}

} // namespace espalier::authoring::composing
