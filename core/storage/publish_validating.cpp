#include "base/deep_stack.h"
#include "base/stated_limits.h"
#include "base/temporary_folder.h"
#include "schema/loading.h"
#include "storage/constraints/catalogue.h"
#include "storage/edge/edge_scheme.h"
#include "storage/lilo/lilo_reader.h"
#include "storage/schema_files.h"
#include "storage/typed/speller.h"

#include <algorithm>

namespace espalier::storage {
namespace {

namespace fs = std::filesystem;

/// Shows each event to a validator before it passes it on.
class CheckedEvents : public xml::Handler, private xml::Locator {
public:
    CheckedEvents(const schema::DocumentType& type, std::string file, xml::Handler& next, const Monitor& monitor)
        : m_file(std::move(file)), m_violations(false, monitor), m_validator(type, m_nobody, m_violations), m_next(next)
    {
        m_violations.tolerateAsInSource(type.schema());
        m_validator.startDocument(*this);
    }

    void doctype(std::string_view text) override { m_next.doctype(text); }
    void startElement(const xml::StartTag& tag) override
    {
        m_validator.startElement(tag);
        m_next.startElement(tag);
    }
    void endElement() override
    {
        m_validator.endElement();
        m_next.endElement();
    }
    void characters(std::string_view text) override
    {
        m_validator.characters(text);
        m_next.characters(text);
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
    [[nodiscard]] Span where() const override { return {m_file}; }

    std::string m_file;
    schema::ValidHandler m_nobody;
    schema::Violations m_violations;
    schema::Validator m_validator;
    xml::Handler& m_next;
};

/// The readers of schemas want files. Nothing for an inferred schema, all of whose rules the constraints keep.
std::shared_ptr<const schema::Shapes> storedSchema(StoredFile& file, const Monitor& monitor)
{
    std::vector<std::pair<fs::path, std::string>> parts;
    std::ptrdiff_t mostStepsUp = 0;
    for (sql::Cursor row = file.scan("espalier_schema", {"position", "name", "content"}); row.step();) {
        const fs::path name = fs::path(row.text(1)).lexically_normal();
        if (!name.is_relative() || !name.has_filename())
            file.refuseAsDamaged(text("%1 makes no sense in its bookkeeping", inQuotes(row.text(1))));
        mostStepsUp = std::max(mostStepsUp, std::count(name.begin(), name.end(), ".."));
        parts.emplace_back(name, row.text(2));
    }
    if (parts.empty())
        file.refuseAsDamaged(text("espalier_schema holds no schema"));
    if (parts.front().first == inferredSchemaName)
        return nullptr;

    const TemporaryFolder folder;
    fs::path main = folder.path();
    for (; mostStepsUp > 0; --mostStepsUp)
        main /= "schema";
    for (const auto& [name, content] : parts)
        folder.write((main / name).lexically_normal(), content);
    try {
        return std::make_shared<const schema::Shapes>(std::make_shared<const schema::Schema>(
            schema::loadSchema((main / parts.front().first).lexically_normal(), {.stop = monitor.stop})));
    } catch (const Failure& failure) {
        monitor.report(
            warning("unchecked-change", {file.name()},
                    text("the stored schema cannot be read, so changes are checked only as far as SQL can: %1",
                         failure.diagnostics().front().what.str()),
                    text("validate the result against the schema")));
        return nullptr;
    }
}

[[noreturn]] void refuseAsInvalid(const StoredFile& file, Text what)
{
    throw Failure(error("invalid-change", {file.name()}, std::move(what),
                        text("a change to the tables has made the document invalid, so undo or mend it")));
}

} // namespace

void readElements(std::string_view scheme, StoredTables& tables, TreeHandler& handler, const Monitor& monitor)
{
    constexpr std::size_t stackForEachLevel = 4096;
    runWithStack(limits::documentDepth.most * stackForEachLevel, [&] {
        if (scheme == edgeScheme)
            readEdges(tables, handler, monitor);
        else
            LiloReader(tables, handler, monitor).readDocument();
    });
}

void publishValidating(StoredFile& file, xml::Handler& handler, const Monitor& monitor)
{
    StoredTables tables(file.database(), file.name());
    // Only a client that had foreign keys off can have committed one.
    if (sql::Cursor problem = tables.prepare({"espalier_problem"}, "SELECT message FROM espalier_problem");
        problem.step())
        refuseAsInvalid(file, text("%1", problem.text(0)));

    const bool isChanged = tables.prepare({"espalier_status"}, "SELECT 1 FROM espalier_status WHERE is_changed").step();
    const schema::DocumentType type{isChanged ? storedSchema(file, monitor) : nullptr};
    std::optional<CheckedEvents> checked;
    xml::Handler& next = type.shapes ? checked.emplace(type, file.name(), handler, monitor) : handler;
    Speller speller(tables.vocabulary(), next);
    try {
        readElements(file.scheme(), tables, speller, monitor);
        next.endDocument();
    } catch (const Failure& failure) {
        if (failure.diagnostics().front().code != schema::invalidDocument)
            throw;
        refuseAsInvalid(file, failure.diagnostics().front().what);
    }
}

} // namespace espalier::storage
