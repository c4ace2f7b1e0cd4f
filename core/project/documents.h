#pragma once

#include "project/run.h"

/// What can be done with documents alone, without a project.
namespace espalier {

/// How a document is laid out in tables. Those of Edge++ and LILO can hold only valid documents.
enum class Scheme { Inline, Edge, Lilo };

/// "inline", "edge" or "lilo", as the command line and a stored file spell it.
std::string_view schemeName(Scheme scheme);
std::optional<Scheme> schemeNamed(std::string_view name);

struct ShredOptions {
    /// By default the one that the document's DOCTYPE or xsi:schemaLocation names, or else an inferred one.
    std::optional<std::filesystem::path> schema;
    Scheme scheme = Scheme::Inline;
    ReadingOptions reading;
};

/// Stores a document, or standard input for "-", in a new SQLite file. Only a complete file replaces an existing one.
/// The document may be a file that this has made, of any scheme and version. By default it then keeps its schema.
void shred(const std::filesystem::path& document, const std::filesystem::path& database,
           const ShredOptions& options = {}, const Monitor& monitor = {});

/// Writes the document that shred() stored, and reads no other file. After a Failure the sink may hold part of it.
void publish(const std::filesystem::path& database, Sink& sink, const Monitor& monitor = {});

enum class SchemaFormat { Xsd, Dtd };

/// The text of a schema that every sample is valid against. One of them may be "-", for standard input.
std::string infer(const std::vector<std::filesystem::path>& samples, SchemaFormat format = SchemaFormat::Xsd,
                  const Monitor& monitor = {}, const ReadingOptions& reading = {});

} // namespace espalier
