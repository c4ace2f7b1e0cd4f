#include "backend/stream/collector.h"

#include "backend/stream/declined.h"
#include "base/stated_limits.h"
#include "base/text_tools.h"
#include "functions/catalogue.h"

#include <algorithm>
#include <utility>

namespace espalier::backend::stream {

Collector::Collector(PathAutomaton& automaton, PathId tree, Arena& arena)
    : m_automaton(automaton), m_isUnderDtd(!automaton.paths().schema.usesNamespaces),
      m_arena(&arena), m_open{{&automaton.start(tree)}}
{
    if (m_open.front().state->isHeld)
        hold(m_open.front());
}

inline void Collector::noteChange()
{
    if (beforeNextChange)
        std::exchange(beforeNextChange, nullptr)();
}

inline void Collector::append(std::size_t end, const SourceNode* node)
{
    Link* link = m_arena->make(Link{node});
    *m_ends[end] = link;
    m_ends[end] = &link->next;
}

inline void Collector::hold(Open& open)
{
    noteChange();
    const PathAutomaton::State& state = *open.state;
    open.node = m_arena->make(SourceNode{&state, open.number}, state.labels.size());
    open.firstEnd = m_ends.size();
    for (std::size_t list = 0; list < state.labels.size(); ++list)
        m_ends.push_back(open.node->heads() + list);
    for (const LabelId label : state.descendants)
        m_descendantEnds.emplace_back(label, open.firstEnd + state.listFor(label));
}

void Collector::openElement(const schema::ValidElement& element, std::uint64_t number, const xml::Locator& locator)
{
    Open& parent = m_open.back();
    parent.defaultValue = nullptr;
    if (parent.state->wantsOwnText && !m_ownTexts.back().empty() &&
        m_ownTexts.back().back() != functions::memberSeparator)
        m_ownTexts.back() += functions::memberSeparator;
    const PathAutomaton::Transition& transition = m_automaton.next(*parent.state, element);
    if (!transition.next) {
        m_idleDepth = 1;
        return;
    }
    const std::size_t parentEnds = parent.firstEnd;
    const std::size_t ancestorLists = m_descendantEnds.size();
    Open& open = m_open.emplace_back();
    open.state = transition.next;
    open.number = number;
    open.textStart = m_text.size();
    open.defaultValue = element.defaultValue;
    open.isNil = element.isNil;
    const PathAutomaton::State& state = *open.state;
    if (!state.isHeld)
        return;
    hold(open);
    for (const std::size_t list : transition.lists)
        append(parentEnds + list, open.node);
    for (std::size_t i = 0; i < ancestorLists && !transition.descendants.empty(); ++i) {
        if (std::ranges::count(transition.descendants, m_descendantEnds[i].first) > 0)
            append(m_descendantEnds[i].second, open.node);
    }
    if (!state.properties.empty())
        addProperties(open, element);
    if (state.wantsLine)
        open.node->line = locator.place() ? 0 : locator.line();
    if (!state.records.empty()) {
        records.push_back({open.node, m_open[m_open.size() - 2].number});
        ++m_openRecords;
    }
    m_textKeepers += state.wantsText ? 1 : 0;
    if (state.wantsOwnText) {
        m_ownTexts.emplace_back();
        ++m_ownTextKeepers;
    }
}

void Collector::takeLeaf(const schema::ValidElement& element, std::string_view text, std::uint64_t number,
                         const xml::Locator& locator)
{
    Open& parent = m_open.back();
    const PathAutomaton::Transition* transition = wantsText() ? nullptr : &m_automaton.next(*parent.state, element);
    if (!transition || (transition->next && !transition->isToValue) || text.size() > limits::valueSize.most) {
        startElement(element, number, locator);
        characters(text);
        endElement(true);
        return;
    }
    parent.defaultValue = nullptr;
    if (!transition->next)
        return;
    noteChange();
    const PathAutomaton::State& state = *transition->next;
    const SourceNode* node =
        m_arena->make(SourceNode{&state, number, m_arena->copy(text).data(), static_cast<std::uint32_t>(text.size())},
                      state.labels.size());
    for (const std::size_t list : transition->lists)
        append(parent.firstEnd + list, node);
}

void Collector::addValue(const Open& open, LabelId label, std::string_view text)
{
    const SourceNode value{.text = m_arena->copy(text).data(), .size = static_cast<std::uint32_t>(text.size())};
    append(open.firstEnd + open.state->listFor(label), m_arena->make(value));
}

void Collector::addProperties(const Open& open, const schema::ValidElement& element)
{
    for (const LabelId id : open.state->properties) {
        const Label& label = m_automaton.paths().label(id);
        if (label.kind == Label::Kind::Self) {
            if (label.takes(element, m_automaton.paths().schema))
                append(open.firstEnd + open.state->listFor(id), open.node);
            continue;
        }
        if (label.kind == Label::Kind::Name) {
            addValue(open, id, xml::localPartOf(element.name.local));
            continue;
        }
        const auto found = std::ranges::find_if(element.attributes, [&](const schema::ValidAttribute& each) {
            return label.names.front().matches(each.name.uri, each.name.local);
        });
        if (found == element.attributes.end())
            continue;
        // XML itself normalises the attributes that a DTD declares as tokens.
        if (m_isUnderDtd && found->declaration && mayHoldSpace(found->value))
            addValue(open, id, found->declaration->type->normalised(found->value));
        else
            addValue(open, id, found->value);
    }
}

void Collector::characters(std::string_view text)
{
    if (m_textKeepers > 0)
        m_text.append(text);
    const bool isOwn = m_idleDepth == 0 && m_open.back().state->wantsOwnText;
    if (isOwn)
        m_ownTexts.back() += text;
    if (std::max(m_text.size(), isOwn ? m_ownTexts.back().size() : 0) > limits::valueSize.most)
        throw Declined();
}

void Collector::addOwnText(const Open& open)
{
    noteChange();
    std::string_view pieces = m_ownTexts.back();
    if (pieces.ends_with(functions::memberSeparator))
        pieces.remove_suffix(1);
    for (const LabelId label : open.state->labels) {
        if (m_automaton.paths().label(label).kind == Label::Kind::OwnText && !pieces.empty())
            addValue(open, label, pieces);
    }
    m_ownTexts.pop_back();
    --m_ownTextKeepers;
}

void Collector::closeElement(bool valueFits)
{
    const Open& open = m_open.back();
    const PathAutomaton::State& state = *open.state;
    if (state.wantsText) {
        noteChange();
        std::string_view text = m_text.view().substr(open.textStart);
        if (text.empty() && open.defaultValue)
            text = *open.defaultValue;
        if (valueFits && !open.isNil) {
            open.node->text = m_arena->copy(text).data();
            open.node->size = static_cast<std::uint32_t>(text.size());
        }
        if (--m_textKeepers == 0)
            m_text.truncate(0);
    }
    if (state.wantsOwnText)
        addOwnText(open);
    if (open.node) {
        m_ends.resize(open.firstEnd);
        m_descendantEnds.resize(m_descendantEnds.size() - state.descendants.size());
        m_openRecords -= state.records.empty() ? 0 : 1;
    }
    m_open.pop_back();
}

} // namespace espalier::backend::stream
