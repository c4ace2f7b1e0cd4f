#include "storage/inline/column_map.h"
#include "storage/inline/inline_scheme.h"
#include "storage/inline/markup.h"
#include "storage/inline/text_copy.h"
#include "storage/shredder.h"
#include "xml/namespace_scope.h"

#include <algorithm>

namespace espalier::storage {
namespace {

using schema::ValidAttribute;

/// Has a Shredder fill every column, and stores as markup what those lose of the document.
class InlineLoader : public schema::ValidHandler {
public:
    InlineLoader(const Projection& everything, sql::Database& database)
        : m_shapes(*everything.layout().documentType().shapes), m_markup(database.create(markupTable())),
          m_copies(database.create(copiesTable())), m_columns(everything, database, database, nullptr)
    {
    }

    void startDocument(const xml::Locator& locator) override { m_columns.startDocument(locator); }
    void doctype(std::string_view text) override { add(Kind::Doctype, text); }

    void startElement(const schema::ValidElement& element) override
    {
        m_columns.startElement(element);
        endText();
        const schema::Shape& shape = m_shapes.of(element.element);
        Open& open = m_open.emplace_back(Open{++m_count, shape.holdsText && !element.isNil});
        if (open.columnSuffices) {
            open.textStart = m_allText.size();
            ++m_openColumns;
        }

        m_namespaces.enter(element.bindings);
        for (const xml::NamespaceBinding& binding : element.bindings)
            add(Kind::Namespace, std::nullopt, binding.prefix, binding.uri);
        if (element.name.prefix != m_namespaces.usualPrefix(element.name.uri, false))
            add(Kind::Prefix, std::nullopt, element.name.prefix);
        recordAttributes(shape, element.attributes);
    }

    void endElement(bool valueFits) override
    {
        m_columns.endElement(valueFits);
        const Open& open = m_open.back();
        if (open.columnSuffices)
            m_text.clear();
        else if (open.textStart && valueFits)
            m_copies.addValues(open.node, checksumOf(std::string_view(m_allText).substr(*open.textStart)));
        if (open.textStart && --m_openColumns == 0)
            m_allText.clear();
        endText();
        m_namespaces.leave();
        m_open.pop_back();
    }

    void characters(std::string_view text) override
    {
        m_columns.characters(text);
        m_text += text;
        if (m_openColumns > 0)
            m_allText += text;
    }

    void comment(std::string_view text) override
    {
        endText();
        add(Kind::Comment, text);
    }

    void instruction(std::string_view target, std::string_view data) override
    {
        endText();
        add(Kind::Instruction, data, target);
    }

    void endDocument() override
    {
        m_columns.endDocument();
        m_markup.flush();
        m_copies.flush();
    }

private:
    using Kind = Markup::Kind;
    using OptionalText = std::optional<std::string_view>;

    struct Open {
        std::int64_t node = 0;
        bool columnSuffices = false;          ///< Whether it has a text column, and has held nothing but text so far.
        std::optional<std::size_t> textStart; ///< In m_allText, if it has a text column.
    };

    void add(Kind kind, OptionalText value, OptionalText name = {}, OptionalText uri = {})
    {
        m_markup.addValues(sql::ValueView(), m_open.back().node, m_count,
                           Markup::kindNames.at(static_cast<std::size_t>(kind)), value, name, uri);
    }

    void endText()
    {
        m_open.back().columnSuffices = false;
        if (!m_text.empty())
            add(Kind::Text, m_text);
        m_text.clear();
    }

    void recordAttributes(const schema::Shape& shape, std::span<const ValidAttribute> attributes)
    {
        const auto isStoredAsSpelled = [this](const ValidAttribute& attribute) {
            const std::optional<std::string> stored = m_columns.respelled(attribute);
            return !stored || *stored == attribute.value;
        };
        bool columnsSuffice = true;
        std::optional<std::size_t> lastColumn;
        for (const ValidAttribute& attribute : attributes) {
            const xml::NameView& name = attribute.name;
            const std::optional<std::size_t> column = attributeIndex(shape, name.uri, name.local);
            if (!attribute.isDefault) {
                columnsSuffice = columnsSuffice && column > lastColumn && isStoredAsSpelled(attribute) &&
                                 name.prefix == m_namespaces.usualPrefix(name.uri, true);
                lastColumn = column;
            } else if (column) {
                add(Kind::Default, m_columns.respelled(attribute).value_or(std::string(attribute.value)), name.local,
                    name.uri);
            }
        }
        for (const ValidAttribute& attribute : attributes) {
            if (columnsSuffice || attribute.isDefault)
                continue;
            const xml::NameView& name = attribute.name;
            const bool isInColumn = attributeIndex(shape, name.uri, name.local) && isStoredAsSpelled(attribute);
            add(Kind::Attribute, isInColumn ? OptionalText() : attribute.value,
                xml::qualifiedName(name.prefix, name.local), name.uri);
        }
    }

    const schema::Shapes& m_shapes;
    sql::RowWriter m_markup;
    sql::RowWriter m_copies;
    Shredder m_columns;
    std::vector<Open> m_open = std::vector<Open>(1); ///< The document first.
    xml::NamespaceScope m_namespaces;
    std::int64_t m_count = 0;
    std::string m_text;
    std::string m_allText; ///< Under the outermost open element with a text column.
    std::size_t m_openColumns = 0;
};

} // namespace

std::unique_ptr<schema::ValidHandler> InlineScheme::loader(sql::Database& database) const
{
    writeColumnMap(m_everything, database);
    return std::make_unique<InlineLoader>(m_everything, database);
}

} // namespace espalier::storage
