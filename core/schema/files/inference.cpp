#include "schema/files/inference.h"

#include "base/text_tools.h"
#include "schema/files/sibling_order.h"
#include "schema/xsd/builtin_types.h"
#include "xml/namespace_scope.h"

#include <algorithm>
#include <deque>
#include <unordered_map>

namespace espalier::schema {
namespace {

/// No typed value is longer, so no more of a text is kept.
constexpr std::size_t longestTypedValue = 40;

/// The narrowest type that holds all values so far. It is cautious: "007" and "+1" are codes, not numbers.
class ValueGuess {
public:
    void add(std::string_view value)
    {
        if (m_type == "string")
            return;
        const std::string_view type = typeOf(value);
        const auto isNumber = [](std::string_view name) { return name == "integer" || name == "decimal"; };
        if (m_type.empty() || m_type == type)
            m_type = type;
        else
            m_type = isNumber(m_type) && isNumber(type) ? "decimal" : "string";
    }

    [[nodiscard]] SimpleTypePtr type() const { return builtinType(m_type.empty() ? "string" : m_type); }

private:
    static std::string_view typeOf(std::string_view value)
    {
        constexpr std::size_t portableDigits = 18;
        constexpr std::size_t dateLength = 10;
        const auto isNumeral = [](std::string_view part) {
            return !part.empty() && std::ranges::all_of(part, isDigit);
        };
        if (value == "true" || value == "false")
            return "boolean";
        const std::string_view magnitude = value.substr(value.starts_with('-') ? 1 : 0);
        const std::string_view whole = magnitude.substr(0, magnitude.find('.'));
        if (magnitude.size() <= portableDigits && isNumeral(whole) && (whole.size() == 1 || whole.front() != '0')) {
            if (whole.size() == magnitude.size())
                return "integer";
            return isNumeral(magnitude.substr(whole.size() + 1)) ? "decimal" : "string";
        }
        if (value.size() < dateLength || value.size() > longestTypedValue || value[4] != '-' ||
            !isNumeral(value.substr(0, 4)) || std::ranges::any_of(value, isSpace))
            return "string";
        const std::string_view moment = value.size() == dateLength ? "date" : "dateTime";
        return builtinType(moment)->accepts(value) ? moment : "string";
    }

    std::string_view m_type;
};

/// What the samples show of one element.
struct Observed {
    struct AttributeUse {
        xml::Name name;
        std::size_t count = 0;
        ValueGuess values;
    };

    Element element;
    std::size_t count = 0;
    std::vector<AttributeUse> attributes;
    std::vector<Slot> slots;
    std::unordered_multimap<std::string, SlotId, StringHash, std::equal_to<>> slotsByName;
    SiblingOrder order;
    ValueGuess values;
    bool hasText = false;
    bool hasFiller = false; ///< Whitespace, a comment or an instruction, which an empty element may not have.
};

class Inferrer : public xml::Handler {
public:
    explicit Inferrer(Dialect dialect) : m_isDtd(dialect == Dialect::Dtd)
    {
        m_schema.usesNamespaces = !m_isDtd;
        m_schema.isInferred = true;
    }

    void startElement(const xml::StartTag& tag) override
    {
        const xml::NameView name = spelled(tag.name);
        const ElementId id = m_open.empty() ? rootNamed(name) : childNamed(name);
        m_open.push_back({id});
        m_text.clear();
        m_namespaces.enter(tag.bindings);
        ++m_observed[id].count;
        for (const xml::NamespaceBinding& binding : tag.bindings) {
            if (m_isDtd)
                noteAttribute({{"xmlns", binding.prefix}, binding.uri});
            else if (!binding.prefix.empty())
                m_schema.prefixes.emplace(binding.uri, binding.prefix);
        }
        for (const xml::Attribute& attribute : tag.attributes) {
            if (!m_isDtd && attribute.name.uri == xml::xsiNamespace)
                noteInstanceAttribute(attribute);
            else
                noteAttribute(attribute);
        }
    }

    void endElement() override
    {
        const Open& open = m_open.back();
        Observed& observed = m_observed[open.id];
        if (!open.isNil) {
            observed.order.finish(open.children);
            observed.values.add(m_text);
        }
        m_namespaces.leave();
        m_open.pop_back();
    }

    void characters(std::string_view text) override
    {
        Observed& observed = m_observed[m_open.back().id];
        observed.hasFiller = true;
        observed.hasText = observed.hasText || !isBlank(text);
        if (m_text.size() <= longestTypedValue)
            m_text += text.substr(0, longestTypedValue + 1);
    }

    void comment(std::string_view /*text*/) override
    {
        if (!m_open.empty())
            m_observed[m_open.back().id].hasFiller = true;
    }

    void instruction(std::string_view /*target*/, std::string_view data) override { comment(data); }

    Schema finish(const std::vector<std::filesystem::path>& samples)
    {
        for (ElementId id = Schema::anyElement + 1; id < m_observed.size(); ++id) {
            m_schema.elements.push_back(m_observed[id].element);
            m_schema.types.push_back(typeFrom(m_observed[id]));
            if (m_isDtd)
                m_schema.globalElements[m_observed[id].element.name] = id;
        }
        m_schema.files = samples;
        return std::move(m_schema);
    }

private:
    struct Open {
        ElementId id = 0;
        SiblingOrder::Run children;
        bool isNil = false;
    };

    static xml::Name owned(const xml::NameView& name) { return {std::string(name.uri), std::string(name.local)}; }

    /// The result lasts until the next call.
    xml::NameView spelled(const xml::NameView& name)
    {
        if (!m_isDtd)
            return name;
        m_spelling = name.local.empty() ? std::string(name.prefix) : xml::qualifiedName(name.prefix, name.local);
        return {.local = m_spelling};
    }

    ElementId rootNamed(const xml::NameView& name)
    {
        const auto known = m_schema.globalElements.find(owned(name));
        if (known != m_schema.globalElements.end())
            return known->second;
        m_schema.declaredRoot = m_schema.globalElements.empty() ? std::optional(owned(name)) : std::nullopt;
        return m_schema.globalElements[owned(name)] = elementFor(owned(name));
    }

    ElementId childNamed(const xml::NameView& name)
    {
        Open& open = m_open.back();
        Observed& parent = m_observed[open.id];
        auto [entry, end] = parent.slotsByName.equal_range(name.local);
        while (entry != end && parent.slots[entry->second].name.uri != name.uri)
            ++entry;
        if (entry == end) {
            entry = parent.slotsByName.emplace(name.local, parent.slots.size());
            parent.slots.push_back({owned(name), elementFor(owned(name))});
        }
        parent.order.add(open.children, entry->second);
        return parent.slots[entry->second].element;
    }

    /// In an XSD a name may mean different things in different places. Within itself it is recursion.
    ElementId elementFor(const xml::Name& name)
    {
        constexpr std::size_t mostMeanings = 32;
        std::vector<ElementId>& meanings = m_meanings[name];
        if (meanings.size() == (m_isDtd ? 1 : mostMeanings))
            return meanings.front();
        for (const Open& ancestor : m_open) {
            if (m_observed[ancestor.id].element.name == name)
                return ancestor.id;
        }
        meanings.push_back(m_observed.size());
        m_observed.push_back({{.name = name, .type = meanings.back()}});
        return meanings.back();
    }

    void noteAttribute(const xml::Attribute& attribute)
    {
        const xml::NameView name = spelled(attribute.name);
        std::vector<Observed::AttributeUse>& uses = m_observed[m_open.back().id].attributes;
        auto use = std::ranges::find_if(
            uses, [&](const auto& each) { return each.name.local == name.local && each.name.uri == name.uri; });
        if (use == uses.end())
            use = uses.insert(use, {owned(name)});
        use->count += attribute.isDefault ? 0 : 1;
        use->values.add(attribute.value);
    }

    void noteInstanceAttribute(const xml::Attribute& attribute)
    {
        Element& element = m_observed[m_open.back().id].element;
        const std::string_view value = trimmed(attribute.value);
        if (attribute.name.local == "nil") {
            element.nillable = true;
            m_open.back().isNil = value == "true" || value == "1";
        } else if (attribute.name.local == "type") {
            const xml::Name type = m_namespaces.expand(value).value_or(xml::Name());
            if (std::ranges::find(element.typeAliases, type) == element.typeAliases.end())
                element.typeAliases.push_back(type);
        }
    }

    [[nodiscard]] Type typeFrom(const Observed& observed) const
    {
        Type type;
        for (const Observed::AttributeUse& use : observed.attributes) {
            type.attributes.push_back({use.name, m_isDtd ? textType() : use.values.type(),
                                       use.count == observed.count && !xml::isNamespaceDeclaration(use.name.local)});
        }
        if (!observed.slots.empty()) {
            type.content = observed.hasText ? Content::Mixed : Content::Elements;
            type.model = {observed.slots,
                          observed.hasText ? observed.order.freeModel() : observed.order.model(!m_isDtd)};
        } else if (observed.hasFiller || observed.attributes.empty()) {
            type.content = Content::Text;
            type.value = m_isDtd ? textType() : observed.values.type();
        }
        return type;
    }

    bool m_isDtd;
    Schema m_schema;
    std::deque<Observed> m_observed{1}; ///< By ElementId, which is also the TypeId.
    std::map<xml::Name, std::vector<ElementId>> m_meanings;
    std::vector<Open> m_open;
    xml::NamespaceScope m_namespaces;
    std::string m_text;
    std::string m_spelling;
};

} // namespace

Schema inferSchema(const std::vector<std::filesystem::path>& samples, Dialect dialect, const Monitor& monitor,
                   const xml::ReadOptions& options)
{
    Inferrer inferrer(dialect);
    xml::ReadOptions reading = options;
    reading.requireBoundPrefixes = dialect == Dialect::Xsd;
    for (const std::filesystem::path& sample : samples)
        xml::read(sample, inferrer, reading, monitor);
    return inferrer.finish(samples);
}

} // namespace espalier::schema
