#include "schema/xsd/references.h"

#include "base/stated_limits.h"
#include "base/text_tools.h"
#include "schema/xsd/builtin_types.h"

#include <algorithm>
#include <set>
#include <utility>

namespace espalier::schema::xsd {
namespace {

/// What a reference asks for: "type", "element", "attribute", "group", "attributeGroup" or "key", and a name.
using Symbol = std::pair<std::string, xml::Name>;

Node anyElements(std::string namespaces)
{
    return {"any", {{"namespace", std::move(namespaces)}, {"processContents", "lax"}}};
}

Node anyContent()
{
    Node any = anyElements("##any");
    any.set("minOccurs", "0");
    any.set("maxOccurs", "unbounded");
    return any;
}

void allowAnyAttribute(Node& owner)
{
    std::erase_if(owner.children, [](const Node& child) { return child.kind == "anyAttribute"; });
    owner.children.push_back({"anyAttribute", {{"processContents", "lax"}}});
}

bool isAttributePart(const Node& node)
{
    return node.kind == "attribute" || node.kind == "attributeGroup" || node.kind == "anyAttribute";
}

bool isDerivation(const Node& node)
{
    return node.kind == "restriction" || node.kind == "extension" || node.kind == "list" || node.kind == "union";
}

std::vector<std::string_view> basesOf(const Node& derivation)
{
    return splitTokens(derivation.get(derivation.kind == "list"    ? "itemType"
                                      : derivation.kind == "union" ? "memberTypes"
                                                                   : "base"));
}

class Mender {
public:
    Mender(Documents& documents, const Monitor& monitor) : m_documents(documents), m_monitor(monitor)
    {
        for (std::size_t index = 0; index < documents.size(); ++index) {
            const Document& document = documents[index];
            m_homes.emplace(document.targetNamespace, index);
            for (const Node& child : document.root.children)
                m_declared.emplace(symbolOf(child, document), &child);
            declareKeys(document.root, document);
        }
    }

    void mend()
    {
        // What looks from one declaration into another comes first, as mending moves nodes.
        for (Document& document : m_documents) {
            limits::contentModelStates.enforce(unfoldedSize(document.root, 0), document.where(document.root));
            markGaps(document.root);
            for (const Node& child : document.root.children) {
                if (child.gap && child.kind.ends_with("Type"))
                    m_openTypes.insert(symbolOf(child, document).second);
            }
        }
        std::vector<std::set<std::string>> used(m_documents.size());
        for (std::size_t index = 0; index < used.size(); ++index) {
            m_document = &m_documents[index];
            mendChildren(m_document->root);
            used[index] = std::exchange(m_usedNamespaces, {});
        }
        for (const Symbol& symbol : m_standIns)
            declareStandIn(symbol);
        for (std::size_t index = 0; index < used.size(); ++index) {
            for (const std::string& uri : used[index])
                addImport(m_documents[index], m_documents, m_homes.at(uri));
        }
    }

private:
    static Symbol symbolOf(const Node& declaration, const Document& document)
    {
        return {declaration.kind.ends_with("Type") ? "type" : declaration.kind,
                {document.targetNamespace, std::string(declaration.get("name"))}};
    }

    void declareKeys(const Node& node, const Document& document)
    {
        for (const Node& rule : node.rules) {
            if (rule.kind == "key" || rule.kind == "unique")
                m_declared.emplace(Symbol("key", symbolOf(rule, document).second), nullptr);
        }
        for (const Node& child : node.children)
            declareKeys(child, document);
    }

    /// Xerces copies a group for each reference to it, so a few groups can stand for billions of particles.
    std::uint64_t unfoldedSize(const Node& node, std::uint64_t depth)
    {
        std::uint64_t size = 1;
        for (const Node& child : node.children)
            size += child.kind == "element" && depth > 0 ? 1 : unfoldedSize(child, depth);
        const auto group = node.kind == "group" && node.find("ref")
                               ? m_declared.find({"group", node.expand(node.get("ref"))})
                               : m_declared.end();
        if (group != m_declared.end()) {
            limits::schemaDepth.enforce(depth, m_documents.front().where({}));
            const auto [known, isNew] = m_groupSizes.emplace(group->second, 0);
            if (isNew)
                known->second = unfoldedSize(*group->second, depth + 1);
            size += known->second;
        }
        return std::min(size, limits::contentModelStates.most + 1);
    }

    void markGaps(Node& node)
    {
        if (node.kind == "element" || node.kind == "attribute" || node.kind.ends_with("Type"))
            node.gap = gapIn(node, 0);
        for (Node& child : node.children)
            markGaps(child);
    }

    /// For a name that nothing declares.
    GapPtr gapFor(const xml::Name& name)
    {
        if (const auto file = m_missingFiles.find(name.uri); file != m_missingFiles.end())
            return file->second;
        return name.uri == xml::xmlNamespace ? nullptr : undeclared(name);
    }

    /// It learns its place when the first reference to the name is reported.
    const std::shared_ptr<Gap>& undeclared(const xml::Name& name)
    {
        return m_undeclared.try_emplace(name, std::make_shared<Gap>()).first->second;
    }

    /// What is missing, in any number of steps, to check every instance of a declaration. The elements and attributes
    /// in it have their own gaps, and an optional group matters only where it is used.
    GapPtr gapIn(const Node& node, std::uint64_t depth)
    {
        const auto [known, isNew] = m_gaps.try_emplace(&node);
        GapPtr& gap = known->second;
        if (!isNew || depth > limits::schemaDepth.most)
            return gap;
        const auto follow = [&](const std::string& kind, std::string_view reference, const Node& from) {
            if (gap || reference.empty() || (kind == "type" && isBuiltin(from.expand(reference))))
                return;
            if (const auto declared = m_declared.find({kind, from.expand(reference)}); declared == m_declared.end())
                gap = gapFor(from.expand(reference));
            else if (declared->second)
                gap = gapIn(*declared->second, depth + 1);
        };
        follow("type", node.get("type"), node);
        for (const std::string_view base : basesOf(node))
            follow("type", base, node);
        if (node.kind == "group" || node.kind == "attributeGroup")
            follow(node.kind, node.get("ref"), node);
        if (!node.find("type") && node.children.empty())
            follow("element", node.get("substitutionGroup"), node);
        for (const Node& rule : node.rules)
            follow("key", rule.get("refer"), rule);
        for (const Node& child : node.children) {
            if (!gap && child.kind != "element" && child.kind != "attribute" && child.kind != "choice" &&
                child.get("minOccurs") != "0")
                gap = gapIn(child, depth + 1);
        }
        return gap;
    }

    static bool isBuiltin(const xml::Name& name) { return name.uri == xml::xsdNamespace && isBuiltinType(name.local); }

    bool resolves(const std::string& kind, std::string_view reference, const Node& node)
    {
        if (reference.empty())
            return true;
        const Symbol symbol{kind, node.expand(reference)};
        if (kind == "type" && isBuiltin(symbol.second))
            return true;
        if (m_declared.contains(symbol)) {
            m_usedNamespaces.insert(symbol.second.uri);
            return true;
        }
        if (symbol.second.uri != xml::xmlNamespace && m_reported.insert(symbol).second) {
            *undeclared(symbol.second) = {std::string(reference), m_document->where(node)};
            reportUnknown(symbol, reference, node);
        }
        return false;
    }

    void reportUnknown(const Symbol& symbol, std::string_view reference, const Node& node) const
    {
        std::vector<std::string> candidates;
        for (auto each = m_declared.lower_bound({symbol.first, {symbol.second.uri, {}}});
             each != m_declared.end() && each->first.first == symbol.first &&
             each->first.second.uri == symbol.second.uri;
             ++each)
            candidates.push_back(each->first.second.local);
        const auto likely =
            closestName(symbol.second.local, symbol.second.uri == xml::xsdNamespace ? builtinTypeNames() : candidates);
        m_monitor.report(
            warning("unresolved-reference", m_document->where(node),
                    text("%1 is not declared, so anything is allowed in its place", reference),
                    likely ? text("did you mean %1?", *likely) : text("declare it, or import the schema that does")));
    }

    void mendChildren(Node& parent)
    {
        bool lostAttributes = false;
        for (Node& node : parent.children) {
            mendChildren(node);
            if (!resolves("type", node.get("type"), node))
                node.remove("type");
            if (!resolves("element", node.get("substitutionGroup"), node))
                node.remove("substitutionGroup");
            std::erase_if(node.rules, [&](const Node& rule) { return !resolves("key", rule.get("refer"), rule); });
            if (isDerivation(node))
                mendDerivation(node, parent.kind);
            if (!resolves(node.kind, node.get("ref"), node)) {
                lostAttributes = lostAttributes || node.kind == "attributeGroup";
                mendReference(node, parent.kind);
            }
        }
        if (lostAttributes) {
            std::erase_if(parent.children, [](const Node& node) { return node.kind.empty(); });
            allowAnyAttribute(parent);
        }
    }

    void mendReference(Node& node, const std::string& parentKind)
    {
        const xml::Name name = node.expand(node.get("ref"));
        const bool isBound = name.local.find(':') == std::string::npos;
        // Whatever stands in place of the reference may be of its namespace, or a local element of none.
        if (node.kind == "group" || node.kind == "element")
            m_documents.front().gaps.emplace(name.uri, gapFor(name));
        if (node.kind == "group")
            m_documents.front().gaps.emplace("", gapFor(name));
        if (node.kind == "attributeGroup") {
            node.kind.clear();
        } else if (node.kind == "group") {
            node = {.kind = "sequence", .children = {anyContent()}, .line = node.line};
        } else if (node.kind == "element" && parentKind != "all") {
            Node any = anyElements(!isBound ? "##any" : name.uri.empty() ? "##local" : name.uri);
            for (const char* bound : {"minOccurs", "maxOccurs"}) {
                if (const std::string* value = node.find(bound))
                    any.set(bound, *value);
            }
            any.line = node.line;
            node = std::move(any);
        } else if (isBound) {
            // No wildcard can stand here, so the name is declared, with any content.
            m_standIns.emplace(node.kind, name);
            m_usedNamespaces.insert(name.uri);
        }
    }

    void mendDerivation(Node& node, const std::string& parentKind)
    {
        bool isUnknown = false;
        bool isOpen = false;
        for (const std::string_view base : basesOf(node)) {
            isUnknown = !resolves("type", base, node) || isUnknown;
            isOpen = isOpen || m_openTypes.contains(node.expand(base));
        }
        if (parentKind == "complexContent") {
            if (isUnknown)
                deriveFromAnything(node);
            return;
        }
        // Facets mean nothing without the type that they restrict.
        if (isUnknown || (isOpen && node.kind == "restriction"))
            std::erase_if(node.children, std::not_fn(isAttributePart));
        if (!isUnknown)
            return;
        node.kind = parentKind == "simpleContent" ? "extension" : "restriction";
        node.attributes = {{"base", builtinName("string")}};
        if (parentKind == "simpleContent")
            allowAnyAttribute(node);
    }

    static void deriveFromAnything(Node& node)
    {
        if (node.kind == "extension" && !node.child("all")) {
            Node content{.kind = "sequence", .children = {anyContent()}};
            if (!node.children.empty() && !isAttributePart(node.children.front())) {
                content.children.push_back(std::move(node.children.front()));
                node.children.erase(node.children.begin());
            }
            node.children.insert(node.children.begin(), std::move(content));
        }
        node.kind = "restriction";
        node.set("base", builtinName("anyType"));
        allowAnyAttribute(node);
    }

    void declareStandIn(const Symbol& symbol)
    {
        const xml::Name& name = symbol.second;
        const auto [home, isNew] = m_homes.emplace(name.uri, m_documents.size());
        if (isNew)
            m_documents.push_back(emptyDocument(name.uri));
        Node declaration{symbol.first, {{"name", name.local}}};
        declaration.gap = gapFor(name);
        if (name.uri == xml::xmlNamespace && name.local == "id")
            declaration.set("type", builtinName("ID"));
        m_documents[home->second].root.children.push_back(std::move(declaration));
    }

    Documents& m_documents;
    const Monitor& m_monitor;
    Document* m_document = nullptr;
    std::map<Symbol, const Node*> m_declared;
    std::map<std::string, std::size_t> m_homes; ///< The first document of each namespace.
    std::map<const Node*, std::uint64_t> m_groupSizes;
    std::map<std::string, GapPtr, std::less<>> m_missingFiles = m_documents.front().gaps; ///< By namespace.
    std::map<xml::Name, std::shared_ptr<Gap>> m_undeclared;
    std::map<const Node*, GapPtr> m_gaps;
    std::set<xml::Name> m_openTypes;
    std::set<std::string> m_usedNamespaces;
    std::set<Symbol> m_reported;
    std::set<Symbol> m_standIns;
};

} // namespace

void mendReferences(Documents& documents, const Monitor& monitor)
{
    Mender(documents, monitor).mend();
}

} // namespace espalier::schema::xsd
