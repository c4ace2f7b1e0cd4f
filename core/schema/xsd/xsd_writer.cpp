#include "schema/xsd/xsd_writer.h"

#include "base/text_tools.h"
#include "schema/xsd/simple_type_writer.h"
#include "xml/writer.h"

#include <algorithm>
#include <deque>
#include <set>

namespace espalier::schema::xsd {
namespace {

void print(const Node& node, xml::Writer& writer)
{
    const auto start = [&](std::string_view kind, std::span<const xml::Attribute> attributes = {}) {
        const bool isDependencyPart = kind == "valdep" || kind == "target" || kind == "function" || kind == "source";
        writer.startElement({{isDependencyPart ? "" : "xs", kind}, attributes});
    };
    std::vector<xml::Attribute> attributes;
    for (const auto& [name, value] : node.attributes)
        attributes.push_back({{{}, name}, value});
    start(node.kind, attributes);
    writer.indentChildren();
    if (!node.documentation.empty() || !node.rules.empty()) {
        start("annotation");
        writer.indentChildren();
        if (!node.documentation.empty()) {
            start("documentation");
            writer.characters(node.documentation);
            writer.endElement();
        }
        if (!node.rules.empty())
            print({.kind = "appinfo", .children = node.rules}, writer);
        writer.endElement();
    }
    for (const Node& child : node.children)
        print(child, writer);
    writer.endElement();
}

void setOccurs(Node& node, Occurs occurs)
{
    if (occurs.min != 1)
        node.set("minOccurs", std::to_string(occurs.min));
    if (occurs.max != 1)
        node.set("maxOccurs", occurs.max == unbounded ? "unbounded" : std::to_string(occurs.max));
}

void setDefault(Node& node, const auto& declaration)
{
    if (declaration.defaultValue)
        node.set(declaration.fixed ? "fixed" : "default", *declaration.defaultValue);
}

void setBlock(Node& node, Blocked blocked)
{
    if (blocked.extension && blocked.restriction)
        node.set("block", "extension restriction");
    else if (blocked != Blocked())
        node.set("block", blocked.extension ? "extension" : "restriction");
}

/// The particles that follow each other at the top of a model.
std::vector<Particle> sequenceOf(const ContentModel& model)
{
    const bool isPlain = model.root.kind == Particle::Kind::Sequence && model.root.occurs == Occurs();
    return isPlain || model.slots.empty() ? model.root.children : std::vector{model.root};
}

bool isSame(const Particle& a, const ContentModel& inA, const Particle& b, const ContentModel& inB)
{
    if (a.kind != b.kind || a.occurs != b.occurs)
        return false;
    if (a.kind == Particle::Kind::Slot)
        return inA.slots[a.slot].element == inB.slots[b.slot].element;
    return std::ranges::equal(a.children, b.children,
                              [&](const Particle& x, const Particle& y) { return isSame(x, inA, y, inB); });
}

class XsdWriter {
public:
    explicit XsdWriter(const Schema& schema) : m_schema(schema), m_uses(schema.types.size())
    {
        const std::vector<ElementId> roots = schema.rootCandidates();
        m_namespace = roots.empty() ? std::string() : schema.elements[roots.front()].name.uri;
        for (const Type& type : schema.types) {
            const std::vector<std::size_t> mentions = type.model.mentions();
            for (SlotId slot = 0; slot < mentions.size(); ++slot) {
                if (!isGlobal(type.model.slots[slot].element))
                    m_uses[schema.elements[type.model.slots[slot].element].type] += mentions[slot];
            }
        }
        for (const auto& [name, element] : schema.globalElements)
            ++m_uses[schema.elements[element].type];
        for (const Element& element : schema.elements) {
            for (const xml::Name& alias : element.typeAliases) {
                if (++m_aliasUses[alias] == 1)
                    m_names.reserve(alias.local);
            }
        }
        m_names.setPrefix(m_namespace.empty() ? "" : prefixFor(m_namespace));
    }

    std::string write()
    {
        std::set<ElementId> globals;
        for (const auto& [name, element] : m_schema.globalElements) {
            if (isDeclarable(element))
                globals.insert(element);
            else if (m_schema.namedTypes.size() == 1) // only a sample makes a global element that no type mentions
                refuseRoot(element);
        }
        Node root{"schema"};
        for (const ElementId element : globals)
            root.children.push_back(declaration(element, 0));
        for (; !m_pending.empty(); m_pending.pop_front()) {
            root.children.push_back(complexType(m_pending.front(), 0));
            root.children.back().attributes.emplace(root.children.back().attributes.begin(), "name",
                                                    m_typeNames.at(m_pending.front()));
        }
        std::ranges::move(m_aliases, std::back_inserter(root.children));
        std::ranges::move(m_simpleTypes.takeDeclarations(), std::back_inserter(root.children));

        root.set("xmlns:xs", std::string(xml::xsdNamespace));
        for (const auto& [uri, prefix] : m_prefixes)
            root.set("xmlns:" + prefix, uri);
        if (!m_namespace.empty()) {
            root.set("targetNamespace", m_namespace);
            root.set("elementFormDefault", "qualified");
        }
        StringSink sink;
        xml::Writer writer(sink);
        print(root, writer);
        writer.endDocument();
        return sink.content();
    }

private:
    [[noreturn]] void refuseRoot(ElementId element) const
    {
        throw Failure(error("not-for-one-xsd", {m_schema.title()},
                            text("one XSD file cannot declare the root %1, as it or its xsi:type is in another "
                                 "namespace than \"%2\"",
                                 m_schema.elements[element].name.local, m_namespace),
                            text("infer a schema for each kind of sample, or use a DTD")));
    }

    [[nodiscard]] bool isGlobal(ElementId element) const
    {
        const auto global = m_schema.globalElements.find(m_schema.elements[element].name);
        return global != m_schema.globalElements.end() && global->second == element;
    }

    [[nodiscard]] bool isDeclarable(ElementId id) const
    {
        const Element& element = m_schema.elements[id];
        const auto isOwn = [&](const xml::Name& alias) {
            return alias.uri == m_namespace && m_aliasUses.at(alias) == 1 && xml::isName(alias.local);
        };
        const auto isForeign = [&](TypeId type) { return m_schema.types[type].name.uri != m_namespace; };
        return std::ranges::none_of(m_schema.typeOf(id).derived, isForeign) &&
               (element.name.uri == m_namespace || (element.name.uri.empty() && !isGlobal(id))) &&
               std::ranges::all_of(element.typeAliases, isOwn);
    }

    std::string prefixFor(const std::string& uri)
    {
        if (uri == xml::xmlNamespace)
            return "xml";
        if (const auto known = m_prefixes.find(uri); known != m_prefixes.end())
            return known->second;
        const auto given = m_schema.prefixes.find(uri);
        const std::string wanted = given == m_schema.prefixes.end() || given->second == "xs" ? "t" : given->second;
        return m_prefixes[uri] = m_prefixNames.fresh(wanted);
    }

    std::string nameFor(TypeId id, const std::string& owner)
    {
        const Type& type = m_schema.types[id];
        if (!m_typeNames.contains(id)) {
            m_typeNames[id] = m_names.fresh(type.name.local.empty() ? owner + "Type" : type.name.local);
            m_pending.push_back(id);
            for (const TypeId derived : type.derived)
                nameFor(derived, owner);
        }
        return m_names.reference(m_typeNames[id]);
    }

    Node declaration(ElementId id, std::size_t depth)
    {
        constexpr std::size_t deepestNesting = 24;
        const Element& element = m_schema.elements[id];
        const Type& type = m_schema.typeOf(id);
        const std::string& name = element.name.local;
        Node node{.kind = "element", .attributes = {{"name", name}}, .documentation = element.documentation};
        const bool isNamed = !element.typeAliases.empty() || !type.derived.empty();
        if (type.content == Content::Text && type.attributes.empty() && !type.otherAttributes && !isNamed)
            node.set("type", m_simpleTypes.reference(type.value, name));
        else if (element.type == Schema::anyType)
            node.set("type", "xs:anyType");
        else if (isNamed || !type.name.local.empty() || m_uses[element.type] > 1 || depth > deepestNesting)
            node.set("type", nameFor(element.type, name));
        else
            node.children.push_back(complexType(element.type, depth + 1));
        if (element.name.uri != m_namespace)
            node.set("form", "unqualified");
        if (element.nillable)
            node.set("nillable", "true");
        if (element.isAbstract)
            node.set("abstract", "true");
        setBlock(node, element.blocked);
        setDefault(node, element);
        if (m_declared.insert(id).second) {
            addConstraints(element, node);
            for (const xml::Name& alias : element.typeAliases)
                addAlias(alias.local, type, std::string(node.get("type")));
        }
        return node;
    }

    void addAlias(const std::string& name, const Type& type, const std::string& base)
    {
        const Node content{
            type.content == Content::Text ? "simpleContent" : "complexContent", {}, {{"extension", {{"base", base}}}}};
        m_aliases.push_back({"complexType", {{"name", name}}, {content}});
        if (type.content == Content::Mixed)
            m_aliases.back().set("mixed", "true");
    }

    void addConstraints(const Element& element, Node& node)
    {
        using Kind = IdentityConstraint::Kind;
        for (const IdentityConstraint& constraint : element.constraints) {
            Node rule{constraint.kind == Kind::Key      ? "key"
                      : constraint.kind == Kind::Unique ? "unique"
                                                        : "keyref",
                      {{"name", constraint.name.local}},
                      {{"selector", {{"xpath", xpathOf(constraint.selector)}}}}};
            if (constraint.kind == Kind::Reference)
                rule.set("refer", m_names.reference(constraint.referredKey.local));
            for (const Paths& field : constraint.fields)
                rule.children.push_back({"field", {{"xpath", xpathOf(field)}}});
            node.children.push_back(std::move(rule));
        }
        for (const ValueDependency& dependency : element.dependencies) {
            Node rule{
                "valdep",
                {},
                {{"target", {{"name", xpathOf(dependency.target)}}}, {"function", {{"name", dependency.function}}}}};
            for (const Paths& source : dependency.sources)
                rule.children.push_back({"source", {{"xpath", xpathOf(source)}}});
            node.rules.push_back(std::move(rule));
        }
    }

    std::string xpathOf(const Paths& paths)
    {
        const auto step = [&](const NameTest& test) {
            return xml::qualifiedName(test.uri.value_or("").empty() ? "" : prefixFor(*test.uri),
                                      test.local.value_or("*"));
        };
        std::vector<std::string> alternatives;
        for (const Path& path : paths.alternatives) {
            std::vector<std::string> steps;
            std::ranges::transform(path.elements, std::back_inserter(steps), step);
            if (path.attribute)
                steps.push_back('@' + step(*path.attribute));
            alternatives.push_back((path.anyDepth ? ".//" : "") + (steps.empty() ? "." : joined(steps, "/")));
        }
        return joined(alternatives, " | ");
    }

    /// What the type adds to its base, if it is an extension that can be written as one.
    [[nodiscard]] std::optional<Type> additionsOf(const Type& type) const
    {
        const Type& base = m_schema.types[type.base.value_or(Schema::anyType)];
        const std::vector<Particle> inherited = sequenceOf(base.model);
        std::vector<Particle> own = sequenceOf(type.model);
        const auto same = [&](const Particle& a, const Particle& b) { return isSame(a, base.model, b, type.model); };
        const auto [inBase, added] = std::ranges::mismatch(inherited, own, same);
        const auto isKept = [&](const Attribute& attribute) { return type.findAttribute(attribute.name) != nullptr; };
        if (base.derived.empty() || inBase != inherited.end() || !std::ranges::all_of(base.attributes, isKept) ||
            (base.content != type.content && (base.content != Content::Empty || type.content == Content::Text)))
            return std::nullopt;
        Type additions = type;
        additions.model.root = inherited.empty() ? type.model.root : Particle{.children = {added, own.end()}};
        std::erase_if(additions.attributes, [&](const Attribute& each) { return base.findAttribute(each.name); });
        return additions;
    }

    Node complexType(TypeId id, std::size_t depth)
    {
        const Type& whole = m_schema.types[id];
        const std::optional<Type> additions = additionsOf(whole);
        const Type& type = additions ? *additions : whole;
        Node node{.kind = "complexType", .documentation = type.documentation};
        if (type.content == Content::Mixed)
            node.set("mixed", "true");
        if (type.isAbstract)
            node.set("abstract", "true");
        if (m_typeNames.contains(id))
            setBlock(node, type.blocked);

        Node body{"extension"};
        if (additions)
            body.set("base", nameFor(*type.base, {}));
        else if (type.content == Content::Text)
            body.set("base", m_simpleTypes.reference(type.value, type.name.local));
        if (type.model.root.kind == Particle::Kind::Slot || !type.model.root.children.empty())
            body.children.push_back(content(type.model, depth));
        else if (type.content == Content::Elements && !additions)
            body.children.push_back({"sequence"});
        addAttributes(type, body);
        if (body.find("base"))
            node.children.push_back({type.content == Content::Text ? "simpleContent" : "complexContent", {}, {body}});
        else
            node.children = std::move(body.children);
        return node;
    }

    void addAttributes(const Type& type, Node& owner)
    {
        std::optional<Wildcard> others = type.otherAttributes;
        for (const Attribute& attribute : type.attributes) {
            const std::string& uri = attribute.name.uri;
            if (!uri.empty() && uri != m_namespace) {
                others = others.value_or(Wildcard{.excludes = false});
                others->validation = Wildcard::Validation::Skip;
                if (others->excludes)
                    std::erase(others->uris, uri);
                else if (!others->allows(uri))
                    others->uris.push_back(uri);
                continue;
            }
            Node node{.kind = "attribute",
                      .attributes = {{"name", attribute.name.local},
                                     {"type", m_simpleTypes.reference(attribute.type, attribute.name.local)}},
                      .documentation = attribute.documentation};
            if (!uri.empty())
                node.set("form", "qualified");
            if (attribute.required)
                node.set("use", "required");
            setDefault(node, attribute);
            owner.children.push_back(std::move(node));
        }
        if (others)
            owner.children.push_back(wildcardNode("anyAttribute", *others));
    }

    [[nodiscard]] Node wildcardNode(std::string kind, const Wildcard& wildcard) const
    {
        std::vector<std::string> uris = wildcard.uris;
        std::ranges::replace(uris, std::string(), std::string("##local"));
        const bool isOther = !wildcard.allows(m_namespace) && !wildcard.allows("");
        const std::string validation = wildcard.validation == Wildcard::Validation::Skip ? "skip" : "lax";
        return {std::move(kind),
                {{"namespace", !wildcard.excludes ? joined(uris, " ")
                               : isOther          ? "##other"
                                                  : "##any"},
                 {"processContents", validation}}};
    }

    Node content(const ContentModel& model, std::size_t depth)
    {
        // A wildcard takes the place of an element that cannot be declared. Where it could be mistaken for a sibling,
        // it takes the place of all in its namespace, and their order is given up to keep the model deterministic.
        Wildcard undeclared{false, {}, Wildcard::Validation::Skip};
        bool isAmbiguous = false;
        for (const Slot& slot : model.slots) {
            if (slot.wildcard || isDeclarable(slot.element) || undeclared.allows(slot.name.uri))
                continue;
            undeclared.uris.push_back(slot.name.uri);
            const auto isRival = [&](const Slot& other) { return other.wildcard || other.name.uri == slot.name.uri; };
            isAmbiguous = isAmbiguous || model.root.kind == Particle::Kind::All ||
                          std::ranges::count_if(model.slots, isRival) > 1;
        }
        if (!isAmbiguous) {
            Node root = particle(model.root, model, depth);
            return model.root.kind == Particle::Kind::Slot ? Node{"sequence", {}, {root}} : root;
        }
        Node choice{"choice"};
        setOccurs(choice, {0, unbounded});
        if (std::ranges::any_of(model.slots, [](const Slot& slot) { return slot.wildcard.has_value(); }))
            undeclared = {true, {}, Wildcard::Validation::Skip};
        for (const Slot& slot : model.slots) {
            if (!undeclared.allows(slot.name.uri))
                choice.children.push_back(term(slot, depth));
        }
        choice.children.push_back(wildcardNode("any", undeclared));
        return choice;
    }

    Node particle(const Particle& source, const ContentModel& model, std::size_t depth)
    {
        using Kind = Particle::Kind;
        Node node = source.kind == Kind::Slot ? term(model.slots[source.slot], depth)
                                              : Node{source.kind == Kind::Sequence ? "sequence"
                                                     : source.kind == Kind::Choice ? "choice"
                                                                                   : "all"};
        setOccurs(node, source.occurs);
        for (const Particle& child : source.children)
            node.children.push_back(particle(child, model, depth));
        return node;
    }

    Node term(const Slot& slot, std::size_t depth)
    {
        if (slot.wildcard || !isDeclarable(slot.element))
            return wildcardNode("any",
                                slot.wildcard.value_or(Wildcard{false, {slot.name.uri}, Wildcard::Validation::Skip}));
        if (isGlobal(slot.element))
            return {"element", {{"ref", m_names.reference(slot.name.local)}}};
        return declaration(slot.element, depth);
    }

    const Schema& m_schema;
    std::string m_namespace;
    std::vector<std::size_t> m_uses; ///< By type: in how many places it would be written.
    std::map<xml::Name, std::size_t> m_aliasUses;
    Names m_names;
    Names m_prefixNames;
    SimpleTypeWriter m_simpleTypes{m_names};
    std::map<std::string, std::string> m_prefixes;
    std::map<TypeId, std::string> m_typeNames;
    std::deque<TypeId> m_pending;
    std::set<ElementId> m_declared;
    std::vector<Node> m_aliases;
};

} // namespace

std::string writeXsd(const Schema& schema)
{
    return XsdWriter(schema).write();
}

} // namespace espalier::schema::xsd
