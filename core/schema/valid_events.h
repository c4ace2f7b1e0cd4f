#pragma once

#include "schema/schema.h"
#include "xml/events.h"

namespace espalier::schema {

struct ValidAttribute {
    xml::NameView name; ///< As the schema spells it: under a DTD any prefix is part of the local name.
    std::string_view value;
    const Attribute* declaration = nullptr; ///< Null for xsi: attributes, and for unknown ones that a wildcard let in.
    bool isDefault = false;                 ///< Whether the schema supplied it.
};

struct ValidElement {
    xml::NameView name;
    /// The declaration in the parent's content model, which is `anyElement` for all that a wildcard lets in.
    ElementId element = Schema::anyElement;
    bool isNil = false;
    std::span<const ValidAttribute> attributes;
    std::span<const xml::NamespaceBinding> bindings;
    const std::string* defaultValue = nullptr; ///< Its value if it turns out to be empty.
};

/// Takes a document as it passes validation.
class ValidHandler {
public:
    virtual ~ValidHandler() = default;

    virtual void startDocument(const xml::Locator& /*locator*/) {}
    virtual void doctype(std::string_view /*text*/) {}
    virtual void startElement(const ValidElement& /*element*/) {}
    /// `valueFits` is false where a lenient reading found that the element's type rejects its text.
    virtual void endElement(bool /*valueFits*/) {}
    virtual void characters(std::string_view /*text*/) {}
    /// Stands for the start, the text and the end of an element that has nothing else, but only if takesLeaves().
    virtual void leaf(const ValidElement& /*element*/, std::string_view /*text*/) {}
    virtual void comment(std::string_view /*text*/) {}
    virtual void instruction(std::string_view /*target*/, std::string_view /*data*/) {}
    virtual void endDocument() {}

    /// While this is false, a producer need not call characters().
    [[nodiscard]] bool wantsText() const { return m_wantsText; }
    [[nodiscard]] virtual bool takesLeaves() const { return false; }

protected:
    void setWantsText(bool isWanted) { m_wantsText = isWanted; }

private:
    bool m_wantsText = true;
};

} // namespace espalier::schema
