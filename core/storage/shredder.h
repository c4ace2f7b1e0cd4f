#pragma once

#include "relational/database.h"
#include "schema/valid_events.h"
#include "storage/projection.h"
#include "xml/element_lines.h"
#include "xml/namespace_scope.h"

namespace espalier::storage {

/// InlDoc: streams a document into the tables of a projection, which it creates. A row is written when its element
/// ends, so memory grows with the depth alone.
class Shredder : public schema::ValidHandler {
public:
    /// It makes the tables in the `database` at once, and later gives their rows to `rows`. If there are `lines`, they
    /// get the line of each element, at its number.
    Shredder(const Projection& projection, sql::Engine& database, sql::RowSink& rows, xml::ElementLines* lines);

    /// Lets an empty element have its default. Tables that are to give the document back must do without.
    void applyElementDefaults() { m_appliesDefaults = true; }

    void startDocument(const xml::Locator& locator) override;
    void startElement(const schema::ValidElement& element) override;
    void characters(std::string_view text) override;
    void endElement(bool valueFits) override;
    void endDocument() override;

    /// Counts an element that is left out, so that the others keep their numbers.
    void passOver();
    /// What the attribute's column gets, where that may differ from its value.
    [[nodiscard]] std::optional<std::string> respelled(const schema::ValidAttribute& attribute) const;

private:
    struct Child {
        schema::ElementId element = 0;
        MemberId member = 0;
        bool startsRow = false;
    };

    /// What to store of one member's elements.
    struct Task {
        std::vector<std::pair<Field, std::size_t>> fields; ///< With their columns.
        std::vector<Child> children;                       ///< Sorted by element, and made on first use.
        bool keepsText = false;
        bool keepsPieces = false;   ///< Whether it, or a child, has a field of its own text.
        bool leadsToFields = false; ///< Whether it or a member below it has any.
    };

    struct Open {
        MemberId member = 0;
        std::int64_t node = 0;
        std::optional<std::size_t> rowOwner; ///< The depth of the element whose row this one is stored in.
        std::size_t textStart = 0;
        bool isNil = false;
        schema::ElementId element = 0;
        const std::string* defaultValue = nullptr;
        std::int64_t children = 0;
        std::map<std::pair<std::string, std::string>, std::int64_t> namesakes;
        sql::RowBatch row;
        std::string pieces;         ///< Of its own text, each ended by a separator.
        std::size_t pieceStart = 0; ///< Of the piece that no tag has ended yet.
    };

    void markMembersAboveFields();
    const Child& childOf(MemberId parent, schema::ElementId element);
    void endPiece();
    void listen();
    void openElement(const schema::ValidElement& element);
    [[nodiscard]] std::string_view textOf(const Open& open) const;
    [[nodiscard]] std::string marked(std::string_view value, const schema::SimpleType* type) const;
    [[nodiscard]] std::string markedValueOf(const schema::ValidAttribute& attribute) const;
    [[nodiscard]] std::string markedValueOf(const Open& open) const;
    void closeElement(bool valueFits);
    void store(const Field& field, const schema::ValidElement& element, sql::RowBatch& row, std::size_t column);

    const Projection& m_projection;
    const InlineLayout& m_layout;
    xml::ElementLines* m_lines;
    bool m_appliesDefaults = false;
    std::optional<xml::NamespaceScope> m_namespaces; ///< If a field marks names.
    const xml::Locator* m_locator = nullptr;
    std::vector<Task> m_tasks;
    std::vector<std::optional<sql::RowWriter>> m_writers; ///< By table.
    std::vector<std::size_t> m_widths;
    std::vector<Open> m_open = std::vector<Open>(1); ///< The document, then the first `m_depth` elements.
    std::size_t m_depth = 0;
    std::size_t m_idleDepth = 0; ///< The open elements past those, which have nothing to store.
    std::int64_t m_count = 0;
    std::string m_text; ///< All the text since the outermost open element that keeps its text.
    std::size_t m_textKeepers = 0;
};

} // namespace espalier::storage
