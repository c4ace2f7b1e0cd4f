#pragma once

#include "storage/typed/typed_element.h"
#include "xml/namespace_scope.h"

#include <deque>

namespace espalier::storage {

/// Undoes a Typist. Trivia are followed as far as they still fit what the tables hold, and a namespace that a changed
/// or moved element needs is declared on it.
class Speller : public TreeHandler {
public:
    Speller(const Vocabulary& vocabulary, xml::Handler& next) : m_vocabulary(vocabulary), m_next(next) {}

    void open(const TypedElement& element) override;
    void close(const TypedElement& element) override;

private:
    struct Open {
        schema::Content content = schema::Content::Empty;
        bool hasChildren = false;
    };

    void writeMarkup(const Trivium& markup);
    void writeGap(const TypedElement& element, Trivium::Site site, bool takesSpace, std::string_view usualSpace);
    void writeText(const TypedElement& element);
    [[nodiscard]] const Indent& indent() const;

    void bind(std::string_view prefix, std::string_view uri);
    std::string_view prefixFor(std::string_view uri, std::optional<std::string_view> wish, bool forAttribute);
    void addAttribute(xml::NameView name, std::optional<std::string_view> prefix, std::string_view value);
    void addAttributes(const TypedElement& element);

    const Vocabulary& m_vocabulary;
    xml::Handler& m_next;
    std::vector<Open> m_open = std::vector<Open>(1); ///< The document first.
    xml::NamespaceScope m_namespaces;
    std::vector<xml::NamespaceBinding> m_bindings;
    std::vector<xml::Attribute> m_attributes;
    std::deque<std::string> m_spellings; ///< Backs the views of the current start tag.
};

} // namespace espalier::storage
