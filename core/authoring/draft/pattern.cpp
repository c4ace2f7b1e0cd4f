#include "authoring/draft/pattern.h"

#include "authoring/draft/terms.h"
#include "base/text_tools.h"

#include <algorithm>
#include <utility>

namespace espalier::authoring {
namespace {

using language::Axis;

std::string nameOf(const language::Step& step)
{
    return (step.isAttribute ? "@" : "") + step.name.text;
}

/// The names that the step at `index` must have as children.
std::vector<std::string> childNames(const language::Path& path, std::size_t index)
{
    std::vector<std::string> names;
    for (const language::Item& item : path.steps[index].items) {
        if (item.kind == language::Item::Kind::Path && item.path.steps.front().axis == Axis::Child)
            names.push_back(nameOf(item.path.steps.front()));
    }
    if (index + 1 < path.steps.size() && path.steps[index + 1].axis == Axis::Child)
        names.push_back(nameOf(path.steps[index + 1]));
    return names;
}

std::string_view axisText(Axis axis)
{
    switch (axis) {
    case Axis::Descendant: return "//";
    case Axis::NextSibling: return " + ";
    case Axis::LaterSibling: return " ~ ";
    default: return "/";
    }
}

} // namespace

void describe(DraftStep& step, const OutlineNode& node)
{
    const bool isGeneral = step.axis == Axis::Descendant || step.name == "*";
    step.path = node.path;
    step.mayRepeat = step.axis != Axis::NextSibling && (node.repeats() || isGeneral);
    step.mayBeAbsent = !node.isRequired() && !(node.hasDefault && node.kind == OutlineNode::Kind::Attribute);
}

DraftPattern::DraftPattern(const language::SyntaxTree& syntax, const std::vector<language::Path>& paths,
                           const Resolver& resolver, const PathTest& isDrawable)
{
    for (const language::Path& path : paths) {
        if (isDrawable(path))
            read(syntax, path, document, resolver, isDrawable);
        else
            keep(syntax, path.range, document);
    }
}

void DraftPattern::keep(const language::SyntaxTree& syntax, Range item, StepId parent)
{
    m_steps[parent].verbatim.push_back({onOneLine(syntax.slice(item)), m_steps[parent].children.size(), item});
}

void DraftPattern::read(const language::SyntaxTree& syntax, const language::Path& path, StepId parent,
                        const Resolver& resolver, const PathTest& isDrawable)
{
    const auto isStep = [&](const language::Item& item) {
        return item.kind == language::Item::Kind::Path && isDrawable(item.path);
    };
    for (std::size_t index = 0; index < path.steps.size(); ++index) {
        const language::Step& written = path.steps[index];
        DraftStep step{.parent = parent,
                       .axis = written.axis,
                       .continuesPath = index > 0,
                       .name = nameOf(written),
                       .isOptional = written.optionalMark.has_value(),
                       .alias = written.alias ? written.alias->text : "",
                       .identity = written.identity ? onOneLine(syntax.slice(written.identity->range)) : "",
                       .term = written.value ? onOneLine(syntax.slice(written.value->term.range)) : "",
                       .isToken = written.value && written.value->isToken,
                       .range = written.range,
                       .nameRange = written.name.range,
                       .termRange = written.value ? written.value->range : Range()};
        for (const language::Position& position : written.positions) {
            const auto isBefore = [&](const language::Item& item) {
                return isStep(item) && item.range.begin < position.range.begin;
            };
            step.positions.push_back({onOneLine(syntax.slice(position.range)),
                                      static_cast<std::size_t>(std::ranges::count_if(written.items, isBefore))});
        }
        if (parent == document || !m_steps[parent].path.empty()) {
            if (const auto node = resolver.resolve(m_steps[parent].path, step.axis, step.name, childNames(path, index)))
                describe(step, *node);
        }
        m_steps[parent].children.push_back(m_steps.size());
        parent = m_steps.size();
        m_steps.push_back(std::move(step));
        for (const language::Item& item : written.items) {
            if (isStep(item))
                read(syntax, item.path, parent, resolver, isDrawable);
            else
                keep(syntax, item.range, parent);
        }
    }
}

std::vector<StepId> DraftPattern::below(StepId root) const
{
    std::vector<StepId> steps;
    for (std::vector<StepId> open{root}; !open.empty();) {
        const StepId id = open.back();
        open.pop_back();
        if (id != root)
            steps.push_back(id);
        open.insert(open.end(), m_steps[id].children.rbegin(), m_steps[id].children.rend());
    }
    return steps;
}

std::vector<StepId> DraftPattern::all() const
{
    std::vector<StepId> steps = below();
    steps.insert(steps.begin(), document);
    return steps;
}

bool DraftPattern::contains(StepId id) const
{
    if (id >= m_steps.size())
        return false;
    const StepId parent = m_steps[id].parent;
    return id == document || (std::ranges::count(m_steps[parent].children, id) > 0 && contains(parent));
}

StepId DraftPattern::holder(StepId id) const
{
    return m_steps[firstSibling(id)].parent;
}

StepId DraftPattern::firstSibling(StepId id) const
{
    while (isSiblingAxis(m_steps[id].axis))
        id = m_steps[id].parent;
    return id;
}

std::optional<StepId> DraftPattern::siblingAfter(StepId id) const
{
    const std::vector<StepId>& children = m_steps[id].children;
    return !children.empty() && isSiblingAxis(m_steps[children.back()].axis) ? std::optional(children.back())
                                                                             : std::nullopt;
}

std::vector<StepId> DraftPattern::twinsOf(StepId id) const
{
    if (m_steps[id].alias.empty() || !contains(id))
        return {id};
    std::vector<StepId> steps = below();
    std::erase_if(steps, [&](StepId other) { return m_steps[other].alias != m_steps[id].alias; });
    return steps;
}

StepId DraftPattern::valueStepOf(StepId id) const
{
    const std::vector<StepId> twins = twinsOf(id);
    const auto valued = std::ranges::find_if(twins, [this](StepId twin) { return !m_steps[twin].term.empty(); });
    return valued == twins.end() ? twins.front() : *valued;
}

bool DraftPattern::isInside(StepId id, StepId ancestor) const
{
    while (id != ancestor && id != document)
        id = holder(id);
    return id == ancestor;
}

std::vector<StepId> DraftPattern::repeatsAbove(StepId id) const
{
    std::vector<StepId> repeats;
    for (; id != document; id = holder(id)) {
        if (m_steps[id].repeats())
            repeats.push_back(id);
    }
    return repeats;
}

StepId DraftPattern::recordAround(StepId id) const
{
    return id == document || m_steps[id].repeats() ? id : recordAround(holder(id));
}

StepId DraftPattern::nearestRecord(const NodePath& path, const StepSet& preferred) const
{
    const auto rank = [&](StepId id) { return std::pair(m_steps[id].path.size(), preferred.contains(id)); };
    StepId nearest = document;
    for (const StepId id : below()) {
        if (m_steps[id].repeats() && isWithin(path, m_steps[id].path) && rank(id) > rank(nearest))
            nearest = id;
    }
    return nearest;
}

bool DraftPattern::isUnderOptional(StepId id) const
{
    return id != document && (m_steps[id].isOptional || isUnderOptional(m_steps[id].parent));
}

std::vector<StepId> DraftPattern::stepsAt(const NodePath& path) const
{
    std::vector<StepId> steps = below();
    std::erase_if(steps, [&](StepId id) { return m_steps[id].path != path; });
    return steps;
}

std::vector<StepId> DraftPattern::binders(std::string_view variable) const
{
    std::vector<StepId> steps = below();
    std::erase_if(steps, [&](StepId id) {
        return variable.empty() || (loneVariable(m_steps[id].term) != variable && m_steps[id].alias != variable);
    });
    return steps;
}

StepId DraftPattern::follow(StepId start, const NodePath& path) const
{
    const auto isOnTheWay = [&](StepId child) {
        const DraftStep& step = m_steps[child];
        return !step.path.empty() && !step.repeats() && !isSiblingAxis(step.axis) && isWithin(path, step.path);
    };
    const auto next = std::ranges::find_if(m_steps[start].children, isOnTheWay);
    return next == m_steps[start].children.end() ? start : follow(*next, path);
}

StepId DraftPattern::add(StepId parent, DraftStep step)
{
    step.children.clear();
    m_steps.push_back(std::move(step));
    attach(m_steps.size() - 1, parent);
    return m_steps.size() - 1;
}

void DraftPattern::move(StepId id, StepId parent, Axis axis)
{
    remove(id);
    m_steps[id].axis = axis;
    attach(id, parent);
}

bool DraftPattern::endsPath(StepId id) const
{
    if (!m_steps[id].children.empty() && m_steps[m_steps[id].children.back()].continuesPath)
        return false;
    while (m_steps[id].parent != document && m_steps[id].continuesPath)
        id = m_steps[id].parent;
    return m_steps[id].parent == document;
}

void DraftPattern::putLast(StepId id)
{
    std::vector<StepId>& items = m_steps[m_steps[id].parent].children;
    if (items.back() == id || isSiblingAxis(m_steps[items.back()].axis))
        return;
    m_steps[items.back()].continuesPath = false;
    remove(id);
    items.push_back(id);
}

void DraftPattern::attach(StepId id, StepId parent)
{
    DraftStep& owner = m_steps[parent];
    DraftStep& step = m_steps[id];
    step.parent = parent;
    const bool isBare = owner.children.empty() && owner.term.empty() && owner.alias.empty() && owner.identity.empty() &&
                        owner.positions.empty() && owner.verbatim.empty();
    const bool isField = owner.mayRepeat && !step.mayRepeat;
    step.continuesPath = isSiblingAxis(step.axis) || (parent != document && isBare && !isField);

    // `a/b = $x` becomes `a[b = $x, c]`, but a long `a/b[…]` stays as it is, as `a[c]/b[…]`.
    auto place = owner.children.end();
    if (!owner.children.empty() && m_steps[owner.children.back()].continuesPath) {
        DraftStep& last = m_steps[owner.children.back()];
        const bool isLong = last.children.size() > 1 && last.name != step.name && !step.continuesPath;
        last.continuesPath = isSiblingAxis(last.axis) || isLong;
        place -= last.continuesPath ? 1 : 0;
    }
    owner.children.insert(place, id);
}

void DraftPattern::remove(StepId id)
{
    DraftStep& owner = m_steps[m_steps[id].parent];
    const auto place = std::ranges::find(owner.children, id);
    if (place == owner.children.end())
        return;
    for (DraftStep::Verbatim& item : owner.verbatim)
        item.itemsBefore -= std::cmp_less(place - owner.children.begin(), item.itemsBefore) ? 1 : 0;
    owner.children.erase(place);
}

void DraftPattern::removeIfIdle(StepId id, const std::set<std::string>& usedAliases, const StepSet& kept)
{
    const auto isIdle = [&](const DraftStep& step) {
        const bool isOnlyRoot = step.parent == document && m_steps[document].children.size() == 1;
        return step.children.empty() && step.verbatim.empty() && step.term.empty() &&
               !usedAliases.contains(step.alias) && !isOnlyRoot;
    };
    for (; id != document && !kept.contains(id) && isIdle(m_steps[id]); id = m_steps[id].parent)
        remove(id);
}

void DraftPattern::setAlias(StepId id, std::string alias)
{
    DraftStep& step = m_steps[id];
    step.alias = std::move(alias);
    step.identity.clear();
    if (!step.alias.empty())
        bracketItems(id);
}

void DraftPattern::bracketItems(StepId id)
{
    const DraftStep& step = m_steps[id];
    if (step.children.size() == 1 && !isSiblingAxis(m_steps[step.children.front()].axis))
        m_steps[step.children.front()].continuesPath = false;
}

std::string DraftPattern::printed() const
{
    std::string text;
    const std::vector<StepId>& roots = m_steps[document].children;
    for (std::size_t index = 0; index <= roots.size(); ++index) {
        for (const DraftStep::Verbatim& pattern : m_steps[document].verbatim) {
            if (pattern.itemsBefore == index)
                text.append(text.empty() ? "" : ", ").append(pattern.text);
        }
        if (index < roots.size()) {
            text.append(text.empty() ? "" : ", ").append(axisText(m_steps[roots[index]].axis));
            print(roots[index], text);
        }
    }
    return text;
}

void DraftPattern::print(StepId id, std::string& text) const
{
    const DraftStep& step = m_steps[id];
    text += step.name + (step.isOptional ? "?" : "") + (step.alias.empty() ? "" : " as $" + step.alias);
    if (step.alias.empty() && !step.identity.empty())
        text += " as " + step.identity;

    const bool goesOn = !step.children.empty() && m_steps[step.children.back()].continuesPath;
    const std::size_t itemCount = step.children.size() - (goesOn ? 1 : 0);
    std::string_view separator = "[";
    for (std::size_t item = 0; item <= itemCount; ++item) {
        for (const DraftStep::Position& position : step.positions) {
            if (std::min(position.itemsBefore, itemCount) == item)
                text.append(std::exchange(separator, ", ")).append(position.text);
        }
        for (const DraftStep::Verbatim& kept : step.verbatim) {
            if (std::min(kept.itemsBefore, itemCount) == item)
                text.append(std::exchange(separator, ", ")).append(kept.text);
        }
        if (item < itemCount) {
            text.append(std::exchange(separator, ", "));
            text.append(m_steps[step.children[item]].axis == Axis::Descendant ? "//" : "");
            print(step.children[item], text);
        }
    }
    text += separator == "[" ? "" : "]";

    if (!step.term.empty())
        text += (step.isToken ? " has " : " = ") + step.term;
    if (goesOn) {
        text += axisText(m_steps[step.children.back()].axis);
        print(step.children.back(), text);
    }
}

} // namespace espalier::authoring
