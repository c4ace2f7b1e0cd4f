#pragma once

#include "base/monitor.h"

#include <filesystem>
#include <memory>

/// The headers of core/project are Espalier's public C++ API. Operations that cannot give a result throw a Failure.
namespace espalier {

namespace detail {
class ProjectState;
}

/// Keeps schemas loaded for as long as their files do not change. Copies share one cache, also between threads.
class SchemaCache {
public:
    SchemaCache() : SchemaCache(false) {}
    /// With ReadingOptions::readExternalEntities for the schemas, and for the samples that they are inferred from.
    explicit SchemaCache(bool readExternalEntities);

private:
    friend class Project;
    class Entries;
    std::shared_ptr<Entries> m_entries;
};

/// A project's text, parsed and checked against its schemas. It never changes, and is cheap to copy.
class Project {
public:
    struct Parameter {
        std::string name; ///< Without the $.
        std::optional<std::string> preset;
    };

    /// Throws only if the file cannot be read. All other problems are in diagnostics().
    static Project open(const std::filesystem::path& file, const Monitor& monitor = {}, const SchemaCache& cache = {});
    /// `file` need not exist: it names the project in messages, and its folder is where relative paths start.
    static Project fromText(std::string text, const std::filesystem::path& file, const SchemaCache& cache = {},
                            const Monitor& monitor = {});

    [[nodiscard]] const Diagnostics& diagnostics() const;
    /// Throws a Failure with the errors among the diagnostics, if there are any.
    void throwIfUnsound() const;

    [[nodiscard]] const std::filesystem::path& file() const;
    /// The sample that the `document` line names, or else the sample that is the `source`.
    [[nodiscard]] std::optional<std::filesystem::path> document() const;
    /// Every file that the schemas were read from.
    [[nodiscard]] std::vector<std::filesystem::path> schemaFiles() const;
    /// The project's own file and all that it names: its schemas, its document and the files of its tests.
    [[nodiscard]] std::vector<std::filesystem::path> inputs() const;
    /// With those of the earlier projects of a chain.
    [[nodiscard]] std::vector<Parameter> parameters() const;
    /// ".xml", ".csv" and so on, as the target's format has it.
    [[nodiscard]] std::string resultExtension() const;
    [[nodiscard]] std::vector<std::string> ruleNames() const;
    [[nodiscard]] std::vector<std::string> queryNames() const;
    /// Whether there is a `build` query of this name.
    [[nodiscard]] bool buildsTree(std::string_view query) const;

private:
    friend class detail::ProjectState;
    explicit Project(std::shared_ptr<detail::ProjectState> state) : m_state(std::move(state)) {}

    std::shared_ptr<detail::ProjectState> m_state;
};

} // namespace espalier
