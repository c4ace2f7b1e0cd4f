#pragma once

#include "schema/validator.h"
#include "storage/constraints/validating_scheme.h"

/// Whole documents in and out of stored files, under any scheme.
namespace espalier::storage {

std::unique_ptr<TableScheme> makeScheme(std::string_view name, const schema::DocumentType& type,
                                        const Monitor& monitor = {});

/// Streams a document into a new file, and returns the scheme for its root. A root of `anyElement` allows every global
/// element. `isFromSample` is as for storeSchema().
std::unique_ptr<TableScheme> shred(const std::filesystem::path& document, const schema::DocumentType& type,
                                   bool isFromSample, std::string_view scheme, const std::filesystem::path& destination,
                                   const schema::ReadingOptions& options, const Monitor& monitor);

/// The same for the document of another stored file, which has been published, under the schema in that file.
void shredAgain(const std::filesystem::path& published, const schema::DocumentType& type, StoredFile& original,
                std::string_view scheme, const std::filesystem::path& destination,
                const schema::ReadingOptions& options, const Monitor& monitor);

/// Streams the document out again, and refuses one that a change to the tables has made invalid.
void publish(StoredFile& file, xml::Handler& handler, const Monitor& monitor);

/// For a file of Edge++ or LILO.
std::unique_ptr<TreeReader> treeReader(StoredFile& file, const Monitor& monitor);

} // namespace espalier::storage
