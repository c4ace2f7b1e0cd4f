#pragma once

#include "formats/table/header.h"

namespace espalier::formats {

/// For CSV or a workbook. The monitor must outlive it.
std::unique_ptr<TableFile> openTable(Kind kind, const std::filesystem::path& file, const Settings& settings,
                                     const Monitor& monitor);

/// /rows/row/COLUMN, with the columns of all the samples.
schema::Schema schemaOfTables(const std::vector<std::filesystem::path>& samples, const Settings& settings,
                              const Monitor& monitor);

/// That of a DTD or an XSD. It takes tables too if the root has just one list, whose members have only single fields.
std::shared_ptr<const Format> formatOfXmlSchema(const schema::Schema& schema, const Settings& settings);

/// None unless the schema's documents are tables.
Columns columnsOf(const schema::Schema& schema);

} // namespace espalier::formats
