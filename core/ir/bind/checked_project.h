#pragma once

#include "base/monitor.h"
#include "formats/format.h"
#include "ir/program.h"
#include "schema/files/schema_store.h"
#include "schema/path_summary.h"

namespace espalier {

/// A project's text, parsed and checked against its schemas. It never changes, and is cheap to copy.
class CheckedProject {
public:
    /// Finds the problems of what the language leaves to a higher layer, such as the body of a `sql` statement.
    using FurtherCheck = std::function<void(const language::SyntaxTree&, const ir::Program&, Diagnostics&)>;

    /// `file` need not exist: it names the project in messages, and its folder is where relative paths start.
    CheckedProject(std::string text, const std::filesystem::path& file, schema::SchemaStore& schemas,
                   const Monitor& monitor = {}, const FurtherCheck& furtherCheck = {});

    [[nodiscard]] const language::SyntaxTree& syntax() const;
    [[nodiscard]] const ir::Program& mapping() const;
    /// The mapping with its copies unfolded along the paths of a document. Throws a Failure if that finds an error.
    [[nodiscard]] ir::Program mappingFor(const schema::PathSummary& document) const;
    [[nodiscard]] const Diagnostics& diagnostics() const;
    /// Throws a Failure with the errors among the diagnostics, if there are any.
    void throwIfUnsound() const;

    /// Whether its schemas and samples were read with that leave.
    [[nodiscard]] bool readsExternalEntities() const;
    [[nodiscard]] const std::filesystem::path& file() const;
    /// The sample that the `document` line names, or else the sample that is the `source`.
    [[nodiscard]] std::optional<std::filesystem::path> document() const;
    /// What its further sources and the earlier projects of a chain take.
    [[nodiscard]] schema::DocumentReader::Needs needs() const;
    /// The file that a string of the project names.
    [[nodiscard]] std::filesystem::path beside(const language::Word& relative) const;
    /// Every file that the schemas were read from.
    [[nodiscard]] std::vector<std::filesystem::path> schemaFiles() const;
    /// The project's own file and all that it names: its schemas, its document and the files of its tests.
    [[nodiscard]] std::vector<std::filesystem::path> inputs() const;
    [[nodiscard]] std::vector<std::string> ruleNames() const;
    [[nodiscard]] std::vector<std::string> queryNames() const;
    /// Whether there is a `build` query of this name.
    [[nodiscard]] bool buildsTree(std::string_view query) const;

private:
    struct Parts;
    std::shared_ptr<const Parts> m_parts;
};

/// What the statement says of its files. Throws a Failure if that makes no sense.
formats::Settings settingsOf(const language::FileStatement& statement, const language::SyntaxTree& syntax);

} // namespace espalier
