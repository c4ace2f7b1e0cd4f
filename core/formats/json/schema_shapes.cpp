#include "formats/json/json_schema.h"

#include "base/decimal.h"
#include "base/stated_limits.h"
#include "base/text_tools.h"
#include "schema/xsd/builtin_types.h"

#include <algorithm>
#include <utility>

namespace espalier::formats::json {
namespace {

using Nodes = std::vector<const Value*>;

/// The schemas that speak of one place.
struct Sources {
    Nodes all;  ///< A value must meet each of these.
    Nodes some; ///< It may have to meet these, which stand in alternatives.
    ValueKinds kinds = allKinds;

    auto operator<=>(const Sources&) const = default;
};

bool addNew(Nodes& nodes, const Value& node)
{
    return std::ranges::count(nodes, &node) == 0 && (nodes.push_back(&node), true);
}

std::span<const Value> partsOf(const Value& node, std::string_view keyword)
{
    const Value* found = node.find(keyword);
    return found ? std::span(found->children) : std::span<const Value>();
}

const Value* firstWith(const Nodes& nodes, std::string_view keyword)
{
    const auto found = std::ranges::find_if(nodes, [&](const Value* node) { return node->find(keyword) != nullptr; });
    return found == nodes.end() ? nullptr : (*found)->find(keyword);
}

std::optional<std::size_t> countIn(const Nodes& nodes, std::string_view keyword)
{
    const Value* found = firstWith(nodes, keyword);
    const std::optional<long> count = found ? decimal::toPosition(found->text) : std::nullopt;
    return count && *count >= 0 ? std::optional<std::size_t>(*count) : std::nullopt;
}

/// Only a pattern that XSD can say, and that means no more there. The schema's own check has the rest.
std::optional<Regex> facetFor(std::string_view pattern)
{
    if (pattern.size() < 2 || !pattern.starts_with('^') || !pattern.ends_with('$'))
        return std::nullopt;
    pattern = pattern.substr(1, pattern.size() - 2);
    for (std::size_t at = 0, depth = 0; at < pattern.size(); ++at) {
        const char c = pattern[at];
        depth += c == '(' ? 1 : 0;
        depth -= c == ')' ? 1 : 0;
        const bool isNegation = c == '^' && at > 0 && pattern[at - 1] == '[';
        if ((c == '\\' && pattern.substr(++at, 1).find_first_of("d.-+*?()[]") != 0) || c == '$' ||
            (c == '^' && !isNegation) || (c == '|' && depth == 0) ||
            (c == '-' && pattern.substr(at + 1).starts_with('[')))
            return std::nullopt;
    }
    try {
        return Regex::ofFacet(pattern);
    } catch (const std::exception&) {
        return std::nullopt;
    }
}

schema::SimpleType stringTypeOf(const Nodes& nodes)
{
    const Value* format = firstWith(nodes, "format");
    if (format && (format->text == "date" || format->text == "date-time"))
        return *schema::builtinType(format->text == "date" ? "date" : "dateTime");
    schema::SimpleType type{
        .name = "string", .minLength = countIn(nodes, "minLength"), .maxLength = countIn(nodes, "maxLength")};
    const Value* listed = firstWith(nodes, "enum");
    const Value* constant = firstWith(nodes, "const");
    for (const Value& each : constant ? std::span(constant, 1)
                             : listed ? std::span(listed->children)
                                      : std::span<const Value>()) {
        if (each.kind == String)
            type.enumeration.push_back(each.text);
    }
    if (const Value* pattern = firstWith(nodes, "pattern")) {
        if (std::optional<Regex> facet = facetFor(pattern->text))
            type.patterns.push_back(std::move(*facet));
    }
    return type;
}

schema::SimpleTypePtr scalarsOf(const Sources& sources)
{
    const Value* type = firstWith(sources.all, "type");
    if ((sources.kinds & scalarKinds) == String)
        return schema::makeType(stringTypeOf(sources.all));
    const bool isWhole =
        type && (type->text == "integer" || (std::ranges::count(type->children, "integer", &Value::text) > 0 &&
                                             std::ranges::count(type->children, "number", &Value::text) == 0));
    return isWhole && (sources.kinds & scalarKinds) == Number ? schema::builtinType("integer")
                                                              : typeOfScalars(sources.kinds);
}

class ShapeBuilder {
public:
    ShapeBuilder(const JsonSchema& schema, bool keepsOtherKeys) : m_schema(schema), m_keepsOtherKeys(keepsOtherKeys) {}

    Shapes build()
    {
        m_shapes.root = &shapeFor(closed({{&m_schema.root()}}));
        while (!m_pending.empty()) {
            const auto [sources, shape] = m_pending.back();
            m_pending.pop_back();
            fill(*shape, *sources);
        }
        return std::move(m_shapes);
    }

private:
    ValueKinds kindsOf(const Value& node)
    {
        const auto [entry, isNew] = m_kinds.try_emplace(&node, node.text == "false" ? 0 : allKinds);
        if (!isNew || node.kind != Object)
            return entry->second;
        limits::schemaDepth.enforce(++m_depth, {m_schema.files().front().string(), node.line});
        ValueKinds kinds = m_schema.referredBy(node) ? kindsOf(*m_schema.referredBy(node)) : allKinds;
        for (const Value& keyword : node.children) {
            ValueKinds own = kindCalled(keyword.text);
            for (const Value& part : keyword.children) {
                own |= keyword.key == "type"         ? kindCalled(part.text)
                       : keyword.key == "enum"       ? part.kind
                       : keyword.key.ends_with("Of") ? kindsOf(part)
                                                     : 0;
                kinds &= keyword.key == "allOf" ? kindsOf(part) : allKinds;
            }
            if (keyword.key == "type" || keyword.key == "enum" || keyword.key == "anyOf" || keyword.key == "oneOf")
                kinds &= own;
            kinds &= keyword.key == "const" ? keyword.kind : allKinds;
        }
        --m_depth;
        if (kinds == allKinds)
            kinds = node.find("properties") ? Object : node.find("items") ? Array : allKinds;
        return entry->second = kinds;
    }

    void gather(const Value& node, bool isCertain, Sources& into) const
    {
        if (node.kind != Object || !addNew(isCertain ? into.all : into.some, node))
            return;
        if (const Value* referred = m_schema.referredBy(node))
            gather(*referred, isCertain, into);
        for (const Value& keyword : node.children) {
            const bool isList = keyword.key == "allOf" || keyword.key == "anyOf" || keyword.key == "oneOf";
            for (const Value& part :
                 isList || keyword.key == "dependentSchemas" ? std::span(keyword.children) : std::span<const Value>())
                gather(part, isCertain && isList && (keyword.key == "allOf" || keyword.children.size() == 1), into);
            if (keyword.key == "then" || keyword.key == "else")
                gather(keyword, false, into);
        }
    }

    /// With all that the nodes refer to or are made of.
    Sources closed(const Sources& given)
    {
        Sources whole;
        ValueKinds ofSome = 0;
        for (const Value* node : given.all) {
            whole.kinds &= kindsOf(*node);
            gather(*node, true, whole);
        }
        for (const Value* node : given.some) {
            ofSome |= kindsOf(*node);
            gather(*node, false, whole);
        }
        if (whole.kinds == allKinds && ofSome != 0)
            whole.kinds = ofSome;
        return whole;
    }

    static Sources within(const Sources& outer, const std::function<void(const Value&, Nodes&)>& addInner)
    {
        Sources inner;
        for (const Value* node : outer.all)
            addInner(*node, inner.all);
        for (const Value* node : outer.some)
            addInner(*node, inner.some);
        return inner;
    }

    /// The schemas of a tuple are alternatives for its members.
    Sources itemsOf(const Sources& array)
    {
        Nodes ofTuples;
        Sources items = within(array, [&](const Value& node, Nodes& nodes) {
            const Value* own = node.find("items");
            const std::span<const Value> tuple = partsOf(node, own && own->kind == Array ? "items" : "prefixItems");
            for (const Value& each : tuple)
                addNew(ofTuples, each);
            if (own && own->kind != Array)
                addNew(tuple.empty() ? nodes : ofTuples, *own);
        });
        std::ranges::copy(ofTuples, std::back_inserter(items.some));
        return closed(items);
    }

    static schema::Occurs countsOf(const Sources& array)
    {
        return {countIn(array.all, "minItems").value_or(0), countIn(array.all, "maxItems").value_or(schema::unbounded)};
    }

    const Shape& shapeFor(const Sources& sources)
    {
        if (sources.kinds == allKinds && !firstWith(sources.some, "properties"))
            return Shape::any();
        const auto [entry, isNew] = m_known.try_emplace(sources);
        if (isNew) {
            limits::jsonShapes.enforce(m_known.size(), {m_schema.files().front().string()});
            entry->second = &m_shapes.all.emplace_back(Shape{sources.kinds, scalarsOf(sources)});
            m_pending.emplace_back(&entry->first, entry->second);
        }
        return *entry->second;
    }

    std::optional<Member> memberFor(const std::string& key, const Sources& object, bool isRequired)
    {
        const Sources own = closed(within(object, [&](const Value& node, Nodes& nodes) {
            if (const Value* properties = node.find("properties"); properties && properties->find(key))
                addNew(nodes, *properties->find(key));
        }));
        if (own.kinds == 0)
            return std::nullopt;
        const Value* description =
            firstWith(own.all, "description") ? firstWith(own.all, "description") : firstWith(own.all, "title");
        Member member{.key = key,
                      .mayBeArray = (own.kinds & Array) != 0,
                      .mayBeSingle = (own.kinds & ~(Array | Null)) != 0,
                      .mayBeNull = (own.kinds & Null) != 0,
                      .isAlwaysThere = isRequired,
                      .occurs = {isRequired ? 1U : 0U, 1},
                      .documentation = description ? description->text : ""};
        Sources element = own;
        if (member.mayBeArray) {
            element = itemsOf(own);
            member.occurs = {
                isRequired ? std::min<schema::Count>(countsOf(own).min, own.kinds == Array ? schema::unbounded : 1) : 0,
                std::max<schema::Count>(countsOf(own).max, 1)};
        }
        if (member.mayBeArray && member.mayBeSingle) {
            for (const Nodes* nodes : {&own.all, &own.some, &std::as_const(element.all)})
                std::ranges::copy(*nodes, std::back_inserter(element.some));
            element = {{}, element.some, element.kinds | (own.kinds & ~Array)};
        }
        member.shape = &shapeFor(element);
        return member;
    }

    void fill(Shape& shape, const Sources& sources)
    {
        if ((sources.kinds & Array) != 0) {
            shape.item = &shapeFor(itemsOf(sources));
            shape.items = countsOf(sources);
        }
        if ((sources.kinds & Object) == 0)
            return;
        StringSet required;
        std::vector<std::string> keys;
        bool invitesOthers = m_keepsOtherKeys;
        bool forbidsOthers = false;
        for (const Nodes* nodes : {&sources.all, &sources.some}) {
            for (const Value* node : *nodes) {
                std::ranges::transform(partsOf(*node, "properties"), std::back_inserter(keys), &Value::key);
                std::ranges::transform(partsOf(*node, "required"), std::back_inserter(keys), &Value::text);
                if (nodes == &sources.all)
                    std::ranges::transform(partsOf(*node, "required"), std::inserter(required, required.end()),
                                           &Value::text);
                const Value* others = node->find("additionalProperties");
                const bool hasPatterns = node->find("patternProperties") != nullptr;
                invitesOthers = invitesOthers || hasPatterns || (others && others->text != "false");
                forbidsOthers =
                    forbidsOthers || (nodes == &sources.all && !hasPatterns && others && others->text == "false");
            }
        }
        shape.isOpen = !forbidsOthers && (invitesOthers || keys.empty());
        for (const std::string& key : keys) {
            if (auto member =
                    shape.byKey.contains(key) ? std::nullopt : memberFor(key, sources, required.contains(key)))
                shape.add(std::move(*member));
        }
    }

    const JsonSchema& m_schema;
    bool m_keepsOtherKeys;
    Shapes m_shapes;
    std::map<const Value*, ValueKinds> m_kinds;
    std::map<Sources, Shape*> m_known;
    std::vector<std::pair<const Sources*, Shape*>> m_pending;
    std::size_t m_depth = 0;
};

} // namespace

Shapes shapesOf(const JsonSchema& schema, bool keepsOtherKeys)
{
    return ShapeBuilder(schema, keepsOtherKeys).build();
}

} // namespace espalier::formats::json
