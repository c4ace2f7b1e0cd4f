#include "query/tree/admitted_nodes.h"

#include "base/stated_limits.h"
#include "base/text_tools.h"

#include <algorithm>

namespace espalier::query {
namespace {

class WildcardSurvey : public schema::ValidHandler {
public:
    explicit WildcardSurvey(const schema::DocumentType& type) : m_shapes(*type.shapes), m_schema(type.schema()) {}

    void startDocument(const xml::Locator& locator) override { m_locator = &locator; }

    void startElement(const schema::ValidElement& element) override
    {
        Open open{element.element};
        if (element.element == schema::Schema::anyElement)
            open = admit(m_open.back(), {std::string(element.name.uri), std::string(element.name.local)});
        else if (!m_open.empty() && isOpen(m_open.back().element))
            count(m_open.back(), element.element);
        for (const schema::ValidAttribute& attribute : element.attributes)
            admit(open.element, attribute);
        m_open.push_back(std::move(open));
    }

    void characters(std::string_view text) override
    {
        const schema::TypeId type = m_schema.elements[m_open.back().element].type;
        if (type >= m_shapes.schema().types.size() && !trimmed(text).empty())
            m_withText.insert(type);
    }

    void endElement(bool /*valueFits*/) override { m_open.pop_back(); }

    schema::Schema finish()
    {
        for (const auto& [place, child] : m_children) {
            if (child.isNew || (child.repeats && child.isAdmitted))
                append(place.first, child);
        }
        return std::move(m_schema);
    }

private:
    struct Open {
        schema::ElementId element = schema::Schema::anyElement;
        bool isUnchecked = false;
        std::set<xml::Name> children;
    };
    struct Child {
        schema::ElementId element = schema::Schema::anyElement;
        bool isNew = false;      ///< Whether the type has no child of its name.
        bool isAdmitted = false; ///< Whether a wildcard can have let it in.
        bool repeats = false;
    };

    /// Of the type that the schema gave the element.
    [[nodiscard]] const schema::Shape& declaredShapeOf(schema::ElementId element) const
    {
        const schema::TypeId type = m_schema.elements[element].type;
        return m_shapes.ofType(type < m_shapes.schema().types.size() ? type : schema::Schema::anyType);
    }

    [[nodiscard]] bool isOpen(schema::ElementId element) const { return !declaredShapeOf(element).wildcards.empty(); }

    /// Elements that may hold anything share one type, but what they do hold differs.
    schema::TypeId ownTypeOf(schema::ElementId element)
    {
        if (m_schema.elements[element].type == schema::Schema::anyType) {
            m_schema.elements[element].type = m_schema.types.size();
            m_schema.types.push_back({.content = schema::Content::Text});
        }
        return m_schema.elements[element].type;
    }

    Child& count(Open& parent, schema::ElementId element)
    {
        const xml::Name name = m_schema.elements[element].name;
        Child& child = m_children.try_emplace({ownTypeOf(parent.element), name}, Child{element}).first->second;
        child.repeats = !parent.children.insert(name).second || child.repeats;
        return child;
    }

    Open admit(Open& parent, const xml::Name& name)
    {
        const schema::Shape& shape = declaredShapeOf(parent.element);
        const auto declared = std::ranges::find_if(
            shape.children, [&](const auto& each) { return m_schema.elements[each.element].name == name; });
        const bool isNew = declared == shape.children.end();
        const bool isUnchecked =
            parent.isUnchecked ||
            (isNew && std::ranges::any_of(shape.wildcards, [&](const schema::Wildcard& each) {
                 return each.validation == schema::Wildcard::Validation::Skip && each.allows(name.uri);
             }));
        Child& child = count(parent, isNew ? declarationFor(name, isUnchecked) : declared->element);
        child.isNew = isNew;
        child.isAdmitted = !shape.wildcards.empty();
        return {child.element, isUnchecked};
    }

    /// A copy of the global declaration that applies, or else one without types.
    schema::ElementId declarationFor(const xml::Name& name, bool isUnchecked)
    {
        const auto global = isUnchecked ? m_schema.globalElements.end() : m_schema.globalElements.find(name);
        const bool isDeclared = global != m_schema.globalElements.end();
        const auto [entry, isNew] = m_declarations.try_emplace({name, isDeclared}, m_schema.elements.size());
        if (isNew) {
            limits::documentPaths.enforce(m_declarations.size(), m_locator->where());
            m_schema.elements.push_back(isDeclared ? m_shapes.schema().elements[global->second]
                                                   : schema::Element{name});
            ownTypeOf(entry->second);
            if (!name.uri.empty())
                m_schema.prefixes.try_emplace(name.uri, "ns" + std::to_string(m_schema.prefixes.size() + 1));
        }
        return entry->second;
    }

    void admit(schema::ElementId owner, const schema::ValidAttribute& attribute)
    {
        if (attribute.name.uri == xml::xsiNamespace || !declaredShapeOf(owner).hasOtherAttributes)
            return;
        const xml::Name name{std::string(attribute.name.uri), std::string(attribute.name.local)};
        schema::Type& type = m_schema.types[ownTypeOf(owner)];
        if (!type.findAttribute(name))
            type.attributes.push_back({name, attribute.declaration ? attribute.declaration->type : schema::textType()});
    }

    void append(schema::TypeId holder, const Child& child)
    {
        schema::Type& type = m_schema.types[holder];
        schema::Particle particle = type.model.mention({m_schema.elements[child.element].name, child.element});
        particle.occurs = {0, child.repeats ? schema::unbounded : 1};
        schema::Particle& root = type.model.root;
        if (root.kind != schema::Particle::Kind::Sequence || root.occurs != schema::Occurs{})
            root = {.children = {root}};
        root.children.push_back(particle);
        if (type.content == schema::Content::Text)
            type.content = m_withText.contains(holder) ? schema::Content::Mixed : schema::Content::Elements;
    }

    const schema::Shapes& m_shapes;
    schema::Schema m_schema;
    const xml::Locator* m_locator = nullptr;
    std::vector<Open> m_open;
    std::map<std::pair<xml::Name, bool>, schema::ElementId> m_declarations;
    std::map<std::pair<schema::TypeId, xml::Name>, Child> m_children;
    std::set<schema::TypeId> m_withText;
};

} // namespace

schema::DocumentType withAdmittedNodes(const schema::DocumentType& type,
                                       const std::vector<std::filesystem::path>& documents,
                                       const schema::ReadingOptions& options, const Monitor& monitor)
{
    WildcardSurvey survey(type);
    // The reading that loads the tables reports the warnings.
    for (const std::filesystem::path& document : documents)
        schema::readValidated(document, type, survey, options, {.stop = monitor.stop});
    return {std::make_shared<const schema::Shapes>(std::make_shared<const schema::Schema>(survey.finish())), type.root};
}

} // namespace espalier::query
