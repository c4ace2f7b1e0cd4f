#pragma once

#include "schema/atoms.h"
#include "schema/child_matcher.h"
#include "schema/id_checker.h"
#include "schema/key_checker.h"
#include "schema/shape.h"
#include "xml/namespace_scope.h"

#include <deque>

namespace espalier::schema {

/// Checks a stream of events against a schema, and passes on what is valid with its declarations and defaults.
class Validator : public xml::Handler {
public:
    /// A root of `anyElement` allows every global element, and any other that names its type.
    Validator(const DocumentType& documentType, ValidHandler& next, Violations& violations);
    Validator(const Validator&) = delete;
    Validator& operator=(const Validator&) = delete;

    void startDocument(const xml::Locator& locator) override;
    void doctype(std::string_view text) override;
    void startElement(const xml::StartTag& tag) override;
    void endElement() override;
    void characters(std::string_view text) override;
    void whitespace(std::string_view text) override;
    bool takeLeaf(const xml::NameView& name, std::string_view text) override;
    void comment(std::string_view text) override;
    void instruction(std::string_view target, std::string_view data) override;
    void endDocument() override;

private:
    using Match = ChildMatcher::Match;

    /// What is worked out once for the elements of a declaration or, with xsi:type, of a type.
    struct Profile {
        const Element* element = nullptr;
        const Type* type = nullptr;
        ChildMatcher* matcher = nullptr;
        const Gap* gap = nullptr;
        Content content = Content::Empty;
        const std::string* defaultValue = nullptr;
        bool isAbstract = false;
        bool hasConstraints = false;
        bool needsAttributes = false; ///< Whether one is required or has a default.
        bool checksValue = false;     ///< Whether it has a value, and not every text will do.
        bool takesChildren = false;   ///< False if it is nil, or its value is fixed.
        bool isPlainLeaf = false;     ///< Whether it needs nothing but a text that its type accepts.
    };

    struct Open : Profile {
        ChildMatcher::Progress progress;
        bool isNil = false;
        bool isUnchecked = false;  ///< Within a wildcard that skips validation.
        bool isUndeclared = false; ///< Within any wildcard.
        bool needsType = false;    ///< Whether it must name a known type if it has no declaration.
        bool hasBindings = false;
    };

    [[nodiscard]] Open& innermost() { return *m_innermost; }
    /// Whether the schema spells the name as the document does.
    [[nodiscard]] bool isSpelledAlike(const xml::NameView& name) const
    {
        return m_schema.usesNamespaces || (name.prefix.empty() && name.uri.empty());
    }
    const xml::NameView& spelled(const xml::NameView& name)
    {
        return isSpelledAlike(name) ? name : spelledForDtd(name);
    }
    const xml::NameView& spelledForDtd(const xml::NameView& name);
    Profile profileOf(const Element& element, const Type& type);
    const Profile& profileOf(ElementId element);
    Open& enter(const Profile& profile);
    std::optional<ElementId> enterUnusual(const Match* slot, const xml::StartTag& tag, const xml::NameView& name);
    /// Checks the content, and closes the scopes of keys and prefixes. Returns whether the value fits.
    bool finishElement(const Open& open);
    ElementId matchRoot(const xml::StartTag& tag, const xml::NameView& name);
    const Match* rejectChild(const xml::NameView& name);
    void acceptText(std::string_view text);
    void rejectText(std::string_view text);
    std::optional<ElementId> declarationFor(const Match& slot, const xml::StartTag& tag, const xml::NameView& name);
    bool isInGap(const xml::NameView& name);
    void applyInstanceAttributes(const xml::StartTag& tag, Open& open);
    void applyNil(std::string_view value, std::string_view owner, Open& open);
    void applyType(std::string_view value, std::string_view owner, Open& open);
    void checkAttributes(const xml::StartTag& tag, const Open& open);
    void checkAttribute(const xml::Attribute& attribute, const Open& open);
    bool admitsAnotherId(const Attribute& global, const Open& open);
    /// `isDefault` tells that the value is the declaration's own.
    bool checkValue(const SimpleType& type, const auto& declaration, std::string_view value, bool isDefault);
    bool checkAtom(const Atom& atom, std::string_view owner);
    void violation(Text what, Text remedy);

    std::shared_ptr<const Shapes> m_shapes;
    const Schema& m_schema;
    ElementId m_root;
    ValidHandler& m_next;
    bool m_passesLeaves;
    Violations& m_violations;
    const xml::Locator* m_locator = nullptr;

    std::shared_ptr<ChildMatchers> m_matchers;
    std::vector<const Profile*> m_profiles; ///< By element, made on first use.
    std::deque<Profile> m_madeProfiles;
    std::vector<Open> m_open = std::vector<Open>(1); ///< The document, the open elements, and spare ones.
    Open* m_innermost = m_open.data();
    std::size_t m_skippedDepth = 0;
    bool m_hasDoctype = false;
    xml::NamespaceScope m_namespaces;
    IdChecker m_ids;
    KeyChecker m_keys;
    std::vector<ValidAttribute> m_attributes;
    std::map<std::string, xml::NameView, std::less<>> m_spellings; ///< Under a DTD, of names with a namespace.
    std::string m_text;
};

struct ReadingOptions {
    bool lenient = false;
    bool readExternalEntities = false;
    std::uintmax_t largeFile = xml::ReadOptions().largeFile;
    xml::Given given;
};

/// Streams a document through validation to the handler.
void readValidated(const std::filesystem::path& document, const DocumentType& documentType, ValidHandler& handler,
                   const ReadingOptions& options, const Monitor& monitor);

} // namespace espalier::schema
