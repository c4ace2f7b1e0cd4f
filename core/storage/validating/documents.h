#pragma once

#include "schema/validator.h"
#include "storage/constraints/validating_scheme.h"
#include "storage/stored_file.h"

/// Whole documents in and out of Edge++ and LILO.
namespace espalier::storage {

/// `name` is edgeScheme or liloScheme.
std::unique_ptr<ValidatingScheme> makeScheme(std::string_view name, const schema::DocumentType& type);

/// Streams a document into a new file. A root of `anyElement` allows every global element. Returns the scheme used.
std::unique_ptr<ValidatingScheme> shredValidating(std::string_view scheme, const std::filesystem::path& document,
                                                  const schema::DocumentType& type, sql::Database& database,
                                                  const schema::ReadingOptions& options, const Monitor& monitor);

/// Streams the document out again. It goes by the file's own catalogue, so that a file stays readable if a later
/// version lays its schema out differently. One that was changed is validated, for what SQL could not check.
void publishValidating(StoredFile& file, xml::Handler& handler, const Monitor& monitor);

/// The elements alone, with their addresses.
void readElements(std::string_view scheme, StoredTables& tables, TreeHandler& handler, const Monitor& monitor);

} // namespace espalier::storage
