#pragma once

#include "schema/validator.h"
#include "storage/stored_file.h"

/// A whole document in the tables of InlineLayout, with espalier_columns and espalier_markup beside them.
namespace espalier::storage {

inline constexpr std::string_view inlineScheme = "inline";

/// InlDoc. The root may be any of the schema's global elements.
void shredInline(const std::filesystem::path& document, std::shared_ptr<const schema::Shapes> shapes,
                 sql::Database& database, const schema::ReadingOptions& options, const Monitor& monitor);

/// PubRel: merges the tables by node number, reading each once, and validates the result.
void publishInline(StoredFile& file, xml::Handler& handler, const Monitor& monitor);

} // namespace espalier::storage
