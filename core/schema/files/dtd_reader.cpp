#include "schema/files/dtd_reader.h"

#include "base/text_tools.h"
#include "xml/libxml.h"
#include "xml/parse/parser_context.h"

#include <algorithm>
#include <libxml/SAX2.h>
#include <libxml/entities.h>

namespace espalier::schema {
namespace {

using xml::libxml::view;

SimpleTypePtr tokenType(const std::string& name, SimpleType::Role role)
{
    return makeType(
        {.name = name, .builtin = name, .whitespace = SimpleType::Whitespace::Collapse, .role = role, .isOfDtd = true});
}

SimpleTypePtr listOf(const SimpleTypePtr& item)
{
    SimpleType list = *item;
    list.builtin = list.name += 'S';
    list.item = item;
    list.minLength = 1;
    return makeType(std::move(list));
}

SimpleTypePtr enumerationOf(const xmlEnumeration* values)
{
    SimpleType type = *tokenType("NMTOKEN", SimpleType::Role::Plain);
    for (; values; values = values->next)
        type.enumeration.emplace_back(view(values->name));
    return makeType(std::move(type));
}

SimpleTypePtr attributeType(int kind, const xmlEnumeration* values)
{
    using Role = SimpleType::Role;
    switch (kind) {
    case XML_ATTRIBUTE_ID: return tokenType("ID", Role::Id);
    case XML_ATTRIBUTE_IDREF: return tokenType("IDREF", Role::IdRef);
    case XML_ATTRIBUTE_IDREFS: return listOf(attributeType(XML_ATTRIBUTE_IDREF, nullptr));
    case XML_ATTRIBUTE_NMTOKEN: return tokenType("NMTOKEN", Role::Plain);
    case XML_ATTRIBUTE_NMTOKENS: return listOf(attributeType(XML_ATTRIBUTE_NMTOKEN, nullptr));
    case XML_ATTRIBUTE_ENTITY: return tokenType("ENTITY", Role::Plain);
    case XML_ATTRIBUTE_ENTITIES: return listOf(attributeType(XML_ATTRIBUTE_ENTITY, nullptr));
    case XML_ATTRIBUTE_ENUMERATION:
    case XML_ATTRIBUTE_NOTATION: return enumerationOf(values);
    default: return textType();
    }
}

Occurs occursOf(const xmlElementContent& content)
{
    const bool optional = content.ocur == XML_ELEMENT_CONTENT_OPT || content.ocur == XML_ELEMENT_CONTENT_MULT;
    const bool repeats = content.ocur == XML_ELEMENT_CONTENT_PLUS || content.ocur == XML_ELEMENT_CONTENT_MULT;
    return {optional ? 0U : 1U, repeats ? unbounded : 1U};
}

/// Turns the declarations that libxml2 reports into a schema. Each element gets a type of its own.
class DtdReader : public xml::ParserContext {
public:
    DtdReader(const std::filesystem::path& path, const Monitor& monitor, const xml::ReadOptions& options)
        : ParserContext(path,
                        {.readExternalEntities = options.readExternalEntities,
                         .requireBoundPrefixes = false,
                         .locate = options.locate},
                        monitor),
          m_monitor(monitor)
    {
        m_schema.usesNamespaces = false;
        xmlSAXHandler& sax = callbacks();
        sax.elementDecl = [](void* context, const xmlChar* name, int kind, xmlElementContent* content) {
            guarded<DtdReader>(context, [&](DtdReader& self) { self.declareElement(view(name), kind, content); });
        };
        sax.attributeDecl = [](void* context, const xmlChar* element, const xmlChar* name, int kind, int use,
                               const xmlChar* value, xmlEnumeration* values) {
            const Handle<xmlEnumeration, xmlFreeEnumeration> owned(values);
            guarded<DtdReader>(context, [&](DtdReader& self) {
                self.declareAttribute(view(element), {{{}, std::string(view(name))},
                                                      attributeType(kind, values),
                                                      use == XML_ATTRIBUTE_REQUIRED,
                                                      value ? std::optional(std::string(view(value))) : std::nullopt,
                                                      use == XML_ATTRIBUTE_FIXED});
            });
        };
        sax.comment = [](void* context, const xmlChar* comment) {
            guarded<DtdReader>(context, [&](DtdReader& self) { self.m_comment = {view(comment).data(), self.line()}; });
        };
        sax.startElementNs = [](void* context, const xmlChar* local, const xmlChar*, const xmlChar* uri, int,
                                const xmlChar**, int count, int, const xmlChar** attributes) {
            guarded<DtdReader>(context, [&](DtdReader& self) {
                self.m_prolog.root = {std::string(view(uri)), std::string(view(local))};
                for (int i = 0; i < count; ++i, attributes += 5) {
                    if (view(attributes[2]) == xml::xsiNamespace)
                        self.noteSchemaLocation(view(attributes[0]), view(attributes[3], attributes[4]));
                }
                throw RootReached();
            });
        };
    }

    Schema readDeclarations()
    {
        parseDeclarations();
        if (m_schema.globalElements.empty()) {
            throw Failure(error("empty-schema", {filesRead().front().string(), 1}, text("this DTD declares no element"),
                                text("check the path, or add a line such as <!ELEMENT name (#PCDATA)>")));
        }
        return finish();
    }

    Prolog readProlog()
    {
        try {
            parseDocument();
        } catch (const RootReached&) {
            const xmlDtd* doctype = document()->intSubset;
            if (doctype && doctype->SystemID && !document()->extSubset) {
                m_prolog.missingDtd = view(doctype->SystemID);
            } else if (doctype && !m_schema.globalElements.empty()) {
                m_schema.declaredRoot = xml::Name{{}, std::string(view(doctype->name))};
                m_prolog.doctype = finish();
            }
        }
        return std::move(m_prolog);
    }

private:
    struct RootReached : std::exception {};

    void noteSchemaLocation(std::string_view attribute, std::string_view value)
    {
        const std::vector<std::string_view> tokens = splitTokens(value);
        if (attribute == "noNamespaceSchemaLocation")
            m_prolog.schemaLocations.emplace_back("", trimmed(value));
        for (std::size_t i = 0; attribute == "schemaLocation" && i + 1 < tokens.size(); i += 2)
            m_prolog.schemaLocations.emplace_back(tokens[i], tokens[i + 1]);
    }

    /// Content models and attribute lists may name an element before it is declared.
    ElementId elementNamed(std::string_view name)
    {
        const auto [entry, isNew] = m_mentioned.emplace(name, m_schema.elements.size());
        if (isNew) {
            m_schema.elements.push_back(
                {.name = {{}, std::string(name)}, .type = m_schema.types.size(), .isAbstract = true, .where = where()});
            m_schema.types.emplace_back();
        }
        return entry->second;
    }

    void declareElement(std::string_view name, int kind, const xmlElementContent* content)
    {
        const ElementId id = elementNamed(name);
        if (!m_schema.globalElements.emplace(m_schema.elements[id].name, id).second) {
            throw Failure(error("redeclared-element", where(),
                                text("%1 is already declared at %2", name, describe(m_schema.elements[id].where)),
                                text("remove one of the two declarations")));
        }
        ContentModel model;
        if (content && content->type != XML_ELEMENT_CONTENT_PCDATA)
            model.root = particleOf(*content, model, 0);
        Element& element = m_schema.elements[id];
        element.isAbstract = false;
        element.where = {where().file, line()};
        if (m_comment.second + 1 == line())
            element.documentation = collapsed(m_comment.first);
        Type& type = m_schema.types[element.type];
        type.model = std::move(model);
        if (kind == XML_ELEMENT_TYPE_ANY)
            m_openTypes.push_back(element.type);
        else if (kind == XML_ELEMENT_TYPE_MIXED)
            type.content = type.model.slots.empty() ? Content::Text : Content::Mixed;
        else if (kind == XML_ELEMENT_TYPE_ELEMENT)
            type.content = Content::Elements;
    }

    Particle particleOf(const xmlElementContent& content, ContentModel& model, std::uint64_t depth)
    {
        limits::schemaDepth.enforce(depth, where());
        Particle particle;
        if (content.type == XML_ELEMENT_CONTENT_ELEMENT) {
            const ElementId element = elementNamed(xml::qualifiedName(view(content.prefix), view(content.name)));
            particle = model.mention({m_schema.elements[element].name, element});
        } else {
            particle.kind = content.type == XML_ELEMENT_CONTENT_OR ? Particle::Kind::Choice : Particle::Kind::Sequence;
            const auto add = [&](const xmlElementContent& part) {
                if (part.type != XML_ELEMENT_CONTENT_PCDATA)
                    particle.children.push_back(particleOf(part, model, depth + 1));
            };
            // libxml2 keeps (a, b, c) as (a, (b, c)).
            const xmlElementContent* rest = &content;
            do {
                add(*rest->c1);
                rest = rest->c2;
            } while (rest->type == content.type && rest->ocur == XML_ELEMENT_CONTENT_ONCE);
            add(*rest);
        }
        particle.occurs = occursOf(content);
        return particle;
    }

    void declareAttribute(std::string_view element, Attribute attribute)
    {
        const ElementId owner = elementNamed(element);
        Type& type = m_schema.types[m_schema.elements[owner].type];
        if (type.findAttribute(attribute.name))
            return; // the first declaration binds
        if (attribute.defaultValue && !attribute.type->accepts(*attribute.defaultValue)) {
            throw Failure(error("bad-default", where(),
                                text("the default %1 of @%2 is not a valid %3", inQuotes(*attribute.defaultValue),
                                     attribute.name.local, attribute.type->description()),
                                text("change the default or the type")));
        }
        if (attribute.defaultValue && xml::prefixOf(attribute.name.local) == "xmlns")
            m_schema.prefixes.emplace(*attribute.defaultValue, xml::localPartOf(attribute.name.local));
        type.attributes.push_back(std::move(attribute));
    }

    Schema finish()
    {
        ContentModel anything;
        anything.root = {.kind = Particle::Kind::Choice, .occurs = {0, unbounded}};
        for (const auto& [name, element] : m_schema.globalElements) {
            anything.root.children.push_back({.kind = Particle::Kind::Slot, .slot = anything.slots.size()});
            anything.slots.push_back({name, element});
        }
        for (const TypeId type : m_openTypes) {
            m_schema.types[type].content = Content::Mixed;
            m_schema.types[type].model = anything;
        }
        for (const Element& element : m_schema.elements) {
            if (element.isAbstract) {
                m_monitor.report(
                    warning("undeclared-element", element.where,
                            text("%1 is used but never declared, so no document can hold it", element.name.local),
                            text("add an <!ELEMENT %1 …> declaration", element.name.local)));
            }
        }
        keepEntities(document()->intSubset);
        keepEntities(document()->extSubset);
        m_schema.files = filesRead();
        return std::move(m_schema);
    }

    void keepEntities(const xmlDtd* subset)
    {
        for (const xmlNode* node = subset ? subset->children : nullptr; node; node = node->next) {
            const auto* entity = reinterpret_cast<const xmlEntity*>(node);
            if (node->type == XML_ENTITY_DECL && entity->etype == XML_INTERNAL_GENERAL_ENTITY)
                m_schema.entities.emplace(view(entity->name), view(entity->content));
            else if (node->type == XML_ENTITY_DECL && entity->etype == XML_EXTERNAL_GENERAL_UNPARSED_ENTITY)
                m_schema.unparsedEntities.emplace(view(entity->name));
        }
    }

    const Monitor& m_monitor;
    Schema m_schema;
    Prolog m_prolog;
    std::map<std::string, ElementId> m_mentioned;
    std::vector<TypeId> m_openTypes;
    std::pair<std::string, int> m_comment{"", -1}; ///< The last comment, and the line on which it ends.
};

} // namespace

Schema readDtd(const std::filesystem::path& path, const Monitor& monitor, const xml::ReadOptions& options)
{
    return DtdReader(path, monitor, options).readDeclarations();
}

Prolog readProlog(const std::filesystem::path& document, const Monitor& monitor, const xml::ReadOptions& options)
{
    return DtdReader(document, monitor, options).readProlog();
}

} // namespace espalier::schema
