#include "formats/json/shape.h"

#include "formats/names.h"
#include "formats/schema_builder.h"
#include "schema/xsd/builtin_types.h"

#include <bit>

namespace espalier::formats::json {
namespace {

class Declarer {
public:
    explicit Declarer(std::vector<std::filesystem::path> files) : m_builder(std::move(files)) {}

    schema::Schema declare(const Shape& root)
    {
        const schema::TypeId type = typeOf(root);
        m_builder.addRoot(std::string(rootName), type).nillable = (root.kinds & Null) != 0;
        while (!m_pending.empty()) {
            const Shape* next = m_pending.back();
            m_pending.pop_back();
            fill(*next, m_types.at(next));
        }
        return std::move(m_builder.schema);
    }

private:
    schema::TypeId typeOf(const Shape& shape)
    {
        if (&shape == &Shape::any())
            return schema::Schema::anyType;
        const auto [entry, isNew] = m_types.try_emplace(&shape);
        if (isNew) {
            using schema::Content;
            const bool hasChildren = shape.item || shape.isOpen || !shape.members.empty();
            const bool hasText = (shape.kinds & scalarKinds) != 0 || shape.kinds == Null;
            const Content content = hasText ? (hasChildren ? Content::Mixed : Content::Text)
                                            : (hasChildren ? Content::Elements : Content::Empty);
            entry->second = m_builder.addType(
                content, shape.kinds == (shape.kinds & (scalarKinds | Null)) ? shape.scalars : schema::textType());
            m_pending.push_back(&shape);
        }
        return entry->second;
    }

    void addChild(schema::TypeId parent, const Member& member, bool mayBeOtherKind)
    {
        const schema::TypeId type = typeOf(*member.shape);
        schema::Element& element =
            m_builder.addChild(parent, member.name, type, {mayBeOtherKind ? 0 : member.occurs.min, member.occurs.max});
        element.nillable = member.mayBeNull || (member.shape->kinds & Null) != 0;
        element.documentation =
            member.documentation.empty() && member.key != member.name ? member.key : member.documentation;
    }

    void fill(const Shape& shape, schema::TypeId id)
    {
        const bool hasSeveralKinds = std::popcount(shape.kinds & ~Null) > 1;
        for (const Member& member : shape.members)
            addChild(id, member, hasSeveralKinds);
        if (shape.item)
            addChild(
                id, {std::string(itemName), std::string(itemName), shape.item, false, false, false, false, shape.items},
                hasSeveralKinds);
        schema::Type& type = m_builder.schema.types[id];
        if (shape.isOpen) {
            type.model.root.children.push_back(
                type.model.mention({.wildcard = schema::Wildcard{.validation = schema::Wildcard::Validation::Skip}}));
            type.model.root.children.back().occurs = {0, schema::unbounded};
        }
        if (hasSeveralKinds)
            type.attributes.push_back({{{}, std::string(kindHint)}});
    }

    SchemaBuilder m_builder;
    std::map<const Shape*, schema::TypeId> m_types;
    std::vector<const Shape*> m_pending;
};

} // namespace

const Shape& Shape::any()
{
    static const Shape anything{.kinds = allKinds, .isOpen = true, .item = &anything};
    return anything;
}

void Shape::add(Member member)
{
    const std::string stem = elementNameFor(member.key);
    member.name = stem;
    for (std::size_t number = 2; byName.contains(member.name) || (item && member.name == itemName); ++number)
        member.name = stem + '_' + std::to_string(number);
    byKey.emplace(member.key, members.size());
    byName.emplace(member.name, members.size());
    members.push_back(std::move(member));
}

ValueKind Shape::kindFor(std::string_view text, bool hasChildren, bool areAllItems) const
{
    const auto has = [this](ValueKinds wanted) { return (kinds & wanted) != 0; };
    if (hasChildren || !has(scalarKinds))
        return has(Array) && (!has(Object) || (hasChildren && areAllItems)) ? Array : has(Object) ? Object : String;
    if (has(Boolean) && (text == "true" || text == "false" || !has(Number | String)))
        return Boolean;
    return has(Number) && (!has(String) || isNumeral(text)) ? Number : String;
}

schema::SimpleTypePtr typeOfScalars(ValueKinds kinds)
{
    static const schema::SimpleTypePtr number =
        schema::makeType({.name = "number",
                          .primitive = "decimal",
                          .whitespace = schema::SimpleType::Whitespace::Collapse,
                          .members = {schema::builtinType("decimal"), schema::builtinType("double")}});
    kinds &= scalarKinds;
    return kinds == Number ? number : kinds == Boolean ? schema::builtinType("boolean") : schema::textType();
}

schema::Schema schemaOf(const Shapes& shapes, std::vector<std::filesystem::path> files)
{
    return Declarer(std::move(files)).declare(*shapes.root);
}

} // namespace espalier::formats::json
