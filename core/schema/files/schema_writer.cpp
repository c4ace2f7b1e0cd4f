#include "schema/files/schema_writer.h"

#include "base/text_tools.h"
#include "schema/xsd/xsd_writer.h"
#include "xml/parse/doctype.h"
#include "xml/writer.h"

#include <algorithm>
#include <set>

namespace espalier::schema {
namespace {

class DtdWriter {
public:
    explicit DtdWriter(const Schema& schema) : m_schema(schema) {}

    std::string write()
    {
        for (const auto& [name, value] : m_schema.entities)
            m_text += "<!ENTITY " + name + " \"" + xml::escapedEntityValue(value) + "\">\n";
        std::vector<ElementId> starts = m_schema.rootCandidates();
        for (const auto& [name, element] : m_schema.globalElements)
            starts.push_back(element);
        for (const ElementId start : starts) {
            for (std::vector<ElementId> pending{start}; !pending.empty();) {
                const ElementId element = pending.back();
                pending.pop_back();
                const std::vector<Slot>& slots = m_schema.typeOf(element).model.slots;
                for (auto slot = declare(element) ? slots.rbegin() : slots.rend(); slot != slots.rend(); ++slot)
                    pending.push_back(slot->element);
            }
        }
        return std::move(m_text);
    }

private:
    static std::string commentText(std::string text)
    {
        for (std::size_t at = text.find("--"); at != std::string::npos; at = text.find("--", at))
            text.insert(at + 1, " ");
        return text;
    }

    /// Returns whether the element is new.
    bool declare(ElementId id)
    {
        const Element& element = m_schema.elements[id];
        if (id == Schema::anyElement || element.isAbstract || !m_visited.insert(id).second)
            return false;
        const std::string& name = element.name.local;
        std::string declaration = "<!ELEMENT " + name + ' ' + contentOf(m_schema.typeOf(id)) + ">\n";
        const std::vector<Attribute>& attributes = m_schema.typeOf(id).attributes;
        for (const Attribute& attribute : attributes) {
            declaration += &attribute == attributes.data() ? "<!ATTLIST " + name : std::string();
            declaration += (attributes.size() > 1 ? "\n  " : " ") + definitionOf(attribute);
        }
        declaration += attributes.empty() ? "" : ">\n";

        const auto [known, isNew] = m_declarations.emplace(name, declaration);
        if (known->second != declaration) {
            throw Failure(
                error("not-for-dtd", element.where,
                      text("a DTD declares each name once, but %1 has different content in different places", name),
                      text("use XSD")));
        }
        if (isNew && !element.documentation.empty())
            m_text += "<!-- " + commentText(element.documentation) + " -->\n";
        m_text += isNew ? declaration : std::string();
        return true;
    }

    static std::string contentOf(const Type& type)
    {
        const std::vector<Slot>& slots = type.model.slots;
        if (std::ranges::any_of(slots, [](const Slot& slot) { return slot.wildcard.has_value(); }))
            return "ANY";
        if (slots.empty())
            return type.content == Content::Text || type.content == Content::Mixed ? "(#PCDATA)" : "EMPTY";
        if (type.content == Content::Mixed) {
            std::string names = "(#PCDATA";
            for (const Slot& slot : slots)
                names += " | " + slot.name.local;
            return names + ")*";
        }
        const std::string model = expressionOf(type.model.root, slots);
        return model.starts_with('(') ? model : '(' + model + ')';
    }

    /// Empty for a group without elements.
    static std::string expressionOf(const Particle& particle, const std::vector<Slot>& slots)
    {
        Occurs occurs{std::min<Count>(particle.occurs.min, 1), particle.occurs.max > 1 ? unbounded : 1};
        if (particle.kind == Particle::Kind::Slot)
            return slots[particle.slot].name.local + occursMark(occurs);
        std::vector<std::string> parts;
        for (const Particle& child : particle.children) {
            if (std::string part = expressionOf(child, slots); !part.empty())
                parts.push_back(std::move(part));
            else if (particle.kind == Particle::Kind::Choice)
                occurs.min = 0;
        }
        if (particle.kind == Particle::Kind::All)
            occurs = {0, unbounded};
        const std::string_view separator = particle.kind == Particle::Kind::Sequence ? ", " : " | ";
        return parts.empty() ? std::string() : '(' + joined(parts, separator) + ')' + occursMark(occurs);
    }

    static std::string definitionOf(const Attribute& attribute)
    {
        const SimpleType& type = *attribute.type;
        const std::string& builtin = type.builtin;
        std::string definition = attribute.name.uri == xml::xmlNamespace ? "xml:" : "";
        definition += attribute.name.local + ' ';
        if (!type.enumeration.empty() && std::ranges::all_of(type.enumeration, xml::isNameToken))
            definition += '(' + joined(type.enumeration, " | ") + ')';
        else if (builtin.starts_with("ID") || builtin.starts_with("NMTOKEN") || builtin.starts_with("ENTIT"))
            definition += builtin;
        else
            definition += "CDATA";
        if (!attribute.defaultValue)
            return definition + (attribute.required ? " #REQUIRED" : " #IMPLIED");
        definition += attribute.fixed ? " #FIXED \"" : " \"";
        xml::appendEscapedAttribute(definition, *attribute.defaultValue);
        return definition + '"';
    }

    const Schema& m_schema;
    std::string m_text;
    std::set<ElementId> m_visited;
    std::map<std::string, std::string> m_declarations;
};

} // namespace

std::string writeSchema(const Schema& schema, Dialect dialect)
{
    return dialect == Dialect::Dtd ? DtdWriter(schema).write() : xsd::writeXsd(schema);
}

} // namespace espalier::schema
