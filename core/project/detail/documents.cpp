#include "project/documents.h"

#include "base/input_file.h"
#include "base/temporary_folder.h"
#include "formats/files/loading.h"
#include "schema/files/loading.h"
#include "schema/files/schema_writer.h"
#include "storage/documents/documents.h"
#include "storage/schema_files.h"
#include "xml/writer.h"

namespace espalier {
namespace {

/// Takes a stored document to another scheme, or to the present version of its own.
void shredStored(const std::filesystem::path& original, const std::filesystem::path& database,
                 const ShredOptions& options, const Monitor& monitor)
{
    storage::StoredFile file(original, monitor);
    const TemporaryFolder folder;
    const std::filesystem::path document = folder.path() / original.filename().replace_extension("xml");
    Output output(document);
    xml::Writer writer(output);
    storage::publish(file, writer, monitor);
    output.commit();
    // Publishing has given any warning about the schema.
    if (const schema::SchemaPtr schema = options.schema ? nullptr : storage::storedSchema(file, {.stop = monitor.stop}))
        storage::shredAgain(document, {std::make_shared<const schema::Shapes>(schema)}, file,
                            schemeName(options.scheme), database, {options.reading.lenient}, monitor);
    else
        shred(document, database, options, monitor);
}

} // namespace

std::string_view schemeName(Scheme scheme)
{
    return std::array{storage::inlineScheme, storage::edgeScheme, storage::liloScheme}.at(
        static_cast<std::size_t>(scheme));
}

std::optional<Scheme> schemeNamed(std::string_view name)
{
    for (const Scheme scheme : {Scheme::Inline, Scheme::Edge, Scheme::Lilo}) {
        if (schemeName(scheme) == name)
            return scheme;
    }
    return std::nullopt;
}

void shred(const std::filesystem::path& document, const std::filesystem::path& database, const ShredOptions& options,
           const Monitor& monitor)
{
    refuseToOverwrite(database, {document});
    if (storage::isStoredFile(document))
        return shredStored(document, database, options, monitor);
    // Whichever file gives the schema is read more than once.
    const std::filesystem::path& origin = options.schema ? *options.schema : document;
    const Spool spool(origin, monitor);
    const xml::ReadOptions access{options.reading.readExternalEntities};
    const auto schema =
        std::make_shared<const schema::Schema>(options.schema ? formats::loadSchema({origin}, {}, access, monitor)
                                                              : formats::schemaOfDocument(origin, access, monitor));
    refuseToOverwrite(database, schema->files);

    const bool isFromSample = schema->declaredRoot && schema->files.front() == origin;
    storage::shred(document, {std::make_shared<const schema::Shapes>(schema)}, isFromSample, schemeName(options.scheme),
                   database, {options.reading.lenient, options.reading.readExternalEntities}, monitor);
}

void publish(const std::filesystem::path& database, Sink& sink, const Monitor& monitor)
{
    storage::StoredFile file(database, monitor);
    xml::Writer writer(sink);
    storage::publish(file, writer, monitor);
}

std::string infer(const std::vector<std::filesystem::path>& samples, SchemaFormat format, const Monitor& monitor,
                  const ReadingOptions& reading)
{
    if (samples.empty())
        throw Failure(error("no-sample", {}, text("there is no sample to infer a schema from"), text("name one")));
    const schema::Dialect dialect = format == SchemaFormat::Dtd ? schema::Dialect::Dtd : schema::Dialect::Xsd;
    if (formats::kindOf(samples.front()).value_or(formats::Kind::Xml) != formats::Kind::Xml)
        return schema::writeSchema(formats::loadSchema(samples, {}, {}, monitor), dialect);
    return schema::writeSchema(schema::inferSchema(samples, dialect, monitor, {reading.readExternalEntities}), dialect);
}

} // namespace espalier
