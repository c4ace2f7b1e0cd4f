#pragma once

#include "authoring/forms/form.h"
#include "gui/project/open_project.h"

#include <QTemporaryDir>

namespace espalier::gui {

/// Runs the probes of a form on the sample, on a thread of its own.
class SampleRunner {
public:
    struct Table {
        using Row = std::vector<std::optional<std::string>>; ///< A cell is absent where the value is missing.

        std::vector<Row> rows;
        bool isPartial = false; ///< Whether the sample is too large to be read in full.
        Diagnostics findings;

        /// Those of the first column, each once.
        [[nodiscard]] std::vector<std::string> distinctValues() const;
    };

    explicit SampleRunner(OpenProject& project);

    /// The target that a probe must name.
    [[nodiscard]] const std::filesystem::path& schema() const { return m_schema; }
    Job run(const authoring::Probe& probe, std::function<void(const Result<Table>&)> done);

private:
    OpenProject& m_project;
    QTemporaryDir m_folder;
    std::filesystem::path m_schema;
    std::shared_ptr<Session> m_session = std::make_shared<Session>();
    Worker m_worker;
};

} // namespace espalier::gui
