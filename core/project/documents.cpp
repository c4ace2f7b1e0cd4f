#include "project/documents.h"

#include "schema/schema_writer.h"

namespace espalier {

std::string infer(const std::vector<std::filesystem::path>& samples, SchemaFormat format, const Monitor& monitor)
{
    if (samples.empty())
        throw Failure(error("no-sample", {}, text("there is no sample to infer a schema from"), text("name one")));
    const schema::Dialect dialect = format == SchemaFormat::Dtd ? schema::Dialect::Dtd : schema::Dialect::Xsd;
    return schema::writeSchema(schema::inferSchema(samples, dialect, monitor), dialect);
}

} // namespace espalier
