#include "backend/stream/result_tree.h"

#include "backend/stream/declined.h"
#include "base/stated_limits.h"

#include <algorithm>
#include <utility>

namespace espalier::backend::stream {

using NodeKind = TargetNode::Kind;

ResultTree::ResultTree(const Plan& plan, Caution caution, const Sizes& sizes, MemoryBudget& budget, Outlet outlet)
    : m_seats(plan.seats), m_caution(caution), m_outlet(std::move(outlet)), m_lasting(budget), m_passing(budget),
      m_root(m_lasting.make(TargetNode{.isFrame = true}, m_seats.front().childCount)), m_joinsRecords(m_seats.size()),
      m_store(sizes.sortedRun)
{
    if (!std::in_range<decltype(TargetNode::place)>(m_seats.size()))
        throw Declined();
    m_forgottenKeys.max_load_factor(fullLoad);
    const auto hasKey = [this](PlaceId place) { return !m_seats[place].key.empty(); };
    const auto bandHasKey = [&](const std::vector<PlaceId>& band) { return std::ranges::any_of(band, hasKey); };
    for (const Seat& seat : m_seats)
        m_holdsKeyed.push_back(std::ranges::any_of(seat.bands, bandHasKey));
    for (PlaceId place = 0; caution.keepsKeyed && place < m_seats.size(); ++place)
        m_joinsRecords[place] = !m_seats[place].key.empty();
}

std::size_t ResultTree::reservePhase()
{
    m_phases += 2;
    if (m_phases >> TargetNode::Rank::phaseBits != 0)
        throw Declined();
    m_rank.phase = m_phases;
    return m_phases - 1;
}

void ResultTree::refuseChangeOf(const TargetNode& node) const
{
    if (m_tail && node.kind == NodeKind::Lasting)
        throw Restart({true, m_caution.keepsKeyed});
}

void ResultTree::link(TargetNode& parent, TargetNode& node) const
{
    node.previous = std::exchange(parent.lastAt(m_seats[node.place]), &node);
}

void ResultTree::noteList(TargetNode& parent, PlaceId place)
{
    const List list{&parent, m_seats[place].band, m_rank.phase};
    if (m_list.value_or(list) != list) {
        refuseChangeOf(parent);
        m_hasOneList = false;
    }
    m_list = list;
    m_listPlace = place;
}

TargetNode& ResultTree::add(TargetNode& parent, PlaceId place)
{
    const Seat& seat = m_seats[place];
    const bool isInLasting = parent.kind == NodeKind::Lasting;
    const bool lasts = isInLasting && (m_isEarly || seat.isSingle || m_joinsRecords[place]);
    const bool isFrame = parent.isFrame && (seat.isSingle || !m_recordStart);
    const bool hasNearby = lasts && !isFrame && m_holdsKeyed[place];
    ++m_rank.count;
    // To copy a finished temporary would stall on its small fields.
    TargetNode& node = *(lasts ? m_lasting : m_passing)
                            .make(TargetNode(), seat.childCount + (lasts ? 1 : 0) +
                                                    (hasNearby ? sizeof(KeyTable::Nearby) / sizeof(void*) : 0));
    if (lasts)
        node.parent(seat) = &parent;
    if (hasNearby)
        new (&node.parent(seat) + 1) KeyTable::Nearby();
    node.rank = m_rank;
    node.place = static_cast<std::uint16_t>(place);
    node.kind = lasts ? NodeKind::Lasting : NodeKind::Passing;
    node.isFrame = isFrame;
    if (isInLasting && !isFrame && (parent.isFrame || !m_isEarly))
        noteList(parent, place);
    if (isInLasting && !lasts) {
        m_unfinished.emplace_back(&parent, &node);
    } else {
        refuseChangeOf(parent);
        link(parent, node);
    }
    return node;
}

KeyTable::Nearby* ResultTree::nearbyOf(TargetNode& node) const
{
    const bool hasOne = node.kind == NodeKind::Lasting && !node.isFrame && m_holdsKeyed[node.place];
    return hasOne ? reinterpret_cast<KeyTable::Nearby*>(&node.parent(m_seats[node.place]) + 1) : nullptr;
}

/// An earlier rule may come to a node later than the one that made it.
inline TargetNode& ResultTree::reuse(TargetNode& node)
{
    if (m_rank.phase < node.rank.phase) {
        refuseChangeOf(node);
        ++m_rank.count;
        node.rank = m_rank;
    }
    return node;
}

TargetNode& ResultTree::child(TargetNode& parent, PlaceId place)
{
    const Seat& seat = m_seats[place];
    return seat.isSingle && parent.lastAt(seat) ? reuse(*parent.lastAt(seat)) : add(parent, place);
}

TargetNode& ResultTree::child(TargetNode& parent, PlaceId place, std::string& key)
{
    const auto append = [&key](auto value) { key.append(reinterpret_cast<const char*>(&value), sizeof value); };
    append(reinterpret_cast<std::uintptr_t>(&parent));
    append(static_cast<std::uint16_t>(place));
    const bool isInLasting = parent.kind == NodeKind::Lasting;
    const std::size_t hash = StringHash()(key);
    if (TargetNode* found = isInLasting ? m_lastingKeys.find(nearbyOf(parent), key, hash) : nullptr) {
        if (m_isEarly && m_recordStart && found->rank.count <= *m_recordStart)
            m_joinsRecords[place] = true;
        return reuse(*found);
    }
    if (const auto found = m_passingKeys.find(key, hash); found != m_passingKeys.end())
        return reuse(*found->second);
    TargetNode& node = add(parent, place);
    if (node.kind == NodeKind::Lasting) {
        m_lastingKeys.add(nearbyOf(parent), key, hash, node);
        return node;
    }
    if (isInLasting && !m_forgottenKeys.insert(hash).second)
        throw Restart({true, true});
    m_passingKeys.emplace(m_passing.copy(key), &node);
    return node;
}

void ResultTree::setValue(TargetNode& node, std::string_view text)
{
    const std::string* fixed = m_seats[node.place].fixed;
    // Two spellings of one value are no clash, but the chase must choose between them.
    if ((fixed && text != *fixed) || (node.text && text != std::string_view(node.text, node.size)) ||
        text.size() > limits::valueSize.most)
        throw Declined();
    if (node.text)
        return;
    refuseChangeOf(node);
    node.text = node.kind == NodeKind::Lasting && m_recordStart ? m_lasting.copy(text).data() : text.data();
    node.size = static_cast<std::uint32_t>(text.size());
}

void ResultTree::sendIfFull()
{
    constexpr std::size_t usualSize = 1U << 16U;
    if (m_output.size() >= usualSize)
        m_outlet(m_output);
}

void ResultTree::startOutput()
{
    ++m_rank.count;
    TargetNode gap{.rank = m_rank, .place = static_cast<std::uint16_t>(m_listPlace), .kind = NodeKind::Gap};
    gap.rank.phase = m_list->phase;
    link(*m_list->parent, *m_lasting.make(gap));
    bool isPastGap = false;
    m_recorder.record(*m_root, m_output, [&](bool isGap) {
        if (isGap)
            m_outlet(m_output);
        else if (!isPastGap)
            sendIfFull();
        isPastGap |= isGap;
    });
    m_tail = std::exchange(m_output, {});
}

void ResultTree::store(TargetNode& parent, const TargetNode& element)
{
    TargetNode& stored =
        *m_lasting.make(TargetNode{.rank = element.rank, .place = element.place, .kind = NodeKind::Stored});
    link(parent, stored);
    // Its list, and before that the ancestors that records made, each of which is younger than its elder siblings.
    m_position.assign({element.rank.phase, m_seats[element.place].band});
    for (TargetNode* node = &parent; node != m_root; node = node->parent(m_seats[node->place])) {
        if (!node->isFrame || node == &parent)
            m_position.push_back(node->rank.count);
    }
    std::ranges::reverse(m_position);
    m_recorder.record(element, m_store.end());
    m_store.keep(stored, m_position);
}

void ResultTree::finishRecords()
{
    if (std::exchange(m_isEarly, false) && m_list && m_hasOneList && !m_caution.holdsOutput &&
        std::ranges::count(m_joinsRecords, true) == 0)
        startOutput();
    for (const auto& [parent, node] : m_unfinished) {
        if (m_tail) {
            m_recorder.record(*node, m_output);
            sendIfFull();
        } else {
            store(*parent, *node);
        }
    }
    m_unfinished.clear();
    m_passingKeys.clear();
    m_passing.clear();
}

void ResultTree::finish()
{
    if (!m_tail)
        m_recorder.record(*m_root, m_output, [this](bool /*isGap*/) { sendIfFull(); });
    m_outlet(m_output);
    if (m_tail)
        m_outlet(*m_tail);
}

} // namespace espalier::backend::stream
