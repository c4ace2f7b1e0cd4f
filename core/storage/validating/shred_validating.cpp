#include "storage/constraints/catalogue.h"
#include "storage/edge/edge_scheme.h"
#include "storage/lilo/lilo_scheme.h"
#include "storage/typed/typist.h"
#include "storage/validating/documents.h"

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

/// Makes the tables once the root is known, and fills them.
class SchemeLoader : public xml::Handler {
public:
    SchemeLoader(std::string_view name, schema::DocumentType type, sql::Database& database)
        : m_name(name), m_type(std::move(type)), m_database(database)
    {
    }

    void doctype(std::string_view text) override
    {
        pass([own = std::string(text)](Typist& typist) { typist.doctype(own); });
    }
    void comment(std::string_view text) override
    {
        pass([own = std::string(text)](Typist& typist) { typist.comment(own); });
    }
    void instruction(std::string_view target, std::string_view data) override
    {
        pass([name = std::string(target), own = std::string(data)](Typist& typist) { typist.instruction(name, own); });
    }
    void startElement(const xml::StartTag& tag) override
    {
        if (!m_typist)
            begin(tag.name);
        m_typist->startElement(tag);
    }
    void endElement() override { m_typist->endElement(); }
    void characters(std::string_view text) override { m_typist->characters(text); }
    void endDocument() override { m_typist->endDocument(); }

    std::unique_ptr<ValidatingScheme> finish()
    {
        writeIndents(m_typist->indents(), *m_output);
        m_output->flush();
        m_database.executeScript(m_scheme->triggersSql() + "PRAGMA ignore_check_constraints = OFF");
        return std::move(m_scheme);
    }

private:
    using Event = std::function<void(Typist&)>;

    void pass(Event event)
    {
        if (m_typist)
            event(*m_typist);
        else
            m_prolog.push_back(std::move(event));
    }

    void begin(const xml::NameView& root)
    {
        if (m_type.root == schema::Schema::anyElement)
            m_type.root = m_type.schema().globalElements.at({std::string(root.uri), std::string(root.local)});
        m_scheme = makeScheme(m_name, m_type);
        // The validator has decided all that the CHECKs would, and more.
        m_database.executeScript("PRAGMA ignore_check_constraints = ON;" + m_scheme->tablesSql());
        m_output.emplace(m_scheme->grammar(), m_database, RowOutput::Mode::Load);
        writeTypes(m_scheme->grammar(), *m_output);
        m_scheme->writeCatalogue(*m_output);
        m_shredder = m_scheme->shredder(*m_output);
        m_typist.emplace(m_scheme->grammar(), *m_shredder);
        for (const Event& event : m_prolog)
            event(*m_typist);
    }

    std::string_view m_name;
    schema::DocumentType m_type;
    sql::Database& m_database;
    std::vector<Event> m_prolog;
    std::unique_ptr<ValidatingScheme> m_scheme;
    std::optional<RowOutput> m_output;
    std::unique_ptr<TreeHandler> m_shredder;
    std::optional<Typist> m_typist;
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

} // namespace

std::unique_ptr<ValidatingScheme> makeScheme(std::string_view name, const schema::DocumentType& type)
{
    if (name == edgeScheme)
        return std::make_unique<EdgeScheme>(type);
    return std::make_unique<LiloScheme>(type);
}

std::unique_ptr<ValidatingScheme> shredValidating(std::string_view scheme, const std::filesystem::path& document,
                                                  const schema::DocumentType& type, sql::Database& database,
                                                  const schema::ReadingOptions& options, const Monitor& monitor)
{
    SchemeLoader loader(scheme, type, database);
    PlainEvents valid(loader);
    if (options.lenient)
        readSkipping(document, type, valid, options, monitor);
    else
        schema::readValidated(document, type, valid, options, monitor);
    return loader.finish();
}

} // namespace espalier::storage
