#pragma once

#include "storage/inline/markup.h"
#include "storage/inline/stored_elements.h"

namespace espalier::storage {

/// Puts a start tag together from an element's columns and its markup.
class StoredTag {
public:
    /// Reads the tag's markup.
    StoredTag(const StoredElement& element, MarkupReader& markup);

    /// Enters its bindings in the scope. Call it once; the views last as long as this and the element.
    xml::StartTag assemble(const StoredElement& element, xml::NamespaceScope& scope);

private:
    struct Part {
        Markup::Kind kind;
        std::string name;
        std::string uri;
        std::optional<std::string> value;
    };

    void addListed(const Part& part, const StoredElement& element);
    /// Marks the attribute's column as dealt with, and returns it.
    const std::optional<std::string>* takeColumn(const xml::NameView& name, const StoredElement& element);

    std::vector<Part> m_parts;
    std::vector<xml::NamespaceBinding> m_bindings;
    std::vector<xml::Attribute> m_attributes;
    std::vector<bool> m_isTaken; ///< For each attribute of the member.
};

} // namespace espalier::storage
