#pragma once

#include "storage/stored_file.h"
#include "xml/namespace_scope.h"

namespace espalier::storage {

/// Passes on the events that come out of a stored file, and refuses those that XML cannot express. Anyone can change
/// the tables, and what they put there must not become markup.
class WellFormedGuard : public xml::Handler {
public:
    WellFormedGuard(const StoredFile& file, xml::Handler& next) : m_file(file), m_next(next) {}

    void doctype(std::string_view text) override;
    void startElement(const xml::StartTag& tag) override;
    void endElement() override;
    void characters(std::string_view text) override;
    void comment(std::string_view text) override;
    void instruction(std::string_view target, std::string_view data) override;
    void endDocument() override;

private:
    void require(bool holds, std::string_view value) const;
    void checkText(std::string_view text) const;
    void checkName(const xml::NameView& name) const;

    const StoredFile& m_file;
    xml::Handler& m_next;
    xml::NamespaceScope m_namespaces;
    std::vector<xml::Attribute> m_attributes;
    std::vector<std::string> m_attributeNames;
    std::size_t m_depth = 0;
    std::string m_lastElement;
    bool m_hasDoctype = false;
};

} // namespace espalier::storage
