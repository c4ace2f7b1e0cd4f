#include "storage/documents/documents.h"
#include "storage/edge/edge_scheme.h"
#include "storage/inline/inline_scheme.h"
#include "storage/lilo/lilo_scheme.h"
#include "storage/schema_files.h"

namespace espalier::storage {
namespace {

/// Turns what has passed validation back into plain events.
class PlainEvents : public schema::ValidHandler {
public:
    explicit PlainEvents(xml::Handler& next) : m_next(next) {}

    void startDocument(const xml::Locator& locator) override { m_next.startDocument(locator); }
    void doctype(std::string_view text) override { m_next.doctype(text); }
    void startElement(const schema::ValidElement& element) override
    {
        m_attributes.clear();
        for (const schema::ValidAttribute& attribute : element.attributes)
            m_attributes.push_back({attribute.name, attribute.value, attribute.isDefault});
        m_next.startElement({element.name, m_attributes, element.bindings});
    }
    void endElement(bool /*valueFits*/) override { m_next.endElement(); }
    void characters(std::string_view text) override { m_next.characters(text); }
    void comment(std::string_view text) override { m_next.comment(text); }
    void instruction(std::string_view target, std::string_view data) override { m_next.instruction(target, data); }
    void endDocument() override { m_next.endDocument(); }

private:
    xml::Handler& m_next;
    std::vector<xml::Attribute> m_attributes;
};

/// Makes the scheme once the root is known, and passes the document on to its loader.
class SchemeLoader : public schema::ValidHandler {
public:
    SchemeLoader(std::string_view name, std::shared_ptr<const schema::Shapes> shapes, sql::Database& database)
        : m_name(name), m_shapes(std::move(shapes)), m_database(database)
    {
    }

    void startDocument(const xml::Locator& locator) override
    {
        pass([this, &locator] { m_next->startDocument(locator); });
    }
    void doctype(std::string_view text) override
    {
        pass([this, own = std::string(text)] { m_next->doctype(own); });
    }
    void comment(std::string_view text) override
    {
        pass([this, own = std::string(text)] { m_next->comment(own); });
    }
    void instruction(std::string_view target, std::string_view data) override
    {
        pass([this, name = std::string(target), own = std::string(data)] { m_next->instruction(name, own); });
    }
    void startElement(const schema::ValidElement& element) override
    {
        if (!m_next) {
            scheme = makeScheme(m_name, {m_shapes, element.element}, {.stop = m_database.stop()});
            m_next = scheme->loader(m_database);
            for (const std::function<void()>& event : m_prolog)
                event();
        }
        m_next->startElement(element);
    }
    void endElement(bool valueFits) override { m_next->endElement(valueFits); }
    void characters(std::string_view text) override { m_next->characters(text); }
    void endDocument() override { m_next->endDocument(); }

    std::unique_ptr<TableScheme> scheme;

private:
    void pass(std::function<void()> event) { m_next ? event() : m_prolog.push_back(std::move(event)); }

    std::string_view m_name;
    std::shared_ptr<const schema::Shapes> m_shapes;
    sql::Database& m_database;
    std::vector<std::function<void()>> m_prolog;
    std::unique_ptr<schema::ValidHandler> m_next;
};

/// Skipping what does not fit cannot supply what is missing, so what is left is validated once more.
void readSkipping(const std::filesystem::path& document, const schema::DocumentType& type, schema::ValidHandler& next,
                  const schema::ReadingOptions& options, const Monitor& monitor)
{
    const Monitor silent;
    schema::Violations violations(false, silent);
    violations.tolerateAsInSource(type.schema());
    schema::Validator strict(type, next, violations);
    PlainEvents skipped(strict);
    try {
        schema::readValidated(document, type, skipped, options, monitor);
    } catch (const Failure& failure) {
        Diagnostic problem = failure.diagnostics().front();
        if (problem.code != schema::invalidDocument)
            throw;
        problem.remedy = text("these tables hold only valid documents, so mend it or use the inline scheme");
        throw Failure(std::move(problem));
    }
}

std::unique_ptr<TableScheme> shredWith(const std::function<void(sql::Database&)>& keepSchema,
                                       const std::filesystem::path& document, const schema::DocumentType& type,
                                       std::string_view scheme, const std::filesystem::path& destination,
                                       const schema::ReadingOptions& options, const Monitor& monitor)
{
    std::unique_ptr<TableScheme> used;
    writeStoredFile(destination, scheme, monitor, [&](sql::Database& database) {
        keepSchema(database);
        if (scheme == inlineScheme) {
            database.executeScript("CREATE TABLE espalier_reading (was_lenient INTEGER)");
            database.prepare("INSERT INTO espalier_reading VALUES (?)").with(options.lenient).step();
        }
        SchemeLoader loader(scheme, type.shapes, database);
        if (options.lenient && scheme != inlineScheme)
            readSkipping(document, type, loader, options, monitor);
        else
            schema::readValidated(document, type, loader, options, monitor);
        used = std::move(loader.scheme);
        monitor.progress(Stage::Writing, 1);
    });
    return used;
}

} // namespace

std::unique_ptr<TableScheme> makeScheme(std::string_view name, const schema::DocumentType& type, const Monitor& monitor)
{
    if (name == inlineScheme)
        return std::make_unique<InlineScheme>(type);
    if (type.root == schema::Schema::anyElement) {
        throw Failure(error("wrong-root", {type.schema().title()},
                            text("these tables need a root that the schema declares"), text("use the inline scheme")));
    }
    if (name == edgeScheme)
        return std::make_unique<EdgeScheme>(type);
    return std::make_unique<LiloScheme>(type, monitor);
}

std::unique_ptr<TableScheme> shred(const std::filesystem::path& document, const schema::DocumentType& type,
                                   bool isFromSample, std::string_view scheme, const std::filesystem::path& destination,
                                   const schema::ReadingOptions& options, const Monitor& monitor)
{
    return shredWith([&](sql::Database& database) { storeSchema(type.schema(), isFromSample, database); }, document,
                     type, scheme, destination, options, monitor);
}

void shredAgain(const std::filesystem::path& published, const schema::DocumentType& type, StoredFile& original,
                std::string_view scheme, const std::filesystem::path& destination,
                const schema::ReadingOptions& options, const Monitor& monitor)
{
    shredWith([&](sql::Database& database) { copyStoredSchema(original, database); }, published, type, scheme,
              destination, options, monitor);
}

} // namespace espalier::storage
