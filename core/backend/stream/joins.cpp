// An index only spares nodes that cannot match. The conditions themselves are still tested.
#include "backend/stream/matcher.h"

#include <algorithm>

namespace espalier::backend::stream {
namespace {

functions::OptionalText sortKeyIn(ir::Type order, std::string_view text)
{
    const auto sortKey = functions::valueSpaceOf(order).sortKey;
    return sortKey ? sortKey(text) : std::string(text);
}

} // namespace

Matcher::Index& Matcher::indexOf(const EachChild& step, const Frame& frame)
{
    const SourceNode& parent = frame.values[step.parent].node();
    return (parent.kind->isPassing ? m_passing : m_lasting).indexes[{&*step.probe, &parent}];
}

void Matcher::forEachKey(const Probe::Term& term, Frame& frame, const std::function<void(std::string_view)>& take)
{
    run(term.toKey, frame, [&] {
        if (const Value key = evaluate(term.key, frame))
            take(key.text());
        return true;
    });
}

Matcher::Nodes Matcher::allOf(const EachChild& step, Frame& frame)
{
    std::vector<const SourceNode*>& all = indexOf(step, frame).all;
    for (const Link* link = all.empty() ? frame.values[step.parent].node().list(step.label) : nullptr; link;
         link = link->next)
        all.push_back(link->node);
    return all;
}

Matcher::Nodes Matcher::equalsOf(const EachChild& step, Frame& frame)
{
    const Probe::Term& term = *step.probe->equal;
    auto& byKey = indexOf(step, frame).byKey;
    if (!byKey) {
        byKey.emplace();
        for (const Link* link = frame.values[step.parent].node().list(step.label); link; link = link->next) {
            frame.values[step.child] = Value(link->node);
            forEachKey(term, frame, [&](std::string_view key) {
                if (std::vector<const SourceNode*>& nodes = (*byKey)[std::string(key)];
                    nodes.empty() || nodes.back() != link->node)
                    nodes.push_back(link->node);
            });
        }
    }
    const Value value = evaluate(term.value, frame);
    const auto found = value ? byKey->find(value.text()) : byKey->end();
    return found == byKey->end() ? Nodes() : Nodes(found->second);
}

SpanIndex Matcher::spansOf(Nodes nodes, const EachChild& step, Frame& frame, ir::Type order)
{
    const Probe& probe = *step.probe;
    // An untyped key that is no numeral may compare either way with one. No numeral's sort key is as far out as these.
    const auto extreme = [&](const std::optional<Probe::Term>& term, bool isLow) {
        functions::OptionalText best = term ? std::nullopt : functions::OptionalText("");
        const auto consider = [&](std::string_view text) {
            functions::OptionalText key = sortKeyIn(order, text);
            if (!key && probe.type == ir::Type::Untyped)
                key = isLow ? "" : "~";
            if (key && (!best || (key < best) == isLow))
                best = std::move(key);
        };
        if (term)
            forEachKey(*term, frame, consider);
        return best;
    };
    std::vector<SpanIndex::Span> spans;
    for (const SourceNode* node : nodes) {
        frame.values[step.child] = Value(node);
        functions::OptionalText low = extreme(probe.below, true);
        if (functions::OptionalText high = extreme(probe.above, false); low && high)
            spans.push_back({std::move(*low), std::move(*high), node});
    }
    return SpanIndex(std::move(spans));
}

std::vector<const SourceNode*> Matcher::nodesInRange(Nodes among, const EachChild& step, Frame& frame)
{
    const Probe& probe = *step.probe;
    const Value upper = probe.below ? evaluate(probe.below->value, frame) : Value();
    const Value lower = probe.above ? evaluate(probe.above->value, frame) : Value();
    if ((probe.below && !upper) || (probe.above && !lower))
        return {};
    // Untyped values have no one order: two numerals compare as numbers, and all others as text.
    const auto isNumeral = [](Value value) { return value && sortKeyIn(ir::Type::Number, value.text()); };
    const ir::Type order = probe.type != ir::Type::Untyped        ? probe.type
                           : isNumeral(upper) || isNumeral(lower) ? ir::Type::Number
                                                                  : ir::Type::String;
    const auto boundOf = [&](const std::optional<Probe::Term>& term, Value value) {
        functions::OptionalText key = value ? sortKeyIn(order, value.text()) : std::nullopt;
        return key ? std::optional(SpanIndex::Bound{std::move(*key), term->isInclusive}) : std::nullopt;
    };
    const std::optional<SpanIndex::Bound> lowBelow = boundOf(probe.below, upper);
    const std::optional<SpanIndex::Bound> highAbove = boundOf(probe.above, lower);
    if (order == probe.type && ((upper && !lowBelow) || (lower && !highAbove)))
        return {};
    auto& spans = indexOf(step, frame).spans;
    auto index = spans.find({among.data(), order});
    if (index == spans.end())
        index = spans.emplace(std::pair(among.data(), order), spansOf(among, step, frame, order)).first;
    std::vector<const SourceNode*> nodes;
    index->second.find(lowBelow, highAbove, nodes);
    std::ranges::sort(nodes, {}, &SourceNode::number);
    return nodes;
}

bool Matcher::forEachJoined(const EachChild& step, Frame& frame, Visit visit)
{
    const auto visitAll = [&](Nodes nodes) {
        return std::ranges::all_of(nodes, [&](const SourceNode* node) {
            prefetchAround(node, 0, 384);
            frame.values[step.child] = Value(node);
            return visit();
        });
    };
    const Probe& probe = *step.probe;
    const Nodes among = probe.equal ? equalsOf(step, frame) : allOf(step, frame);
    return (probe.below || probe.above) && among.size() >= worthAnIndex ? visitAll(nodesInRange(among, step, frame))
                                                                        : visitAll(among);
}

} // namespace espalier::backend::stream
