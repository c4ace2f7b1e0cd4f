#pragma once

#include "xml/namespace_scope.h"
#include "xml/reader.h"

namespace espalier::xml {

/// Passes a document on as if each declaration of an aliased namespace named the other one.
class Aliaser final : public Handler {
public:
    Aliaser(Handler& next, const NamespaceAliases& aliases) : m_next(next), m_aliases(aliases) {}

    void startDocument(const Locator& locator) override { m_next.startDocument(locator); }
    void doctype(std::string_view text) override { m_next.doctype(text); }
    void startElement(const StartTag& tag) override;
    void endElement() override;
    void characters(std::string_view text) override { m_next.characters(text); }
    void whitespace(std::string_view text) override { m_next.whitespace(text); }
    void comment(std::string_view text) override { m_next.comment(text); }
    void instruction(std::string_view target, std::string_view data) override { m_next.instruction(target, data); }
    void endDocument() override { m_next.endDocument(); }

private:
    [[nodiscard]] std::string_view aliased(std::string_view uri) const;
    [[nodiscard]] NameView aliased(NameView name) const;
    void enterScope(const StartTag& tag, const NameView& name);
    void addAttribute(Attribute attribute);

    Handler& m_next;
    const NamespaceAliases& m_aliases;
    bool m_isAtRoot = true;
    NamespaceScope m_scope; ///< With the aliases applied.
    std::vector<Attribute> m_attributes;
    std::vector<NamespaceBinding> m_bindings;
};

} // namespace espalier::xml
