#pragma once

#include "base/diagnostic.h"
#include "schema/content_model.h"
#include "schema/simple_type.h"
#include "xml/namespace_scope.h"
#include "xml/reader.h"

#include <filesystem>
#include <map>
#include <set>

/// One model for DTDs, XSDs and inferred schemas: a graph of element declarations and their types.
namespace espalier::schema {

using TypeId = std::size_t;

/// Why a part of a schema allows anything: a file or a declaration is missing.
struct Gap {
    std::string missing;
    Span where; ///< Of the include or the import, if there is one.

    /// For a result that would hold the element or attribute `name`, as `use` has it.
    [[nodiscard]] Diagnostic errorFor(std::string_view name, const Span& use) const;
};
using GapPtr = std::shared_ptr<const Gap>;

/// The prefixes that the schema binds where it gives a default. Null unless that may hold a QName.
using PrefixesPtr = std::shared_ptr<const xml::NamespaceScope>;

struct Attribute {
    xml::Name name;
    SimpleTypePtr type = textType();
    bool required = false;
    std::optional<std::string> defaultValue;
    bool fixed = false; ///< Whether the default is also the only value.
    std::string documentation;
    GapPtr gap;
    PrefixesPtr prefixes;
};

/// A name in the path of an identity constraint. A part that is absent matches anything.
struct NameTest {
    std::optional<std::string> uri;
    std::optional<std::string> local;

    [[nodiscard]] bool matches(std::string_view otherUri, std::string_view otherLocal) const
    {
        return (!local || *local == otherLocal) && (!uri || *uri == otherUri);
    }
};

/// The small part of XPath that selectors and fields use: ".//a/b/@c".
struct Path {
    bool anyDepth = false;
    std::vector<NameTest> elements;
    std::optional<NameTest> attribute;
};

/// Alternatives, as in "a | b".
struct Paths {
    std::vector<Path> alternatives;
    std::string text;
};

struct IdentityConstraint {
    enum class Kind { Key, Unique, Reference };

    Kind kind = Kind::Key;
    xml::Name name;
    Paths selector;
    std::vector<Paths> fields;
    xml::Name referredKey;
    Span where;
};

/// The element's `target` is a function of its `sources`.
struct ValueDependency {
    Paths target;
    std::string function;
    std::vector<Paths> sources;
    Span where;
};

/// XSD's `block`: the steps of derivation that keep a type from standing in for another.
struct Blocked {
    bool extension = false;
    bool restriction = false;

    bool operator==(const Blocked&) const = default;
};

struct Element {
    xml::Name name;
    TypeId type = 0;
    bool nillable = false;
    bool isAbstract = false;
    std::optional<std::string> defaultValue;
    bool fixed = false;
    std::vector<IdentityConstraint> constraints;
    std::vector<ValueDependency> dependencies;
    std::string documentation;
    Span where;
    /// In an inferred schema: the names that samples gave in xsi:type, which all stand for `type`.
    std::vector<xml::Name> typeAliases;
    GapPtr gap;
    PrefixesPtr prefixes;
    Blocked blocked;
    /// Where a content model declares one name in several ways, its slot has an element that allows all that any of
    /// them does. These are those declarations; which one holds depends on a child's position.
    std::vector<ElementId> variants;

    /// For generated code, which does not know a child's declaration by its position.
    [[nodiscard]] Diagnostic refusalOfVariants() const;
};

enum class Content { Empty, Text, Elements, Mixed };

struct Type {
    xml::Name name; ///< Empty for an anonymous type.
    Content content = Content::Empty;
    SimpleTypePtr value = textType();
    ContentModel model;
    std::vector<Attribute> attributes;
    std::optional<Wildcard> otherAttributes;
    bool isAbstract = false;
    std::optional<TypeId> base;
    /// The complex types that are derived from this one, directly or not.
    std::vector<TypeId> derived;
    std::string documentation;
    GapPtr gap;
    bool isExtension = false; ///< Of its base. Any other type restricts it.
    Blocked blocked;
    std::vector<TypeId> members; ///< Of a union.

    [[nodiscard]] const Attribute* findAttribute(const xml::Name& wanted) const;
};

struct Schema;

/// Gives the events of a schema's documents, whichever format they have.
class DocumentReader {
public:
    /// What goes into a document of several sources or of a chain, with the defaults that there are.
    struct Needs {
        std::optional<std::filesystem::path> document;
        std::multimap<std::string, std::optional<std::filesystem::path>> furtherDocuments;
        std::map<std::string, std::optional<std::string>> parameters;
    };

    virtual ~DocumentReader() = default;
    [[nodiscard]] virtual Needs needs() const { return {}; }
    virtual void read(const Schema& schema, const std::filesystem::path& file, xml::Handler& handler,
                      const xml::ReadOptions& options, const Monitor& monitor) const = 0;
};

/// Whether an element of this name, under the root, holds the document of a further source.
inline bool isFurtherSource(std::string_view name)
{
    return name.starts_with('$');
}

struct Schema {
    /// Every schema starts with the type that allows anything, and with a nameless element of that type.
    static constexpr TypeId anyType = 0;
    static constexpr ElementId anyElement = 0;

    Schema();

    std::vector<Element> elements;
    std::vector<Type> types;
    std::map<xml::Name, ElementId> globalElements;
    std::map<xml::Name, Attribute> globalAttributes;
    std::map<xml::Name, TypeId> namedTypes;

    bool usesNamespaces = true;                  ///< False for a DTD.
    bool isInferred = false;                     ///< Then its types are guesses.
    std::map<std::string, std::string> prefixes; ///< The prefix that the schema's files give each namespace.
    xml::Entities entities;
    std::set<std::string, std::less<>> unparsedEntities; ///< What a value of the type ENTITY may name.
    xml::NamespaceAliases aliases;                   ///< What a project reads in place of namespaces of its documents.
    std::optional<xml::Name> declaredRoot;           ///< From a DOCTYPE or a sample.
    std::vector<std::filesystem::path> files;        ///< The main file first.
    std::vector<xml::Link> links;                    ///< How they were found.
    std::map<std::string, GapPtr, std::less<>> gaps; ///< The namespaces whose global declarations are not all known.
    std::shared_ptr<const DocumentReader> reader;    ///< Null where all documents are XML.

    [[nodiscard]] const Type& typeOf(ElementId element) const { return types[elements[element].type]; }
    /// The members of a union count as derived from it.
    [[nodiscard]] bool derivesFrom(TypeId type, TypeId ancestor, Blocked blocked = {}) const;
    /// Whether xsi:type may give the element this type.
    [[nodiscard]] bool allowsType(const Element& element, TypeId type) const;
    /// The value of the element where it is empty, for a reader that knows only its name. Throws a Failure if that
    /// depends on its position.
    [[nodiscard]] const std::optional<std::string>& defaultByName(ElementId element) const;
    /// The global elements that could be a document's root: those that no other element contains, or else all.
    [[nodiscard]] std::vector<ElementId> rootCandidates() const;
    /// How to read a document of this schema, which must outlive the result.
    [[nodiscard]] xml::ReadOptions readOptions(bool readExternalEntities) const;
    /// The main file's name, for messages.
    [[nodiscard]] std::string title() const;
};

using SchemaPtr = std::shared_ptr<const Schema>;

} // namespace espalier::schema
