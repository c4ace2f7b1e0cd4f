#pragma once

#include "formats/format.h"
#include "project/run.h"

namespace espalier::detail {

/// Throws a Failure if the result's name asks for a format that the target cannot be written in.
formats::Kind kindOfResult(const Project& project, const RunOptions& options);

/// Writes a solution that is a file of XML in any other format.
void convertSolution(const Project& project, const std::filesystem::path& xml, Sink& sink, const RunOptions& options,
                     const Monitor& monitor);

/// Throws a Failure unless the project takes one XML document to another. `language` is that of the compiled program.
void requirePlainXml(const Project& project, std::string_view language);

} // namespace espalier::detail
