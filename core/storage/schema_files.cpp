#include "storage/schema_files.h"

#include "base/input_file.h"
#include "schema/schema_writer.h"

namespace espalier::storage {

std::vector<SchemaFile> filesToStore(const schema::Schema& schema, bool isFromSample)
{
    namespace fs = std::filesystem;
    if (isFromSample) {
        return {schema.usesNamespaces
                    ? SchemaFile{std::string(inferredSchemaName), writeSchema(schema, schema::Dialect::Xsd)}
                    : SchemaFile{"doctype.dtd", writeSchema(schema, schema::Dialect::Dtd)}};
    }
    const auto full = [](const fs::path& file) { return fs::absolute(file).lexically_normal(); };
    std::vector<SchemaFile> files;
    for (const fs::path& file : schema.files) {
        files.push_back({full(file).lexically_relative(full(schema.files.front()).parent_path()).string(),
                         readBytes(file, limits::schemaSize)});
    }
    return files;
}

} // namespace espalier::storage
