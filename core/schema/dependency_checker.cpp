#include "schema/dependency_checker.h"

#include "base/text_tools.h"
#include "schema/name_values.h"

#include <algorithm>

namespace espalier::schema {

bool DependencyChecker::isNeededFor(const Schema& schema)
{
    return std::ranges::any_of(schema.elements, [](const Element& each) { return !each.dependencies.empty(); });
}

void DependencyChecker::startDocument(const xml::Locator& locator)
{
    m_locator = &locator;
    m_next.startDocument(locator);
}

void DependencyChecker::startElement(const ValidElement& element)
{
    m_namespaces.enter(element.bindings);
    m_open.push_back({{std::string(element.name.uri), std::string(element.name.local)},
                      element.element,
                      element.isNil,
                      element.defaultValue,
                      m_owners.empty() ? 0 : m_locator->line(),
                      m_text.size()});
    for (const ValueDependency& dependency : m_schema.elements[element.element].dependencies) {
        m_owners.push_back(
            {&dependency, m_open.size(), std::vector<std::vector<Value>>(dependency.sources.size() + 1)});
        m_open.back().line = m_locator->line();
    }
    for (const ValidAttribute& attribute : element.attributes)
        offer(&attribute.name, attribute.declaration ? *attribute.declaration->type : *textType(), attribute.value);
    m_next.startElement(element);
}

void DependencyChecker::characters(std::string_view text)
{
    if (!m_owners.empty() && m_schema.typeOf(m_open.back().element).content != Content::Elements)
        m_text += text;
    if (m_next.wantsText())
        m_next.characters(text);
}

void DependencyChecker::endElement(bool valueFits)
{
    const Open& open = m_open.back();
    const Type& type = m_schema.typeOf(open.element);
    const std::string_view content = std::string_view(m_text).substr(open.textStart);
    if (valueFits && !open.isNil && type.content != Content::Elements && type.content != Content::Empty)
        offer(nullptr, *type.value, content.empty() && open.defaultValue ? *open.defaultValue : content);
    for (; !m_owners.empty() && m_owners.back().depth == m_open.size(); m_owners.pop_back()) {
        std::vector<const Value*> chosen;
        record(m_owners.back(), chosen);
    }
    if (m_owners.empty())
        m_text.clear();
    m_open.pop_back();
    m_namespaces.leave();
    m_next.endElement(valueFits);
}

bool DependencyChecker::leadsHere(const Path& path, std::size_t from, const xml::NameView* attribute) const
{
    const std::size_t below = m_open.size() - from;
    const auto isNamed = [](const NameTest& test, const Open& open) {
        return test.matches(open.name.uri, open.name.local);
    };
    return (attribute ? path.attribute && path.attribute->matches(attribute->uri, attribute->local)
                      : !path.attribute) &&
           (path.anyDepth ? below >= path.elements.size() : below == path.elements.size()) &&
           std::equal(path.elements.rbegin(), path.elements.rend(), m_open.rbegin(), isNamed);
}

void DependencyChecker::offer(const xml::NameView* attribute, const SimpleType& type, std::string_view value)
{
    for (Owner& owner : m_owners) {
        const std::vector<Paths>& sources = owner.dependency->sources;
        for (std::size_t field = 0; field < owner.values.size(); ++field) {
            const Paths& paths = field < sources.size() ? sources[field] : owner.dependency->target;
            if (std::ranges::none_of(paths.alternatives,
                                     [&](const Path& path) { return leadsHere(path, owner.depth, attribute); }))
                continue;
            const std::string marked = type.holdsNames() ? markedValue(type, value, &m_namespaces) : std::string(value);
            owner.values[field].push_back({canonicalOfMarked(type, marked), std::string(value), m_open.back().line});
        }
    }
}

void DependencyChecker::record(const Owner& owner, std::vector<const Value*>& chosen)
{
    const ValueDependency& dependency = *owner.dependency;
    if (owner.values.back().empty())
        return;
    if (chosen.size() < dependency.sources.size()) {
        for (const Value& value : owner.values[chosen.size()]) {
            chosen.push_back(&value);
            record(owner, chosen);
            chosen.pop_back();
        }
        return;
    }
    // No XML text holds the unit separator.
    std::string call = dependency.function;
    for (const Value* argument : chosen)
        call.append("\x1F").append(argument->canonical);
    for (const Value& result : owner.values.back()) {
        const Value& first = m_results.try_emplace(call, result).first->second;
        if (first.canonical == result.canonical)
            continue;
        std::vector<std::string> arguments;
        std::ranges::transform(chosen, std::back_inserter(arguments),
                               [](const Value* each) { return inQuotes(each->spelling); });
        m_violations.report({m_locator->where().file, result.line},
                            text("%1 is %2 here, but the value dependency %3 already has %4 for %5, on line %6",
                                 dependency.target.text, inQuotes(result.spelling), dependency.function,
                                 inQuotes(first.spelling), joined(arguments, ", "), first.line),
                            text("make the two agree, or go on with --lenient"));
    }
}

} // namespace espalier::schema
