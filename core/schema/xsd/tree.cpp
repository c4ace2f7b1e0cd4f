#include "schema/xsd/tree.h"

#include "base/decimal.h"
#include "base/stated_limits.h"
#include "base/text_tools.h"
#include "schema/xsd/builtin_types.h"
#include "xml/writer.h"

#include <algorithm>

namespace espalier::schema::xsd {
namespace {

/// Bound to the XSD namespace in every listing.
constexpr std::string_view ownPrefix = "_xs";

bool isRule(std::string_view kind)
{
    return kind == "key" || kind == "unique" || kind == "keyref" || kind == "valdep";
}

bool isFromVersion11(std::string_view kind)
{
    return kind == "assert" || kind == "assertion" || kind == "alternative" || kind == "openContent" ||
           kind == "defaultOpenContent" || kind == "explicitTimezone";
}

/// Whether its attributes of XSD's versioning namespace keep the element from a processor of XSD 1.0.
bool isForOtherVersions(const xml::StartTag& tag, const Node& node)
{
    const auto isType = [&](std::string_view name) {
        return node.expand(name).uri == xml::xsdNamespace && isBuiltinType(xml::localPartOf(name));
    };
    const auto isFacet = [&](std::string_view name) {
        constexpr std::string_view facets = "length minLength maxLength pattern enumeration whiteSpace maxInclusive "
                                            "maxExclusive minExclusive minInclusive totalDigits fractionDigits";
        return node.expand(name).uri == xml::xsdNamespace &&
               std::ranges::count(splitTokens(facets), xml::localPartOf(name)) > 0;
    };
    return std::ranges::any_of(tag.attributes, [&](const xml::Attribute& attribute) {
        const std::string_view name = attribute.name.local;
        if (attribute.name.uri != "http://www.w3.org/2007/XMLSchema-versioning")
            return false;
        if (name == "minVersion" || name == "maxVersion") {
            const std::optional<int> order = decimal::compare(trimmed(attribute.value), "1");
            return order && (*order > 0) == (name == "minVersion");
        }
        const std::vector<std::string_view> listed = splitTokens(attribute.value);
        if (name == "typeAvailable" || name == "typeUnavailable")
            return std::ranges::all_of(listed, isType) == (name == "typeUnavailable");
        return (name == "facetAvailable" || name == "facetUnavailable") &&
               std::ranges::all_of(listed, isFacet) == (name == "facetUnavailable");
    });
}

class TreeBuilder : public xml::Handler {
public:
    TreeBuilder(std::string adoptedNamespace, const Monitor& monitor)
        : m_adoptedNamespace(std::move(adoptedNamespace)), m_monitor(monitor)
    {
    }

    Node takeRoot() { return std::move(m_open.front()); }

    void startDocument(const xml::Locator& locator) override { m_locator = &locator; }

    void startElement(const xml::StartTag& tag) override
    {
        if (m_ignoredDepth > 0) {
            ++m_ignoredDepth;
            return;
        }
        if (m_documentationDepth > 0) {
            ++m_documentationDepth;
            return;
        }
        if (m_annotationDepth > 0 && tag.name.local == "documentation") {
            m_documentationDepth = 1;
            return;
        }
        const Span where = m_locator->where();
        limits::schemaDepth.enforce(m_open.size(), where);
        checkName(tag.name, where);

        Node node{.kind = std::string(tag.name.local), .line = where.line, .column = where.column};
        for (const xml::Attribute& attribute : tag.attributes) {
            count(attribute.value.size());
            if (attribute.name.uri.empty() && attribute.name.local != "id")
                node.attributes.emplace_back(attribute.name.local, attribute.value);
        }
        count(node.kind.size());
        if (m_open.empty() && !node.get("targetNamespace").empty())
            m_adoptedNamespace.clear();
        node.bindings = bindingsAfter(tag.bindings);
        // Editors mark whole files as 1.1 that use little or nothing of it.
        if (!m_open.empty() && isForOtherVersions(tag, node)) {
            m_ignoredDepth = 1;
            return;
        }
        if (m_annotationDepth > 0 || node.kind == "annotation" || node.kind == "valdep")
            ++m_annotationDepth;
        m_open.push_back(std::move(node));
    }

    void endElement() override
    {
        if (m_ignoredDepth > 0) {
            --m_ignoredDepth;
            return;
        }
        if (m_documentationDepth > 0) {
            if (--m_documentationDepth == 0)
                m_documentation += ' ';
            return;
        }
        if (m_open.size() == 1)
            return;
        Node node = std::move(m_open.back());
        m_open.pop_back();
        Node& parent = m_open.back();
        const bool annotates = m_annotationDepth > 0;
        if (annotates && --m_annotationDepth == 0 && node.kind == "annotation") {
            parent.documentation = collapsed(parent.documentation + ' ' + m_documentation);
            m_documentation.clear();
            takeDependencies(node, parent);
        } else if (m_annotationDepth == 0 && isRule(node.kind) && parent.kind == "element") {
            parent.rules.push_back(std::move(node));
        } else if (!annotates && isFromVersion11(node.kind)) {
            m_monitor.report(warning("xsd-1.1", {m_locator->where().file, node.line, node.column},
                                     text("%1 belongs to XSD 1.1, and is not checked", node.kind)));
        } else {
            parent.children.push_back(std::move(node));
        }
    }

    void characters(std::string_view text) override
    {
        count(text.size());
        if (m_documentationDepth > 0)
            m_documentation += text;
    }

private:
    void checkName(const xml::NameView& name, const Span& where) const
    {
        if (m_open.empty() && (name.local != "schema" || name.uri != xml::xsdNamespace)) {
            throw Failure(error("not-a-schema", where,
                                text("an XSD starts with schema in the namespace %1, but this file starts with %2",
                                     xml::xsdNamespace, xml::qualifiedName(name.prefix, name.local)),
                                text("check the path and the xmlns declaration")));
        }
        if (m_annotationDepth == 0 && name.uri != xml::xsdNamespace && name.local != "valdep") {
            throw Failure(error("bad-schema", where, text("%1 is not in the namespace of XML Schema", name.local),
                                text("mend its prefix, or move it into xs:annotation/xs:appinfo")));
        }
    }

    std::shared_ptr<const Bindings> bindingsAfter(std::span<const xml::NamespaceBinding> added) const
    {
        if (!m_open.empty() && added.empty())
            return m_open.back().bindings;
        Bindings bindings = m_open.empty() ? Bindings() : *m_open.back().bindings;
        for (const xml::NamespaceBinding& binding : added)
            bindings[std::string(binding.prefix)] = binding.uri;
        if (bindings[""].empty())
            bindings[""] = m_adoptedNamespace;
        bindings[std::string(ownPrefix)] = xml::xsdNamespace;
        return std::make_shared<const Bindings>(std::move(bindings));
    }

    static void takeDependencies(Node& from, Node& owner)
    {
        for (Node& child : from.children) {
            if (child.kind == "valdep")
                owner.rules.push_back(std::move(child));
            else
                takeDependencies(child, owner);
        }
    }

    void count(std::size_t bytes)
    {
        m_size += bytes;
        if (m_size > limits::schemaSize.most)
            limits::schemaSize.refuse(m_locator->where());
    }

    std::string m_adoptedNamespace;
    const Monitor& m_monitor;
    const xml::Locator* m_locator = nullptr;
    std::vector<Node> m_open;
    std::string m_documentation;
    std::size_t m_annotationDepth = 0;
    std::size_t m_documentationDepth = 0;
    std::size_t m_ignoredDepth = 0;
    std::uint64_t m_size = 0;
};

Document documentOf(const std::filesystem::path& path, Node root, const std::string& adoptedNamespace)
{
    if (root.get("targetNamespace").empty()) {
        root.remove("targetNamespace");
        if (!adoptedNamespace.empty())
            root.set("targetNamespace", adoptedNamespace);
    }
    std::string targetNamespace(root.get("targetNamespace"));
    return {path, std::move(targetNamespace), std::move(root)};
}

/// Has a TreeBuilder take each schema of a file: its root, or those in the `types` of a WSDL.
class SchemaFinder : public xml::Handler {
public:
    SchemaFinder(std::filesystem::path path, std::string adoptedNamespace, const Monitor& monitor)
        : m_path(std::move(path)), m_adoptedNamespace(std::move(adoptedNamespace)), m_monitor(monitor)
    {
    }

    std::vector<Document> documents;

    void startDocument(const xml::Locator& locator) override { m_locator = &locator; }

    void startElement(const xml::StartTag& tag) override
    {
        if (m_builder) {
            ++m_schemaDepth;
            m_builder->startElement(tag);
            return;
        }
        const bool isRoot = m_outer.empty();
        const bool isInTypes =
            m_outer.size() == 2 && m_outer.back().local == "types" && tag.name.uri == xml::xsdNamespace;
        Outer own{std::string(tag.name.local), isRoot ? Bindings() : m_outer.back().bindings};
        for (const xml::NamespaceBinding& binding : tag.bindings)
            own.bindings[std::string(binding.prefix)] = binding.uri;
        if (isRoot ? !isWsdlRoot(tag.name.uri, tag.name.local) : isInTypes && own.local == "schema") {
            startSchema(tag, own.bindings);
            return;
        }
        if (isRoot) {
            m_adoptedNamespace.clear();
            documents.emplace_back(emptyDocument({})).path = m_path;
            documents.front().root.line = m_locator->line();
        } else if ((isInTypes || m_outer.size() == 1) && (own.local == "import" || own.local == "include")) {
            addLink(tag, isInTypes ? "schemaLocation" : "location");
        }
        m_outer.push_back(std::move(own));
    }

    void endElement() override
    {
        if (!m_builder) {
            m_outer.pop_back();
            return;
        }
        m_builder->endElement();
        if (--m_schemaDepth == 0) {
            documents.push_back(documentOf(m_path, m_builder->takeRoot(), m_adoptedNamespace));
            m_builder.reset();
        }
    }

    void characters(std::string_view text) override
    {
        if (m_builder)
            m_builder->characters(text);
    }

private:
    /// An open element of WSDL.
    struct Outer {
        std::string local;
        Bindings bindings;
    };

    void startSchema(const xml::StartTag& tag, const Bindings& inScope)
    {
        std::vector<xml::NamespaceBinding> bindings;
        for (const auto& [prefix, uri] : inScope)
            bindings.push_back({prefix, uri});
        m_builder.emplace(m_adoptedNamespace, m_monitor);
        m_builder->startDocument(*m_locator);
        m_builder->startElement({tag.name, tag.attributes, bindings});
        m_schemaDepth = 1;
    }

    void addLink(const xml::StartTag& tag, std::string_view locationAttribute)
    {
        const Span where = m_locator->where();
        Node link{.kind = std::string(wsdlLink), .line = where.line, .column = where.column};
        for (const xml::Attribute& attribute : tag.attributes) {
            if (attribute.name.local == locationAttribute)
                link.set("schemaLocation", std::string(attribute.value));
            else if (attribute.name.local == "namespace")
                link.set("namespace", std::string(attribute.value));
        }
        documents.front().root.children.push_back(std::move(link));
    }

    std::filesystem::path m_path;
    std::string m_adoptedNamespace;
    const Monitor& m_monitor;
    const xml::Locator* m_locator = nullptr;
    std::vector<Outer> m_outer;
    std::optional<TreeBuilder> m_builder;
    std::size_t m_schemaDepth = 0;
};

void appendAttribute(std::string& text, std::string_view name, std::string_view value)
{
    text.append(" ").append(name).append("=\"");
    xml::appendEscapedAttribute(text, value);
    text += '"';
}

void listNode(const Node& node, const Bindings* outer, Listing& listing)
{
    std::string& text = listing.text;
    text.append(listing.nodes.empty() ? "<" : "\n<").append(ownPrefix).append(":").append(node.kind);
    listing.nodes.push_back(&node);
    const Bindings* bindings = node.bindings ? node.bindings.get() : outer;
    if (bindings != outer) {
        for (const auto& [prefix, uri] : *bindings)
            appendAttribute(text, prefix.empty() ? "xmlns" : "xmlns:" + prefix, uri);
    }
    for (const auto& [name, value] : node.attributes)
        appendAttribute(text, name, value);
    text += '>';
    const bool hasNotes = (node.gap || !node.documentation.empty() || node.find("default") || node.find("fixed")) &&
                          (node.kind == "attribute" || node.kind == "complexType");
    if (hasNotes || (node.kind == "element" && node.find("name")))
        text.append("<").append(ownPrefix).append(":annotation/>");
    for (const Node& child : node.children)
        listNode(child, bindings, listing);
    text.append("</").append(ownPrefix).append(":").append(node.kind).append(">");
}

} // namespace

const std::string* Node::find(std::string_view attribute) const
{
    for (const auto& [name, value] : attributes) {
        if (name == attribute)
            return &value;
    }
    return nullptr;
}

std::string_view Node::get(std::string_view attribute) const
{
    const std::string* value = find(attribute);
    return value ? trimmed(*value) : std::string_view();
}

void Node::set(std::string_view attribute, std::string value)
{
    remove(attribute);
    attributes.emplace_back(attribute, std::move(value));
}

void Node::remove(std::string_view attribute)
{
    std::erase_if(attributes, [&](const auto& each) { return each.first == attribute; });
}

const Node* Node::child(std::string_view wanted) const
{
    const auto found = std::ranges::find(children, wanted, &Node::kind);
    return found == children.end() ? nullptr : &*found;
}

xml::Name Node::expand(std::string_view qualified) const
{
    const std::string_view prefix = xml::prefixOf(qualified);
    const std::string local(xml::localPartOf(qualified));
    if (prefix == "xml" || prefix == ownPrefix)
        return {std::string(prefix == "xml" ? xml::xmlNamespace : xml::xsdNamespace), local};
    const auto bound = bindings->find(prefix);
    return bound == bindings->end() ? xml::Name{{}, std::string(qualified)} : xml::Name{bound->second, local};
}

bool isWsdlRoot(std::string_view uri, std::string_view local)
{
    return (local == "definitions" && uri == "http://schemas.xmlsoap.org/wsdl/") ||
           (local == "description" && uri == "http://www.w3.org/ns/wsdl");
}

std::vector<Document> readDocuments(const std::filesystem::path& path, const std::string& adoptedNamespace,
                                    const Monitor& monitor, xml::ReadOptions options)
{
    SchemaFinder finder(path, adoptedNamespace, monitor);
    // The builder refuses an xi:include, unless it is part of an annotation.
    options.declares = [](const xml::NameView&) { return true; };
    options.aliases.clear(); // They are for documents.
    // A schema is small beside its documents, so its reading is no progress worth showing.
    xml::read(path, finder, options, {.stop = monitor.stop});
    return std::move(finder.documents);
}

Document emptyDocument(const std::string& targetNamespace)
{
    Document document{.targetNamespace = targetNamespace, .root = {.kind = "schema"}};
    document.root.bindings =
        std::make_shared<const Bindings>(Bindings{{std::string(ownPrefix), std::string(xml::xsdNamespace)}});
    if (!targetNamespace.empty())
        document.root.set("targetNamespace", targetNamespace);
    return document;
}

std::string builtinName(std::string_view local)
{
    return xml::qualifiedName(ownPrefix, local);
}

Listing list(const Document& document)
{
    Listing listing;
    listNode(document.root, nullptr, listing);
    return listing;
}

} // namespace espalier::schema::xsd
