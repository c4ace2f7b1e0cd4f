#include "authoring/forms/variables.h"

#include "authoring/draft/terms.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

/// Whether one of the steps from `first` on, or one under them, has a variable.
bool bindsFrom(const language::Path& path, std::size_t first)
{
    return std::ranges::any_of(std::span(path.steps).subspan(first), [](const language::Step& step) {
        return step.alias || (step.value && step.value->term.kind == language::Expression::Kind::Variable) ||
               std::ranges::any_of(step.items, [](const language::Item& item) {
                   return item.kind == language::Item::Kind::Path && bindsFrom(item.path, 0);
               });
    });
}

} // namespace

struct Variables::Matching {
    bool isDistinct = false;
    const std::function<bool(const std::string&)>& isTaken;
};

bool isPlainStep(const language::Step& step)
{
    return step.axis == language::Axis::Child && !step.brackets && !step.value && !step.alias && !step.optionalMark;
}

std::size_t endOfMarks(const language::Step& step)
{
    if (step.identity)
        return step.identity->range.end;
    return step.alias ? step.alias->range.end : step.optionalMark.value_or(step.name.range).end;
}

const Binding* Variables::find(std::string_view name) const
{
    const auto found = std::ranges::find(m_bindings.rbegin(), m_bindings.rend(), name, &Binding::name);
    return found == m_bindings.rend() ? nullptr : &*found;
}

std::optional<OutlineNode> Variables::nodeAt(const std::optional<NodePath>& from, const language::Step& step) const
{
    if (!from || step.name.text == "*")
        return std::nullopt;
    return m_source->resolve(*from, step.axis, (step.isAttribute ? "@" : "") + step.name.text);
}

std::optional<SourcePlace> Variables::placeOf(const language::Expression& expression) const
{
    using Kind = language::Expression::Kind;
    if (expression.kind == Kind::Variable) {
        const Binding* binding = find(expression.text);
        return binding && binding->path ? std::optional(SourcePlace{*binding->path, binding->isList}) : std::nullopt;
    }
    if (expression.kind == Kind::Call && (expression.text == "first" || expression.text == "last") &&
        expression.operands.size() == 1) {
        const std::optional<SourcePlace> list = placeOf(expression.operands.front());
        return list ? std::optional(SourcePlace{list->path, false, false}) : std::nullopt;
    }
    if (expression.kind != Kind::Path)
        return std::nullopt;
    const language::Path& path = *expression.path;
    std::optional<SourcePlace> place = path.origin ? placeOf(*path.origin) : SourcePlace();
    for (const language::Step& step : path.steps) {
        const std::optional<OutlineNode> node = place ? nodeAt(place->path, step) : std::nullopt;
        if (!node)
            return std::nullopt;
        place = {node->path, place->isList || (node->repeats() && step.positions.empty()),
                 place->isPlain && isPlainStep(step)};
    }
    if (place && path.filter)
        place->isPlain = false;
    return place;
}

const Binding* Variables::anchorOf(const NodePath& field) const
{
    const Binding* best = nullptr;
    for (const Binding& each : m_bindings) {
        const bool reaches =
            each.isAnchor && each.path && (each.isValue ? field == each.path : isWithin(field, *each.path));
        if (reaches && (!best || each.path->size() >= best->path->size()))
            best = &each;
    }
    return best;
}

bool Variables::isList(const NodePath& field) const
{
    const Binding* anchor = anchorOf(field);
    return anchor ? anchor->isList || repeatsBetween(*anchor->path, field) : repeatsBetween({}, field);
}

bool Variables::repeatsBetween(const NodePath& ancestor, const NodePath& path) const
{
    return std::ranges::any_of(m_source->outline()->chainTo(path), [&](const OutlineNode& node) {
        return node.path.size() > ancestor.size() && node.repeats();
    });
}

void Variables::match(const language::PatternClause& clause, const std::function<bool(const std::string&)>& isTaken)
{
    for (const language::Path& path : clause.paths) {
        const std::optional<SourcePlace> start = path.origin ? placeOf(*path.origin) : SourcePlace();
        const std::optional<NodePath> from = start ? std::optional(start->path) : std::nullopt;
        if (path.member && path.steps.empty())
            add({path.member->text, from});
        match(path, from, nullptr, {clause.isDistinct, isTaken});
    }
}

void Variables::match(const language::Path& path, std::optional<NodePath> from, const language::Item* item,
                      const Matching& matching)
{
    bool isSingle = true;
    for (std::size_t i = 0; i < path.steps.size(); ++i) {
        const language::Step& step = path.steps[i];
        const std::optional<OutlineNode> node = nodeAt(from, step);
        from = node ? std::optional(node->path) : std::nullopt;
        const bool repeats = node && node->repeats() && step.positions.empty();
        const bool isLast = i + 1 == path.steps.size();
        isSingle = isSingle && node && !repeats && !step.alias && step.items.empty();
        if (step.alias)
            add({step.alias->text, from});
        if (isLast && path.member) {
            add({path.member->text, from});
        } else if (!step.alias && repeats && !matching.isDistinct && (!item || bindsFrom(path, i))) {
            // The loop has a round for each of these anyway, so a name changes nothing.
            const auto isTaken = [&](const std::string& name) { return find(name) || matching.isTaken(name); };
            add({.name = freeName(nameAfter(node->name), isTaken), .path = from, .namePlace = endOfMarks(step)});
        }
        if (step.value && step.value->term.kind == language::Expression::Kind::Variable &&
            !find(step.value->term.text)) {
            add({.name = step.value->term.text,
                 .path = step.value->isToken ? std::nullopt : from,
                 .isValue = true,
                 .item =
                     item && isLast && isSingle && !matching.isDistinct ? std::optional(item->range) : std::nullopt});
        }
        for (const language::Item& inner : step.items) {
            if (inner.kind == language::Item::Kind::Path)
                match(inner.path, from, &inner, matching);
        }
    }
}

void Variables::define(const std::string& name, const language::Expression& value)
{
    const std::optional<SourcePlace> place = placeOf(value);
    const bool isPlain = place && place->isPlain;
    const Binding* same = value.kind == language::Expression::Kind::Variable ? find(value.text) : nullptr;
    add({.name = name,
         .path = isPlain ? std::optional(place->path) : std::nullopt,
         .isValue = same && same->isValue,
         .isList = isPlain && place->isList,
         .isAnchor = isPlain && !place->isList,
         .definition = &value});
}

void Variables::gather(std::size_t first)
{
    for (Binding& binding : std::span(m_bindings).subspan(first)) {
        binding.isList = true;
        binding.definition = nullptr;
    }
}

void Variables::leaveRecords()
{
    for (Binding& binding : m_bindings)
        binding.isAnchor = binding.isAnchor && binding.path && !repeatsBetween({}, *binding.path);
}

} // namespace espalier::authoring
