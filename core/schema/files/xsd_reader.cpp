#include "schema/files/xsd_reader.h"

#include "base/stated_limits.h"
#include "base/text_tools.h"
#include "schema/atoms.h"
#include "schema/xsd/constraints.h"
#include "schema/xsd/copies.h"
#include "schema/xsd/corrections.h"
#include "schema/xsd/grammar.h"
#include "schema/xsd/references.h"
#include "schema/xsd/simple_types.h"

#include <algorithm>
#include <xercesc/framework/psvi/XSAttributeDeclaration.hpp>
#include <xercesc/framework/psvi/XSAttributeUse.hpp>
#include <xercesc/framework/psvi/XSComplexTypeDefinition.hpp>
#include <xercesc/framework/psvi/XSElementDeclaration.hpp>
#include <xercesc/framework/psvi/XSModelGroup.hpp>
#include <xercesc/framework/psvi/XSParticle.hpp>
#include <xercesc/framework/psvi/XSSimpleTypeDefinition.hpp>
#include <xercesc/framework/psvi/XSWildcard.hpp>

namespace espalier::schema {
namespace {

using xercesc::XSAttributeDeclaration;
using xercesc::XSComplexTypeDefinition;
using xercesc::XSConstants;
using xercesc::XSElementDeclaration;
using xercesc::XSTypeDefinition;

xml::Name nameOf(const xercesc::XSObject& component)
{
    return {toUtf8(component.getNamespace()), xsd::unmarked(toUtf8(component.getName()))};
}

bool isComplex(const XSTypeDefinition& type)
{
    return type.getTypeCategory() == XSTypeDefinition::COMPLEX_TYPE;
}

Wildcard wildcardOf(xercesc::XSWildcard& source)
{
    using xercesc::XSWildcard;
    Wildcard wildcard{.excludes = source.getConstraintType() != XSWildcard::NSCONSTRAINT_DERIVATION_LIST};
    const xercesc::StringList* uris = source.getNsConstraintList();
    for (XMLSize_t i = 0; uris && source.getConstraintType() != XSWildcard::NSCONSTRAINT_ANY && i < uris->size(); ++i)
        wildcard.uris.push_back(toUtf8(uris->elementAt(i)));
    std::erase(wildcard.uris, xsd::noNamespaceAtAll);
    // ##other also bars names without a namespace.
    if (source.getConstraintType() == XSWildcard::NSCONSTRAINT_NOT && wildcard.allows(""))
        wildcard.uris.emplace_back();
    if (source.getProcessContents() != XSWildcard::PC_LAX) {
        wildcard.validation = source.getProcessContents() == XSWildcard::PC_SKIP ? Wildcard::Validation::Skip
                                                                                 : Wildcard::Validation::Strict;
    }
    return wildcard;
}

/// For an attribute or the use of one.
void readValueConstraint(auto& source, Attribute& declaration)
{
    if (source.getConstraintType() != XSConstants::VALUE_CONSTRAINT_NONE) {
        declaration.defaultValue = toUtf8(source.getConstraintValue());
        declaration.fixed = source.getConstraintType() == XSConstants::VALUE_CONSTRAINT_FIXED;
    }
}

/// Xerces has checked it only against the facets that it sees.
void checkDefault(const auto& declaration, const SimpleType& type, const Span& where)
{
    if (declaration.defaultValue && !type.accepts(*declaration.defaultValue)) {
        throw Failure(error("bad-schema", where,
                            text("the value %1 of %2 is not a valid %3", inQuotes(*declaration.defaultValue),
                                 declaration.name.local, type.description()),
                            text("mend the declaration")));
    }
}

bool isExtension(XSTypeDefinition& type)
{
    return isComplex(type) &&
           static_cast<XSComplexTypeDefinition&>(type).getDerivationMethod() == XSConstants::DERIVATION_EXTENSION;
}

Blocked blockedBy(XSTypeDefinition& type)
{
    if (!isComplex(type))
        return {};
    auto& complex = static_cast<XSComplexTypeDefinition&>(type);
    return {complex.isProhibitedSubstitution(XSConstants::DERIVATION_EXTENSION),
            complex.isProhibitedSubstitution(XSConstants::DERIVATION_RESTRICTION)};
}

/// Whether the head of a substitution group, its type or a type in between bars a step by which a member's type is
/// derived from the head's.
bool blocks(XSElementDeclaration& head, const XSElementDeclaration& member)
{
    bool extends = false;
    bool restricts = false;
    Blocked blocked{head.isDisallowedSubstitution(XSConstants::DERIVATION_EXTENSION),
                    head.isDisallowedSubstitution(XSConstants::DERIVATION_RESTRICTION)};
    XSTypeDefinition* headType = head.getTypeDefinition();
    for (XSTypeDefinition* type = member.getTypeDefinition();
         type && type != headType && type->getBaseType() && type != type->getBaseType(); type = type->getBaseType()) {
        (isExtension(*type) ? extends : restricts) = true;
        const Blocked byBase = blockedBy(*type->getBaseType());
        blocked = {blocked.extension || byBase.extension, blocked.restriction || byBase.restriction};
    }
    return (extends && blocked.extension) || (restricts && blocked.restriction) ||
           head.isDisallowedSubstitution(XSConstants::DERIVATION_SUBSTITUTION);
}

/// For two declarations of one name and type.
bool areAlike(const Element& one, const Element& other)
{
    const auto traits = [](const Element& element) {
        return std::tie(element.nillable, element.isAbstract, element.defaultValue, element.fixed, element.blocked);
    };
    return traits(one) == traits(other) && one.constraints.empty() && other.constraints.empty();
}

Element widestOf(const std::vector<ElementId>& variants, const Schema& schema)
{
    Element widest = schema.elements[variants.front()];
    widest.variants = variants;
    widest.constraints.clear();
    for (const ElementId id : variants) {
        const Element& each = schema.elements[id];
        widest.nillable = widest.nillable || each.nillable;
        widest.isAbstract = widest.isAbstract && each.isAbstract;
        widest.blocked = {widest.blocked.extension && each.blocked.extension,
                          widest.blocked.restriction && each.blocked.restriction};
        if (widest.defaultValue != each.defaultValue)
            widest.defaultValue.reset();
        widest.fixed = widest.fixed && each.fixed && widest.defaultValue;
    }
    return widest;
}

/// Copies Xerces' components into our model.
class Converter {
public:
    Converter(const xsd::Documents& documents, std::vector<xsd::ValueFacets> facets)
        : m_documents(documents), m_grammar(documents), m_simpleTypes(std::move(facets))
    {
    }

    Schema convert()
    {
        declareGlobals();
        // A list of what is left to do, as a chain of types can be too long to recurse along.
        for (TypeId id = Schema::anyType + 1; id < m_definitions.size(); ++id) {
            Type type = typeFrom(*m_definitions[id]);
            m_schema.types.push_back(std::move(type));
        }
        listDerivedTypes();
        describeFiles();
        xsd::checkConstraints(m_schema);
        return std::move(m_schema);
    }

private:
    void declareGlobals()
    {
        auto elements = m_grammar.components<XSElementDeclaration>(XSConstants::ELEMENT_DECLARATION);
        std::ranges::sort(elements, {},
                          [&](XSElementDeclaration* each) { return originOf(each->getAnnotation()).order; });
        for (XSElementDeclaration* element : elements) {
            m_schema.globalElements[nameOf(*element)] = idOf(*element);
            for (XSElementDeclaration* head = element->getSubstitutionGroupAffiliation();
                 head && !element->getAbstract(); head = head->getSubstitutionGroupAffiliation()) {
                if (!blocks(*head, *element))
                    m_substitutes[head].push_back(element);
            }
        }
        for (auto* attribute : m_grammar.components<XSAttributeDeclaration>(XSConstants::ATTRIBUTE_DECLARATION))
            m_schema.globalAttributes[nameOf(*attribute)] = attributeFrom(*attribute);
        std::map<xml::Name, XSTypeDefinition*> types;
        for (auto* type : m_grammar.components<XSTypeDefinition>(XSConstants::TYPE_DEFINITION)) {
            if (!type->getAnonymous())
                types[nameOf(*type)] = type;
        }
        for (const auto& [name, type] : types)
            idOf(type);
    }

    xsd::Grammar::Origin originOf(const xercesc::XSAnnotation* annotation) const
    {
        return m_grammar.originOf(annotation, m_documents);
    }

    Span whereIs(const xercesc::XSAnnotation* annotation) const
    {
        const xsd::Grammar::Origin origin = originOf(annotation);
        return origin.node ? origin.document->where(*origin.node) : m_documents.front().where({});
    }

    /// Copies what Xerces does not know of an element, an attribute or a type.
    void readNotes(const xercesc::XSAnnotation* annotation, auto& declaration) const
    {
        if (const xsd::Node* node = originOf(annotation).node) {
            declaration.documentation = node->documentation;
            declaration.gap = node->gap;
        }
    }

    /// For the default of a declaration.
    PrefixesPtr prefixesAt(const xercesc::XSAnnotation* annotation, const SimpleType& type) const
    {
        const xsd::Node* node = originOf(annotation).node;
        if (!node || !node->bindings || !refersToDocument(type))
            return nullptr;
        std::vector<xml::NamespaceBinding> bindings;
        for (const auto& [prefix, uri] : *node->bindings)
            bindings.push_back({prefix, uri});
        const auto scope = std::make_shared<xml::NamespaceScope>();
        scope->enter(bindings);
        return scope;
    }

    /// Xerces respells it, and for lists and unions wrongly.
    void readDefault(XSElementDeclaration& declaration, const xsd::Node& node, Element& element)
    {
        XSTypeDefinition* type = declaration.getTypeDefinition();
        if (type && isComplex(*type))
            type = static_cast<XSComplexTypeDefinition*>(type)->getSimpleType();
        const SimpleTypePtr value = type ? m_simpleTypes.of(*type) : textType();
        element.fixed = node.find("fixed") != nullptr;
        element.defaultValue = value->normalised(*node.find(element.fixed ? "fixed" : "default"));
        element.prefixes = prefixesAt(declaration.getAnnotation(), *value);
        checkDefault(element, *value, element.where);
    }

    TypeId idOf(XSTypeDefinition* type)
    {
        if (!type || type->getBaseType() == type)
            return Schema::anyType;
        // Xerces can make two components of a type that contains itself, so a name counts for more than an address.
        const TypeId next = m_definitions.size();
        const TypeId id = type->getAnonymous() ? m_anonymousTypes.emplace(type, next).first->second
                                               : m_schema.namedTypes.emplace(nameOf(*type), next).first->second;
        if (id == next)
            m_definitions.push_back(type);
        return id;
    }

    ElementId idOf(XSElementDeclaration& declaration)
    {
        const auto [entry, isNew] = m_elementIds.emplace(&declaration, m_schema.elements.size());
        if (!isNew)
            return entry->second;
        Element element{nameOf(declaration), idOf(declaration.getTypeDefinition()), declaration.getNillable(),
                        declaration.getAbstract()};
        element.blocked = {declaration.isDisallowedSubstitution(XSConstants::DERIVATION_EXTENSION),
                           declaration.isDisallowedSubstitution(XSConstants::DERIVATION_RESTRICTION)};
        readNotes(declaration.getAnnotation(), element);
        if (const auto origin = originOf(declaration.getAnnotation()); origin.node) {
            element.where = origin.document->where(*origin.node);
            if (origin.node->find("fixed") || origin.node->find("default"))
                readDefault(declaration, *origin.node, element);
            xsd::readConstraints(*origin.node, *origin.document, element);
        }
        m_schema.elements.push_back(std::move(element));
        return entry->second;
    }

    Attribute attributeFrom(XSAttributeDeclaration& declaration)
    {
        Attribute attribute{.name = nameOf(declaration)};
        readNotes(declaration.getAnnotation(), attribute);
        if (declaration.getTypeDefinition())
            attribute.type = m_simpleTypes.of(*declaration.getTypeDefinition());
        readValueConstraint(declaration, attribute);
        // Its use may give it a default too.
        attribute.prefixes = prefixesAt(declaration.getAnnotation(), *attribute.type);
        checkDefault(attribute, *attribute.type, whereIs(declaration.getAnnotation()));
        return attribute;
    }

    Type typeFrom(XSTypeDefinition& definition)
    {
        Type type{.name = definition.getAnonymous() ? xml::Name() : nameOf(definition),
                  .content = Content::Text,
                  .base = idOf(definition.getBaseType()),
                  .isExtension = isExtension(definition),
                  .blocked = blockedBy(definition)};
        if (!isComplex(definition)) {
            type.value = m_simpleTypes.of(definition);
            auto* members = static_cast<xercesc::XSSimpleTypeDefinition&>(definition).getMemberTypes();
            for (XMLSize_t i = 0; members && i < members->size(); ++i)
                type.members.push_back(idOf(members->elementAt(i)));
            return type;
        }
        auto& complex = static_cast<XSComplexTypeDefinition&>(definition);
        type.isAbstract = complex.getAbstract();
        if (xercesc::XSAnnotationList* annotations = complex.getAnnotations(); annotations && annotations->size() > 0)
            readNotes(annotations->elementAt(0), type);
        readAttributes(complex, type);
        if (complex.getContentType() == XSComplexTypeDefinition::CONTENTTYPE_SIMPLE) {
            if (complex.getSimpleType())
                type.value = m_simpleTypes.of(*complex.getSimpleType());
            return type;
        }
        m_slots.clear();
        m_variants.clear();
        if (complex.getParticle())
            type.model.root = particleFrom(*complex.getParticle(), type.model, 0);
        joinVariants(type.model);
        const bool isMixed = complex.getContentType() == XSComplexTypeDefinition::CONTENTTYPE_MIXED;
        if (type.model.slots.empty())
            type.content = isMixed ? Content::Text : Content::Empty;
        else
            type.content = isMixed ? Content::Mixed : Content::Elements;
        return type;
    }

    void readAttributes(XSComplexTypeDefinition& complex, Type& type)
    {
        xercesc::XSAttributeUseList* uses = complex.getAttributeUses();
        for (XMLSize_t i = 0; uses && i < uses->size(); ++i) {
            xercesc::XSAttributeUse& use = *uses->elementAt(i);
            Attribute& attribute = type.attributes.emplace_back(attributeFrom(*use.getAttrDeclaration()));
            attribute.required = use.getRequired();
            readValueConstraint(use, attribute);
            checkDefault(attribute, *attribute.type, whereIs(use.getAttrDeclaration()->getAnnotation()));
        }
        if (complex.getAttributeWildcard())
            type.otherAttributes = wildcardOf(*complex.getAttributeWildcard());
    }

    Particle particleFrom(xercesc::XSParticle& source, ContentModel& model, std::uint64_t depth)
    {
        if (depth > limits::schemaDepth.most)
            limits::schemaDepth.refuse({m_documents.front().path.string()});
        const Occurs occurs{source.getMinOccurs(), source.getMaxOccursUnbounded() ? unbounded : source.getMaxOccurs()};
        Particle particle;
        if (occurs.max == 0)
            return particle;
        if (XSElementDeclaration* element = source.getElementTerm()) {
            particle = particleFrom(*element, model);
        } else if (xercesc::XSWildcard* wildcard = source.getWildcardTerm()) {
            const Wildcard allowed = wildcardOf(*wildcard);
            const bool allowsNothing = !allowed.excludes && allowed.uris.empty();
            particle = allowsNothing ? Particle{Particle::Kind::Choice} : model.mention({.wildcard = allowed});
        } else if (const xercesc::XSModelGroup* group = source.getModelGroupTerm()) {
            if (group->getCompositor() != xercesc::XSModelGroup::COMPOSITOR_SEQUENCE) {
                const bool isAll = group->getCompositor() == xercesc::XSModelGroup::COMPOSITOR_ALL;
                particle.kind = isAll ? Particle::Kind::All : Particle::Kind::Choice;
            }
            for (XMLSize_t i = 0; group->getParticles() && i < group->getParticles()->size(); ++i)
                addChild(particle, particleFrom(*group->getParticles()->elementAt(i), model, depth + 1));
        }
        // Xerces puts the content of an extension in a sequence of its own.
        const bool isWrapper = depth == 0 && occurs == Occurs() && particle.kind == Particle::Kind::Sequence &&
                               particle.children.size() == 1 && particle.children.front().kind != Particle::Kind::Slot;
        particle.occurs = occurs;
        return isWrapper ? particle.children.front() : particle;
    }

    /// Without the brackets that groups and extensions leave, where they say nothing.
    static void addChild(Particle& group, Particle child)
    {
        if (child.kind == group.kind && child.occurs == Occurs())
            std::ranges::move(child.children, std::back_inserter(group.children));
        else
            group.children.push_back(std::move(child));
    }

    /// The head of a substitution group is a choice of its members.
    Particle particleFrom(XSElementDeclaration& element, ContentModel& model)
    {
        const auto substitutes = m_substitutes.find(&element);
        if (substitutes == m_substitutes.end())
            return mention(element, model);
        Particle choice{Particle::Kind::Choice};
        if (!element.getAbstract())
            choice.children.push_back(mention(element, model));
        for (XSElementDeclaration* member : substitutes->second)
            choice.children.push_back(mention(*member, model));
        return choice;
    }

    Particle mention(XSElementDeclaration& element, ContentModel& model)
    {
        const ElementId id = idOf(element);
        const auto [slot, isNew] = m_slots.emplace(m_schema.elements[id].name, model.slots.size());
        if (isNew)
            model.slots.push_back({slot->first, id});
        const Element& own = m_schema.elements[id];
        const Element& first = m_schema.elements[model.slots[slot->second].element];
        if (own.type != first.type && describe(own.where) != describe(first.where) && !own.gap && !first.gap) {
            throw Failure(error(
                "bad-schema", own.where,
                text("%1 has another type at %2, in the same content model", own.name.local, describe(first.where)),
                text("give both the same named type")));
        }
        std::vector<ElementId>& variants = m_variants[slot->second];
        auto same = std::ranges::find_if(
            variants, [&](ElementId known) { return known == id || areAlike(m_schema.elements[known], own); });
        if (same == variants.end())
            same = variants.insert(same, id);
        return {.kind = Particle::Kind::Slot, .slot = slot->second, .variant = *same};
    }

    /// Gives each slot that has several declarations one that stands for them all.
    void joinVariants(ContentModel& model)
    {
        for (const auto& [slot, variants] : m_variants) {
            if (variants.size() > 1) {
                model.slots[slot].element = m_schema.elements.size();
                m_schema.elements.push_back(widestOf(variants, m_schema));
            }
        }
        forgetLoneVariants(model.root);
    }

    void forgetLoneVariants(Particle& particle) const
    {
        if (particle.variant && m_variants.at(particle.slot).size() == 1)
            particle.variant.reset();
        for (Particle& child : particle.children)
            forgetLoneVariants(child);
    }

    void listDerivedTypes()
    {
        for (const auto& [name, id] : m_schema.namedTypes) {
            for (auto base = m_schema.types[id].base;
                 base && *base != Schema::anyType && isComplex(*m_definitions[*base]);
                 base = m_schema.types[*base].base)
                m_schema.types[*base].derived.push_back(id);
        }
    }

    void describeFiles()
    {
        m_schema.gaps = m_documents.front().gaps;
        for (const xsd::Document& document : m_documents) {
            if (document.path.empty())
                continue;
            if (std::ranges::find(m_schema.files, document.path) == m_schema.files.end())
                m_schema.files.push_back(document.path);
            for (const auto& [prefix, uri] : *document.root.bindings) {
                if (!prefix.empty() && uri != xml::xsdNamespace)
                    m_schema.prefixes.emplace(uri, prefix);
            }
        }
    }

    const xsd::Documents& m_documents;
    xsd::Grammar m_grammar;
    xsd::SimpleTypes m_simpleTypes;
    Schema m_schema;
    std::vector<XSTypeDefinition*> m_definitions{nullptr}; ///< By TypeId.
    std::unordered_map<const XSTypeDefinition*, TypeId> m_anonymousTypes;
    std::unordered_map<const XSElementDeclaration*, ElementId> m_elementIds;
    std::unordered_map<const XSElementDeclaration*, std::vector<XSElementDeclaration*>> m_substitutes;
    std::map<xml::Name, SlotId> m_slots;                 ///< Of the content model in hand.
    std::map<SlotId, std::vector<ElementId>> m_variants; ///< Likewise: the declarations in each slot that differ.
};

} // namespace

Schema readXsd(const std::vector<std::filesystem::path>& files, const Monitor& monitor, const xml::ReadOptions& options)
{
    xsd::Documents documents = xsd::gatherDocuments(files, monitor, options);
    xsd::dropCopies(documents);
    xsd::mendReferences(documents, monitor);
    xsd::correctForXerces(documents);
    monitor.throwIfStopped();
    std::vector<xsd::ValueFacets> facets = xsd::takeValueFacets(documents);
    Schema schema = Converter(documents, std::move(facets)).convert();
    // A root may do without a declaration if it names its type.
    const auto isOwn = [](const auto& type) { return type.first.uri != xml::xsdNamespace; };
    if (schema.globalElements.empty() && std::ranges::none_of(schema.namedTypes, isOwn)) {
        throw Failure(error("empty-schema", documents.front().where(documents.front().root),
                            text("this schema declares no global element, so no document can start"),
                            text("use the schema that includes this one, or add an xs:element")));
    }
    return schema;
}

} // namespace espalier::schema
