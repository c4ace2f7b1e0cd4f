#include "formats/files/loading.h"

#include "base/text_tools.h"
#include "formats/json/json_format.h"
#include "formats/sqlite/sqlite_format.h"
#include "formats/table/table_format.h"
#include "schema/files/inference.h"
#include "schema/files/loading.h"

namespace espalier::formats {

schema::Schema loadSchema(const std::vector<std::filesystem::path>& files, const Settings& settings,
                          const xml::ReadOptions& options, const Monitor& monitor)
{
    switch (kindOf(files.front()).value_or(Kind::Xml)) {
    case Kind::Csv:
    case Kind::Workbook: return schemaOfTables(files, settings, monitor);
    case Kind::Json:
    case Kind::JsonLines: return schemaOfJson(files, settings, monitor);
    case Kind::Sqlite: return schemaOfDatabase(files.front(), settings, monitor);
    case Kind::Xml: break;
    }
    schema::Schema schema = files.size() == 1 ? schema::loadSchema(files.front(), monitor, options)
                                              : schema::inferSchema(files, schema::Dialect::Xsd, monitor, options);
    schema.reader = formatOfXmlSchema(schema, settings);
    return schema;
}

schema::SchemaStore::Entry load(schema::SchemaStore& store, const std::vector<std::filesystem::path>& files,
                                const Settings& settings, const std::stop_token& stop,
                                const xml::NamespaceAliases& aliases)
{
    // An XML schema is slow to load, and no different for a copy.
    Settings own = settings;
    own.isCopied = own.isCopied && kindOf(files.front()).value_or(Kind::Xml) != Kind::Xml;
    const std::string variant = joined({{own.separator.value_or('?')},
                                        own.encoding,
                                        std::to_string(own.headerLine),
                                        own.sheet,
                                        own.isCopied ? "copied" : ""},
                                       "\n");
    return store.load(files, variant, stop, aliases, [&](const xml::ReadOptions& options, const Monitor& monitor) {
        if (!isProject(files.front()))
            return loadSchema(files, own, options, monitor);
        if (const schema::SchemaStore::ChainLoader loadChain = store.chainLoader())
            return loadChain(files.front(), store, monitor);
        throw Failure(error("not-supported", {files.front().string()}, text("a project cannot be a source here"),
                            text("name its target schema")));
    });
}

schema::Schema schemaOfDocument(const std::filesystem::path& document, const xml::ReadOptions& options,
                                const Monitor& monitor)
{
    return kindOf(document).value_or(Kind::Xml) == Kind::Xml ? schema::schemaOfDocument(document, monitor, options)
                                                             : loadSchema({document}, {}, options, monitor);
}

bool isSample(const std::filesystem::path& file)
{
    std::error_code ignored;
    return kindOf(file) && !(std::filesystem::is_regular_file(file, ignored) && isJsonSchema(file));
}

bool isProject(const std::filesystem::path& file)
{
    return asciiLowered(file.extension().string()) == ".esp";
}

} // namespace espalier::formats
