#include "storage/inline/column_map.h"
#include "storage/inline/inline_scheme.h"
#include "storage/inline/markup_recorder.h"
#include "storage/shredder.h"

namespace espalier::storage {
namespace {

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
        m_projection.emplace(std::make_shared<const InlineLayout>(schema::DocumentType{m_shapes, root}));
        m_projection->wantEverything(Projection::MixedText::Kept);
        writeColumnMap(*m_projection, m_database);
        m_tables.emplace(*m_projection, m_database, m_database, nullptr);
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
    database.executeScript(
        std::string("CREATE TABLE espalier_reading (was_lenient INTEGER); INSERT INTO espalier_reading VALUES (") +
        (options.lenient ? "1)" : "0)"));
    DocumentShredder shredder(shapes, database);
    schema::readValidated(document, {std::move(shapes)}, shredder, options, monitor);
}

} // namespace espalier::storage
