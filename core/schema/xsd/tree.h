#pragma once

#include "base/monitor.h"
#include "schema/schema.h"

#include <filesystem>
#include <map>
#include <memory>

/// The steps of reading an XSD: its files become trees, the trees are mended, and Xerces makes components of them.
namespace espalier::schema::xsd {

/// Namespaces by prefix.
using Bindings = std::map<std::string, std::string, std::less<>>;

/// An element of a schema file.
struct Node {
    std::string kind; ///< The local name: "complexType".
    std::vector<std::pair<std::string, std::string>> attributes;
    std::vector<Node> children;
    /// Children that Xerces does not see: identity constraints and value dependencies.
    std::vector<Node> rules;
    std::string documentation;
    std::shared_ptr<const Bindings> bindings; ///< Null in a node that no file holds.
    int line = 0;
    int column = 0;
    GapPtr gap; ///< Of a declaration that rests on what is missing.

    [[nodiscard]] const std::string* find(std::string_view attribute) const;
    /// Without the whitespace around it, and empty if it is absent.
    [[nodiscard]] std::string_view get(std::string_view attribute) const;
    void set(std::string_view attribute, std::string value);
    void remove(std::string_view attribute);
    [[nodiscard]] const Node* child(std::string_view wanted) const;
    /// An unbound prefix gives a name that nothing declares.
    [[nodiscard]] xml::Name expand(std::string_view qualified) const;
};

/// A schema file. One without a target namespace is a document for each namespace that includes it.
struct Document {
    std::filesystem::path path;
    std::string targetNamespace;
    Node root;
    std::map<std::string, GapPtr, std::less<>> gaps; ///< In the main document: those of Schema.

    [[nodiscard]] Span where(const Node& node) const { return {path.string(), node.line, node.column}; }
};

/// The kind of a link from a WSDL file to another file, which may be of any namespace.
inline constexpr std::string_view wsdlLink = "wsdl-link";

/// Whether it is the root of a file of WSDL 1.1 or 2.0.
bool isWsdlRoot(std::string_view uri, std::string_view local);

/// An XSD file is one document, which takes `adoptedNamespace` if it has no target namespace. A WSDL file is a document
/// with just its links, and after it one for each schema in its `types`.
std::vector<Document> readDocuments(const std::filesystem::path& path, const std::string& adoptedNamespace,
                                    const Monitor& monitor, xml::ReadOptions options);

/// A document that no file holds.
Document emptyDocument(const std::string& targetNamespace);

/// The name by which a made-up node refers to a built-in type.
std::string builtinName(std::string_view local);

/// A document as Xerces gets it, with each node on a line of its own, so that a line number leads back to its node.
struct Listing {
    std::string text;
    std::vector<const Node*> nodes; ///< By line, from 0.
};

/// Each declaration that needs finding again gets an empty annotation on its line.
Listing list(const Document& document);

} // namespace espalier::schema::xsd
