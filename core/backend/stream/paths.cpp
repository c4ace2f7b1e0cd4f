#include "backend/stream/paths.h"

#include "backend/stream/declined.h"

#include <algorithm>

namespace espalier::backend::stream {
namespace {

Label::Kind labelKindOf(const ir::Step& step)
{
    using Facet = ir::Step::Facet;
    if (step.origin)
        return Label::Kind::Self;
    if (step.facet == Facet::TextBefore || step.facet == Facet::TextAtEnd)
        throw Declined("a copy of mixed content", step.where);
    if (step.axis > ir::Axis::Descendant)
        throw Declined("a step to a sibling", step.where);
    if (step.axis == ir::Axis::Descendant && step.isAttribute)
        throw Declined("an attribute at any depth", step.where);
    if (step.facet != Facet::None)
        return step.facet == Facet::Name ? Label::Kind::Name : Label::Kind::OwnText;
    if (step.isAttribute)
        return Label::Kind::Attribute;
    return step.axis == ir::Axis::Child ? Label::Kind::Child : Label::Kind::Descendant;
}

std::string stepOf(const Label& label)
{
    return '/' + (label.names.size() == 1 ? label.names.front().local.value_or("*") : "*");
}

} // namespace

Label::Label(const ir::Step& step, const schema::Schema& schema)
    : kind(labelKindOf(step)), names(step.alternatives.empty() ? std::vector{step.name} : step.alternatives)
{
    if (step.isAttribute)
        return;
    for (const schema::ElementId id : step.elements)
        declarations.emplace(schema.elements[id].name, schema.elements[id].type);
}

bool Label::takes(const schema::ValidElement& element, const schema::Schema& schema) const
{
    const schema::Element& declared = schema.elements[element.element];
    const auto isNamed = [&](const schema::NameTest& name) {
        return name.matches(element.name.uri, element.name.local);
    };
    return declarations.contains({declared.name, declared.type}) && std::ranges::any_of(names, isNamed);
}

LabelId Paths::labelOf(const ir::Step& step, bool takesOnlyOutermost)
{
    Label label(step, schema);
    label.takesOnlyOutermost = takesOnlyOutermost;
    std::string key{static_cast<char>(label.kind), static_cast<char>(takesOnlyOutermost)};
    for (const schema::NameTest& name : label.names)
        key += name.uri.value_or("\1") + '\0' + name.local.value_or("\1") + '\0';
    for (const auto& [name, type] : label.declarations)
        key += name.uri + '\0' + name.local + '\0' + std::to_string(type) + '\0';
    const auto [entry, isNew] = m_labelIds.try_emplace(std::move(key), static_cast<LabelId>(m_labels.size()));
    if (isNew)
        m_labels.push_back(std::move(label));
    return entry->second;
}

bool Paths::narrows(const PathIds& origins, const ir::Step& step) const
{
    const Label own(step, schema);
    const auto isNamed = [&](const auto& declaration) {
        return std::ranges::any_of(own.names, [&](const schema::NameTest& name) {
            return name.matches(declaration.first.uri, declaration.first.local);
        });
    };
    return std::ranges::any_of(origins, [&](PathId origin) {
        const auto& offered = m_labels[m_paths[origin].label].declarations;
        return !std::ranges::includes(own.declarations, offered) || !std::ranges::all_of(offered, isNamed);
    });
}

PathId Paths::extend(PathId from, LabelId label)
{
    const bool leadsOn = m_labels[label].kind <= Label::Kind::Descendant;
    const auto [entry, isNew] =
        m_paths[from].next.try_emplace(label, leadsOn ? static_cast<PathId>(m_paths.size()) : from);
    if (isNew && leadsOn)
        m_paths.push_back({.parent = from, .label = label, .isPassing = m_paths[from].isPassing});
    return entry->second;
}

PathIds Paths::follow(const PathIds& from, const ir::Step& step, bool takesOnlyOutermost)
{
    const LabelId label = labelOf(step, takesOnlyOutermost);
    const bool isSingle = m_labels[label].kind == Label::Kind::Child && step.positions.empty() &&
                          (step.isSingle || step.parent == ir::Pattern::document);
    PathIds reached;
    for (const PathId each : from) {
        const PathId next = *reached.insert(extend(each, label)).first;
        // The step speaks of the elements of all its paths together.
        if (from.size() == 1 && m_paths[each].isFew && (isSingle || isLarge(each, m_labels[label])))
            m_paths[next].isFew = true;
    }
    return reached;
}

bool Paths::isLarge(PathId from, const Label& label) const
{
    return label.kind == Label::Kind::Child && !m_large.empty() && m_large.contains(describe(from) + stepOf(label));
}

bool Paths::mayLeadToRecords(const PathIds& from, const ir::Step& step) const
{
    return step.axis == ir::Axis::Child && step.positions.empty() && from.size() == 1 && m_paths[*from.begin()].isFew &&
           !isLarge(*from.begin(), Label(step, schema));
}

std::string Paths::describe(PathId id) const
{
    return id == kept || id == passing ? "" : describe(m_paths[id].parent) + stepOf(m_labels[m_paths[id].label]);
}

PathId Paths::passingTwinOf(PathId path)
{
    return path == kept ? passing : extend(passingTwinOf(m_paths[path].parent), m_paths[path].label);
}

PathId Paths::followToRecords(PathId from, const ir::Step& step)
{
    const PathId record = extend(passingTwinOf(from), labelOf(step));
    m_paths[record].isRecord = m_paths[record].isPassing = true;
    return record;
}

} // namespace espalier::backend::stream
