#include "formats/json/elements.h"

#include "formats/names.h"

#include <algorithm>

namespace espalier::formats::json {

void ElementMaker::add(const Value& value, const Shape& shape, const xml::NameView& name,
                       std::vector<xml::Attribute> hints)
{
    m_events.moveAlong(value.line, m_path);
    const auto isItem = [&](const Value& child) {
        return value.kind == Array || (child.key == itemName && !shape.byKey.contains(itemName));
    };
    const bool hasElements = std::ranges::any_of(value.children, [&](const Value& child) {
        return value.kind == Array || child.kind != Array || !child.children.empty() ||
               !shape.byKey.contains(child.key);
    });
    if (value.kind != Null && (shape.kinds & value.kind) != 0 &&
        shape.kindFor(value.text, hasElements, std::ranges::all_of(value.children, isItem)) != value.kind)
        hints.push_back({{{}, kindHint}, wordFor(value.kind)});
    if (hints.empty() && !value.text.empty()) {
        m_events.writeLeaf(name, value.text);
        m_events.moveTo(value.line, Events::nowhere);
        return;
    }
    if (value.kind == Null)
        m_events.openNil(name, std::move(hints));
    else
        m_events.open(name, hints);
    m_events.write(value.text);
    if (value.kind == Object)
        addMembers(value, shape);
    for (const Value& item : value.kind == Array ? std::span(value.children) : std::span<const Value>())
        addChild(value, item, [&] { add(item, shape.item ? *shape.item : Shape::any(), {{}, itemName}); });
    m_events.moveAlong(value.line, m_path);
    m_events.close();
    m_events.moveTo(value.line, Events::nowhere);
}

void ElementMaker::addChild(const Value& parent, const Value& child, const std::function<void()>& addElements)
{
    const std::size_t length = m_path.size();
    m_path += stepTo(parent, child);
    addElements();
    m_path.resize(length);
}

void ElementMaker::addMembers(const Value& object, const Shape& shape)
{
    std::vector<std::pair<std::size_t, const Value*>> ranked;
    ranked.reserve(object.children.size());
    for (const Value& child : object.children) {
        const auto known = shape.byKey.find(child.key);
        ranked.emplace_back(known == shape.byKey.end() ? shape.members.size() : known->second, &child);
    }
    std::ranges::sort(ranked);
    for (const auto& [rank, child] : ranked) {
        addChild(object, *child, [&, rank = rank, child = child] {
            if (rank < shape.members.size()) {
                addMember(*child, shape.members[rank], false);
            } else if (shape.isOpen || (shape.kinds & Object) == 0) {
                std::string name = elementNameFor(child->key);
                while (shape.byName.contains(name))
                    name += '_';
                addMember(*child, {child->key, name, &Shape::any()}, true);
            } else if (m_otherKeys.emplace(&shape, child->key).second) {
                m_onOtherKey(spanAt(m_events.where().file, child->line, placeCalled(text("%1", m_path))), child->key);
            }
        });
        m_events.moveTo(object.line, Events::nowhere);
    }
}

void ElementMaker::addMember(const Value& value, const Member& member, bool isOfWildcard)
{
    std::vector<xml::Attribute> hints;
    if (isOfWildcard && member.key != member.name)
        hints.push_back({{{}, keyHint}, member.key});
    const bool isUndeclared = member.shape == &Shape::any() && (isOfWildcard || member.mayBeSingle);
    xml::NameView name{{}, member.name};
    if (!isOfWildcard)
        name.number = m_numbers.try_emplace(&member, static_cast<xml::NameNumber>(m_numbers.size() + 1)).first->second;
    if (value.kind != Array || (isUndeclared && value.children.empty()))
        return add(value, *member.shape, name, hints);
    if (isUndeclared && value.children.size() == 1)
        hints.push_back({{{}, arrayHint}, "true"});
    for (const Value& item : value.children)
        addChild(value, item, [&] { add(item, *member.shape, name, hints); });
}

} // namespace espalier::formats::json
