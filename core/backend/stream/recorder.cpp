#include "backend/stream/recorder.h"

#include "backend/stream/declined.h"

#include <algorithm>

namespace espalier::backend::stream {

void Recorder::record(const TargetNode& element, Tape& tape, const Pause& pause)
{
    m_tape = &tape;
    m_pause = pause ? &pause : nullptr;
    this->element(element.place, &element);
}

inline std::string_view Recorder::valueOf(const Seat& seat, const TargetNode* node)
{
    if (node && node->text)
        return {node->text, node->size};
    if ((!node && seat.isInDoubt) || (seat.needsValue && !seat.fixed))
        throw Declined();
    return seat.fixed ? std::string_view(*seat.fixed) : "";
}

void Recorder::element(PlaceId place, const TargetNode* node)
{
    const Seat& seat = m_seats[place];
    for (const PlaceId attribute : seat.attributes) {
        const Seat& own = m_seats[attribute];
        if (const TargetNode* given = node ? node->lastAt(own) : nullptr; given || own.isRequired)
            m_tape->add(Tape::Mark::Attribute, attribute, valueOf(own, given));
    }
    m_tape->add(seat.bands.empty() ? Tape::Mark::Leaf : Tape::Mark::Start, place, valueOf(seat, node));
    if (seat.bands.empty())
        return;
    for (const std::vector<PlaceId>& places : seat.bands) {
        const Seat& first = m_seats[places.front()];
        if (places.size() > 1 || !first.isSingle)
            band(places, node);
        else if (const TargetNode* child = node ? node->lastAt(first) : nullptr; child || first.isRequired)
            element(places.front(), child);
    }
    m_tape->add(Tape::Mark::End, place);
}

void Recorder::band(const std::vector<PlaceId>& places, const TargetNode* parent)
{
    const std::size_t first = m_siblings.size();
    for (std::size_t i = 0; parent && i < places.size(); ++i) {
        for (const TargetNode* child = parent->lastAt(m_seats[places[i]]); child; child = child->previous)
            m_siblings.push_back(child);
    }
    const std::span made = std::span(m_siblings).subspan(first);
    const auto isEarlier = [](const TargetNode* one, const TargetNode* other) { return one->rank < other->rank; };
    std::ranges::reverse(made);
    if (!std::ranges::is_sorted(made, isEarlier))
        std::ranges::sort(made, isEarlier);
    for (std::size_t i = first, end = m_siblings.size(); i < end; ++i) {
        const TargetNode& child = *m_siblings[i];
        if (child.kind == TargetNode::Kind::Stored)
            m_store.copy(child, *m_tape);
        else if (child.kind != TargetNode::Kind::Gap)
            element(child.place, &child);
        if (m_pause)
            (*m_pause)(child.kind == TargetNode::Kind::Gap);
    }
    m_siblings.resize(first);
    for (const PlaceId place : places) {
        if (m_seats[place].isRequired && !(parent && parent->lastAt(m_seats[place])))
            element(place, nullptr);
    }
}

} // namespace espalier::backend::stream
