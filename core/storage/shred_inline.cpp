#include "base/stated_limits.h"
#include "storage/column_map.h"
#include "storage/inline_scheme.h"
#include "storage/markup_recorder.h"
#include "storage/shredder.h"

namespace espalier::storage {
namespace {

using Kind = Field::Kind;

/// Every column that a run may read, but for two kinds that only a run's own rules can ask for: attributes that a
/// wildcard lets in, and the text under an element that holds none itself, which for the root is the whole document.
Projection everything(const std::shared_ptr<const InlineLayout>& layout)
{
    Projection projection(layout);
    for (MemberId member = 0; member < layout->members().size(); ++member) {
        for (const Kind kind : {Kind::Node, Kind::Last, Kind::Sibling, Kind::Position})
            projection.want({member, kind});
        const schema::Shape& shape = layout->shapeOf(member);
        if (shape.holdsText)
            projection.want({member, Kind::Text});
        limits::attributeCount.enforce(shape.attributes.size(),
                                       layout->documentType().schema().elements[(*layout)[member].element].where);
        for (const schema::Attribute* attribute : shape.attributes)
            projection.want({member, Kind::Attribute, attribute->name.local, attribute->name.uri});
    }
    for (const Table& table : layout->tables()) {
        const MemberId own = table.members.front();
        projection.wantRows(own);
        projection.want({own, Kind::Parent});
        if (table.hasTags) {
            projection.want({own, Kind::Tag});
            projection.want({own, Kind::Namespace});
        }
    }
    return projection;
}

/// Lays the tables out once the root is known, and feeds both them and the markup.
class DocumentShredder : public schema::ValidHandler {
public:
    DocumentShredder(std::shared_ptr<const schema::Shapes> shapes, sql::Database& database)
        : m_shapes(std::move(shapes)), m_database(database), m_markup(database)
    {
    }

    void startDocument(const xml::Locator& locator) override { m_locator = &locator; }
    void doctype(std::string_view text) override { m_markup.doctype(text); }
    void comment(std::string_view text) override { m_markup.comment(text); }
    void instruction(std::string_view target, std::string_view data) override { m_markup.instruction(target, data); }

    void startElement(const schema::ValidElement& element) override
    {
        if (!m_tables)
            layOut(element.element);
        m_tables->startElement(element);
        m_markup.startElement(element);
    }

    void characters(std::string_view text) override
    {
        m_tables->characters(text);
        m_markup.characters(text);
    }

    void endElement(bool valueFits) override
    {
        m_tables->endElement(valueFits);
        m_markup.endElement(valueFits);
    }

    void endDocument() override
    {
        m_tables->endDocument();
        m_markup.endDocument();
    }

private:
    void layOut(schema::ElementId root)
    {
        m_projection = everything(std::make_shared<const InlineLayout>(schema::DocumentType{m_shapes, root}));
        writeColumnMap(*m_projection, m_database);
        m_tables.emplace(*m_projection, m_database, nullptr);
        m_tables->startDocument(*m_locator);
        m_markup.setLayout(m_projection->layout());
    }

    std::shared_ptr<const schema::Shapes> m_shapes;
    sql::Database& m_database;
    const xml::Locator* m_locator = nullptr;
    std::optional<Projection> m_projection;
    std::optional<Shredder> m_tables;
    MarkupRecorder m_markup;
};

} // namespace

void shredInline(const std::filesystem::path& document, std::shared_ptr<const schema::Shapes> shapes,
                 sql::Database& database, const schema::ReadingOptions& options, const Monitor& monitor)
{
    DocumentShredder shredder(shapes, database);
    schema::readValidated(document, {std::move(shapes)}, shredder, options, monitor);
}

} // namespace espalier::storage
