#include "schema/validator.h"
#include "storage/documents/change_checks.h"
#include "storage/schema_files.h"

#include <utility>

namespace espalier::storage {
namespace {

/// Notes how much of the last event a validator has let through.
struct Survivors : schema::ValidHandler {
    void startElement(const schema::ValidElement& element) override
    {
        count = 1 + std::ranges::count(element.attributes, false, &schema::ValidAttribute::isDefault);
    }
    void endElement(bool valueFits) override { count = valueFits ? 1 : 0; }
    void characters(std::string_view /*text*/) override { count = 1; }

    std::ptrdiff_t count = 0;
};

/// Passes each event on, and then shows it to a validator. What a lenient reading has stored may lack something, but
/// has nothing that a second one would skip.
class CheckedEvents : public xml::Handler, private xml::Locator {
public:
    CheckedEvents(const StoredFile& file, const schema::DocumentType& type, bool mayBeLenient, xml::Handler& next,
                  const Monitor& monitor)
        : m_file(file), m_next(next), m_monitor(monitor), m_violations(mayBeLenient, m_listener, schema::unbounded),
          m_validator(type, m_survivors, m_violations)
    {
        m_violations.tolerateAsInSource(type.schema());
        m_validator.startDocument(*this);
    }

    void doctype(std::string_view text) override { m_next.doctype(text); }
    void startElement(const xml::StartTag& tag) override
    {
        m_next.startElement(tag);
        m_validator.startElement(tag);
        requireSurvivors(1 + std::ranges::count(tag.attributes, false, &xml::Attribute::isDefault));
        m_hasText = false;
    }
    void endElement() override
    {
        m_next.endElement();
        m_validator.endElement();
        requireSurvivors(m_hasText ? 1 : 0);
    }
    void characters(std::string_view text) override
    {
        m_next.characters(text);
        m_validator.characters(text);
        requireSurvivors(1);
        m_hasText = m_hasText || !text.empty();
    }
    void comment(std::string_view text) override { m_next.comment(text); }
    void instruction(std::string_view target, std::string_view data) override { m_next.instruction(target, data); }
    void endDocument() override
    {
        m_validator.endDocument();
        m_next.endDocument();
    }

private:
    [[nodiscard]] int line() const override { return 0; }
    [[nodiscard]] Span where() const override { return {m_file.name()}; }

    void requireSurvivors(std::ptrdiff_t least)
    {
        if (std::exchange(m_survivors.count, 0) < least)
            refuseAsInvalid(m_file, m_lastBreach);
    }

    void hear(const Diagnostic& problem)
    {
        if (problem.code == "dangling-idref")
            m_monitor.report(problem);
        else if (problem.code == "skipped" && m_firstBreach.empty())
            m_firstBreach = problem.what;
        else if (problem.code == "skipped-total")
            m_monitor.report(warning("stored-invalid", where(), m_firstBreach,
                                     text("the document is not valid, and may have been stored so with --lenient")));
        if (problem.code == "skipped")
            m_lastBreach = problem.what;
    }

    const StoredFile& m_file;
    xml::Handler& m_next;
    const Monitor& m_monitor;
    Monitor m_listener{.onDiagnostic = [this](const Diagnostic& problem) { hear(problem); }};
    Survivors m_survivors;
    schema::Violations m_violations;
    schema::Validator m_validator;
    Text m_firstBreach;
    Text m_lastBreach;
    bool m_hasText = false;
};

} // namespace

void refuseAsInvalid(const StoredFile& file, Text what)
{
    throw Failure(error("invalid-change", {file.name()}, std::move(what),
                        text("a change to the tables has made the document invalid, so undo or mend it")));
}

void publishChecked(StoredFile& file, bool mayBeLenient, xml::Handler& handler, const Monitor& monitor,
                    const std::function<void(xml::Handler&)>& publish)
{
    const schema::SchemaPtr schema = storedSchema(file, monitor);
    if (!schema)
        return publish(handler);
    const schema::DocumentType type{std::make_shared<const schema::Shapes>(schema)};
    CheckedEvents checked(file, type, mayBeLenient, handler, monitor);
    try {
        publish(checked);
    } catch (const Failure& failure) {
        if (failure.diagnostics().front().code != schema::invalidDocument)
            throw;
        refuseAsInvalid(file, failure.diagnostics().front().what);
    }
}

} // namespace espalier::storage
