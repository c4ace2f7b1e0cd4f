#pragma once

#include "schema/schema.h"
#include "support/scratch.h"

namespace espalier::test {

/// An XSD of these declarations, which start on line 2. `attributes` go on xs:schema.
std::string xsd(std::string_view declarations, std::string_view attributes = {});

/// A schema that was loaded from a text, beside the files of `scratch`.
struct Loaded {
    Loaded(const Scratch& scratch, std::string_view name, std::string_view text);

    /// "valid", or the exit code and the message.
    [[nodiscard]] std::string verdict(std::string_view document) const;
    [[nodiscard]] const schema::Element& element(std::string_view name) const;
    [[nodiscard]] const schema::Type& typeOf(std::string_view element) const;

    std::filesystem::path path;
    schema::SchemaPtr schema;
    std::string warnings;
};

std::string verdictOn(const std::filesystem::path& document, const schema::SchemaPtr& schema);

/// What xmllint says against the documents under a .dtd or an .xsd. It is empty if they are all valid.
std::string xmllintComplaints(const std::filesystem::path& schema, const std::vector<std::filesystem::path>& documents);

} // namespace espalier::test
