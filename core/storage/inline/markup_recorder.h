#pragma once

#include "schema/valid_events.h"
#include "storage/inline/markup.h"
#include "storage/inline_layout.h"

namespace espalier::storage {

/// Stores what a Shredder that fills every column of the layout loses of a document.
class MarkupRecorder : public schema::ValidHandler {
public:
    explicit MarkupRecorder(sql::Database& database);

    /// Before the root, and after what may precede it.
    void setLayout(const InlineLayout& layout) { m_layout = &layout; }

    void doctype(std::string_view text) override;
    void startElement(const schema::ValidElement& element) override;
    void endElement(bool valueFits) override;
    void characters(std::string_view text) override;
    void comment(std::string_view text) override;
    void instruction(std::string_view target, std::string_view data) override;
    void endDocument() override;

private:
    struct Open {
        std::int64_t node = 0;
        MemberId member = InlineLayout::root;
        const schema::Shape* shape = nullptr;
        bool columnSuffices = false;          ///< Whether it has a text column, and has held nothing but text so far.
        std::optional<std::size_t> textStart; ///< In m_allText, if it has a text column.
    };

    void recordAttributes(std::span<const schema::ValidAttribute> attributes);
    [[nodiscard]] std::optional<std::size_t> columnOf(const schema::ValidAttribute& attribute) const;
    [[nodiscard]] bool isStoredAsSpelled(const schema::ValidAttribute& attribute) const;
    [[nodiscard]] std::string columnValue(const schema::ValidAttribute& attribute) const;
    void endText();
    void add(Markup markup);

    MarkupWriter m_markup;
    sql::RowWriter m_copies;
    const InlineLayout* m_layout = nullptr;
    std::vector<Open> m_open = std::vector<Open>(1); ///< The document first.
    xml::NamespaceScope m_namespaces;
    std::int64_t m_count = 0;
    std::string m_text;
    std::string m_allText; ///< Under the outermost open element with a text column.
    std::size_t m_openColumns = 0;
};

} // namespace espalier::storage
