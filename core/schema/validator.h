#pragma once

#include "schema/child_matcher.h"
#include "schema/id_checker.h"
#include "schema/key_checker.h"
#include "schema/shape.h"
#include "xml/namespace_scope.h"

namespace espalier::schema {

/// Checks a stream of events against a schema, and passes on what is valid with its declarations and defaults.
class Validator : public xml::Handler {
public:
    /// A root of `anyElement` allows every global element.
    Validator(const DocumentType& documentType, ValidHandler& next, Violations& violations);

    void startDocument(const xml::Locator& locator) override;
    void doctype(std::string_view text) override { m_next.doctype(text); }
    void startElement(const xml::StartTag& tag) override;
    void endElement() override;
    void characters(std::string_view text) override;
    void comment(std::string_view text) override;
    void instruction(std::string_view target, std::string_view data) override;
    void endDocument() override;

private:
    struct Open {
        const Element* element = nullptr;
        const Type* type = nullptr;
        ChildMatcher* matcher = nullptr;
        ChildMatcher::Progress progress;
        bool isNil = false;
        bool isUnchecked = false;  ///< Within a wildcard that skips validation.
        bool isUndeclared = false; ///< Within any wildcard.
    };

    [[nodiscard]] Open& innermost() { return m_open[m_depth - 1]; }
    xml::NameView spelled(const xml::NameView& name);
    ElementId matchRoot(const xml::NameView& name);
    const Slot* matchChild(const xml::NameView& name);
    void rejectChild(const xml::NameView& name);
    std::optional<ElementId> declarationFor(const Slot& slot, const xml::NameView& name);
    void applyInstanceAttributes(const xml::StartTag& tag, Open& open);
    void checkAttributes(const xml::StartTag& tag, const Open& open);
    void checkAttribute(const xml::Attribute& attribute, const Open& open);
    bool checkValue(const SimpleType& type, const std::string* fixed, std::string_view value, std::string_view owner);
    void violation(Text what, Text remedy);

    const Schema& m_schema;
    ElementId m_root;
    ValidHandler& m_next;
    Violations& m_violations;
    const xml::Locator* m_locator = nullptr;

    std::vector<std::unique_ptr<ChildMatcher>> m_matchers; ///< By type, made on first use.
    std::vector<Open> m_open;                              ///< Only the first `m_depth` are in use.
    std::size_t m_depth = 0;
    std::size_t m_skippedDepth = 0;
    xml::NamespaceScope m_namespaces;
    IdChecker m_ids;
    KeyChecker m_keys;
    std::vector<ValidAttribute> m_attributes;
    std::deque<std::string> m_spellings; ///< Backs the views of the current start tag.
    std::string m_text;
};

struct ReadingOptions {
    bool lenient = false;
    bool readExternalEntities = false;
};

/// Streams a document through validation to the handler.
void readValidated(const std::filesystem::path& document, const DocumentType& documentType, ValidHandler& handler,
                   const ReadingOptions& options, const Monitor& monitor);

} // namespace espalier::schema
