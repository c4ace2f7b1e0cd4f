#include "storage/typed/grammar.h"

#include "base/stated_limits.h"
#include "base/text_tools.h"
#include "schema/xsd/builtin_types.h"

#include <algorithm>
#include <set>

namespace espalier::storage {

using schema::Content;

std::string ValueRule::description() const
{
    if (fixed)
        return "the fixed value " + inQuotes(*fixed);
    const std::string own = type->description();
    return own == "text" ? own : (own.starts_with('(') ? "one of " : "a valid ") + own;
}

std::string ElementType::describe(const schema::Particle& particle) const
{
    const std::string model = schema::ContentModel{definition->model.slots, particle}.description();
    return particle.kind == schema::Particle::Kind::Slot ? model.substr(1, model.size() - 2) : model;
}

std::string ElementType::title() const
{
    return labels.size() == 1 ? std::string(nameOf(labels.front()).local) : name;
}

std::string ElementType::contentRule() const
{
    if (name == documentName)
        return "the document must hold one " + describe(definition->model.root);
    const std::string who = title();
    if (content == Content::Empty)
        return who + " must be empty";
    if (content == Content::Text)
        return who + " must hold " + value.description();
    return who + " must hold " + definition->model.description() + (content == Content::Mixed ? " among text" : "") +
           (isNillable ? ", or nothing if it is nil" : "");
}

class Grammar::Builder {
public:
    explicit Builder(Grammar& grammar) : m_grammar(grammar), m_schema(grammar.m_source.schema()) {}

    void build()
    {
        survey();
        m_grammar.m_document.content = Content::Elements;
        schema::ContentModel& model = m_grammar.m_document.model;
        model.root = model.mention({m_schema.elements[m_grammar.m_source.root].name, m_grammar.m_source.root});
        m_grammar.m_textRun.content = Content::Text;
        add(std::string(documentName), m_grammar.m_document);
        add(std::string(textRunName), m_grammar.m_textRun).labels.emplace_back(textRunName);
        add(std::string(untypedName), m_schema.types[schema::Schema::anyType]).isRecursive = true;
        for (TypeIndex type = 0; type < m_grammar.m_types.size(); ++type)
            addChildren(type);
        sort();
    }

private:
    /// A complex type that has more names than this is one type here too, and so gets one table.
    static constexpr std::size_t mostLabelsApart = 4;

    /// Finds the names that each type goes by, and the commonest namespace.
    void survey()
    {
        std::map<std::string, std::size_t> uses;
        std::vector<schema::ElementId> found{m_grammar.m_source.root};
        std::set<schema::ElementId> seen{found.front(), schema::Schema::anyElement};
        for (std::size_t i = 0; i < found.size(); ++i) {
            const schema::Element& element = m_schema.elements[found[i]];
            ++uses[element.name.uri];
            if (!m_namesOfType[element.type].insert(element.name).second)
                continue;
            for (const schema::Shape::Child& child : m_grammar.m_source.shapes->of(found[i]).children) {
                if (seen.insert(child.element).second)
                    found.push_back(child.element);
            }
        }
        if (m_schema.usesNamespaces)
            m_grammar.m_home = std::ranges::max_element(uses, {}, [](const auto& use) { return use.second; })->first;
    }

    ElementType& add(const std::string& wish, const schema::Type& definition)
    {
        ElementType& type = m_grammar.m_types.emplace_back();
        type.name = wish;
        while (!m_names.emplace(type.name, 1).second)
            type.name = wish + '_' + std::to_string(++m_names[wish]);
        type.definition = &definition;
        type.content = definition.content;
        type.value.type = definition.value;
        for (const schema::Attribute& attribute : definition.attributes) {
            if (!xml::isNamespaceDeclaration(attribute.name.local)) {
                addAttribute(type, {labelOf(attribute.name.uri, attribute.name.local),
                                    {attribute.type, attribute.fixed ? attribute.defaultValue : std::nullopt},
                                    attribute.required});
            }
        }
        return type;
    }

    static void addAttribute(ElementType& type, AttributeRule attribute)
    {
        if (type.attributeOrder.emplace(attribute.label, type.attributes.size()).second)
            type.attributes.push_back(std::move(attribute));
    }

    TypeIndex typeFor(const schema::Element& element, schema::TypeId actual)
    {
        const schema::Type& definition = m_schema.types[actual];
        const bool isDerived = actual != element.type;
        const bool isShared = definition.content != Content::Text && !definition.name.local.empty() &&
                              m_namesOfType[element.type].size() > mostLabelsApart;
        const std::string label = m_grammar.labelOfElement(element.name.uri, element.name.local);
        const auto [entry, isNew] = m_known.try_emplace(
            {isShared ? "" : label, actual, isDerived, element.nillable, element.defaultValue, element.fixed},
            m_grammar.m_types.size());
        if (isNew) {
            const std::string& own = element.name.local;
            const std::string& general = definition.name.local;
            const bool prefersGeneral =
                isShared || (m_names.contains(own) && !general.empty() && definition.name.uri != xml::xsdNamespace);
            ElementType& type = add(prefersGeneral ? general : isDerived ? own + '_' + general : own, definition);
            limits::attributeCount.enforce(type.attributes.size(), element.where);
            if (isDerived)
                type.xsiType = labelOf(definition.name.uri, general);
            type.value.fixed = element.fixed ? element.defaultValue : std::nullopt;
            type.value.mayBeEmpty = element.defaultValue.has_value();
            type.isRecursive = m_grammar.m_source.shapes->isRecursive(actual);
            type.isNillable = element.nillable;
            if (element.nillable)
                addAttribute(type, {std::string(nilLabel), {schema::builtinType("boolean")}});
        }
        std::vector<std::string>& labels = m_grammar.m_types[entry->second].labels;
        if (std::ranges::find(labels, label) == labels.end())
            labels.push_back(label);
        return entry->second;
    }

    void addChildren(TypeIndex parent)
    {
        const schema::Type& definition = *m_grammar.m_types[parent].definition;
        for (const schema::Slot& slot : definition.model.slots) {
            SlotRule rule{"*", {untypedType}};
            if (!slot.wildcard) {
                rule = {m_grammar.labelOfElement(slot.name.uri, slot.name.local)};
                const schema::Element& element = m_schema.elements[slot.element];
                for (const schema::TypeId actual : m_grammar.m_source.shapes->concreteTypes(element)) {
                    if (!element.isAbstract)
                        rule.types.push_back(typeFor(element, actual));
                }
            }
            ElementType& type = m_grammar.m_types[parent];
            type.hasWildcard = type.hasWildcard || slot.wildcard;
            type.slotOfLabel.emplace(rule.label, type.children.size());
            type.children.push_back(std::move(rule));
        }
    }

    /// The reverse of the order in which a depth-first search leaves the types.
    void sort()
    {
        std::vector<TypeIndex>& order = m_grammar.m_topDown;
        std::vector<bool> isEntered(m_grammar.m_types.size());
        std::vector<std::pair<TypeIndex, bool>> work{{documentType, false}, {textRunType, false}};
        while (!work.empty()) {
            const auto [type, isLeft] = work.back();
            work.pop_back();
            if (isLeft) {
                order.push_back(type);
            } else if (!isEntered[type]) {
                isEntered[type] = true;
                work.emplace_back(type, true);
                for (const SlotRule& slot : m_grammar[type].children) {
                    for (const TypeIndex child : slot.types)
                        work.emplace_back(child, false);
                }
            }
        }
        std::ranges::reverse(order);
    }

    Grammar& m_grammar;
    const schema::Schema& m_schema;
    std::map<schema::TypeId, std::set<xml::Name>> m_namesOfType;
    std::map<std::tuple<std::string, schema::TypeId, bool, bool, std::optional<std::string>, bool>, TypeIndex> m_known;
    std::unordered_map<std::string, int> m_names; ///< With the last number that was tried after each.
};

Grammar::Grammar(schema::DocumentType source) : m_source(std::move(source))
{
    Builder(*this).build();
}

std::string Grammar::labelOfElement(std::string_view uri, std::string_view local) const
{
    return labelOf(uri, local, m_home ? std::string_view(*m_home) : "");
}

TypeIndex Grammar::typeNamed(std::string_view name) const
{
    const auto found = std::ranges::find(m_types, name, &ElementType::name);
    if (found == m_types.end())
        throw Failure(error("unknown-type", {}, text("the schema has no type %1", inQuotes(name))));
    return static_cast<TypeIndex>(found - m_types.begin());
}

std::vector<TypeIndex> Grammar::childTypes(const std::vector<TypeIndex>& parents, const std::string& label) const
{
    for (const std::string& symbol : {label, std::string("*")}) {
        for (const TypeIndex parent : parents) {
            if (const auto slot = m_types[parent].slotOfLabel.find(symbol); slot != m_types[parent].slotOfLabel.end())
                return m_types[parent].children[slot->second].types;
        }
    }
    return {};
}

} // namespace espalier::storage
