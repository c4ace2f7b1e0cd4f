#include "gui/forms/sample_runner.h"

#include "authoring/forms/probe.h"
#include "gui/desktop/settings.h"
#include "widgets/style/strings.h"

#include <fstream>
#include <unordered_set>

namespace espalier::gui {
namespace {

SampleRunner::Table tableOf(const Solution& solution, std::size_t columns)
{
    SampleRunner::Table table{.isPartial = solution.summary.isSample};
    for (const SolutionNode& node : std::span(solution.nodes).subspan(1)) {
        if (node.parent == 0)
            table.rows.emplace_back(columns);
        else
            table.rows.back().at(std::stoul(node.name.substr(1))) = node.value;
    }
    for (const Finding& finding : solution.summary.findings) {
        if (finding.stops())
            table.findings.push_back(finding.diagnostic);
    }
    return table;
}

} // namespace

std::vector<std::string> SampleRunner::Table::distinctValues() const
{
    constexpr std::size_t most = 500;
    std::vector<std::string> values;
    std::unordered_set<std::string_view> seen;
    for (const Row& row : rows) {
        if (row.front() && values.size() < most && seen.insert(*row.front()).second)
            values.push_back(*row.front());
    }
    return values;
}

SampleRunner::SampleRunner(OpenProject& project)
    : m_project(project), m_schema(widgets::toPath(m_folder.filePath("results.dtd")))
{
    // If this fails, each probe says that it cannot read the file.
    std::ofstream(m_schema) << authoring::probeSchema();
}

Job SampleRunner::run(const authoring::Probe& probe, std::function<void(const Result<Table>&)> done)
{
    constexpr std::size_t sampledSiblings = 2000;
    RunOptions options{.reading = {.lenient = true, .readExternalEntities = m_project.readsExternalEntities()},
                       .sampleSize = sampledSiblings};
    for (const language::ParamStatement& parameter : m_project.lastCheck()->syntax().parameters) {
        if (auto entered = settings::parameter(m_project.path(), widgets::toQt(parameter.name.text)))
            options.parameters[parameter.name.text] = std::move(*entered);
    }
    return m_worker.run(
        [probe, options, session = m_session, schemas = m_project.schemas(),
         file = widgets::toPath(m_project.path())](const Monitor& monitor) {
            const Project project = wrap(checkProject(probe.text, file, *schemas, monitor));
            RunOptions complete = options;
            for (const Project::Parameter& parameter : project.parameters())
                complete.parameters.try_emplace(parameter.name, parameter.preset.value_or('$' + parameter.name));
            return tableOf(session->solve(project, complete, monitor), probe.columns.size());
        },
        std::move(done));
}

} // namespace espalier::gui
