#pragma once

#include "project/run.h"

/// What can be done with documents alone, without a project.
namespace espalier {

enum class SchemaFormat { Xsd, Dtd };

/// The text of a schema that every sample is valid against. One of them may be "-", for standard input.
std::string infer(const std::vector<std::filesystem::path>& samples, SchemaFormat format = SchemaFormat::Xsd,
                  const Monitor& monitor = {});

} // namespace espalier
