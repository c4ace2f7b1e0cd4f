#include "arguments.h"

#include <algorithm>

namespace espalier::cli {

Parameter ProjectArgument::parameter()
{
    return {.name = "PROJECT", .help = "The project file (*.esp)", .value = &m_path, .required = true};
}

Project ProjectArgument::open(const Monitor& monitor) const
{
    Project project = Project::open(m_path, monitor);
    for (const Diagnostic& diagnostic : project.diagnostics()) {
        if (diagnostic.severity != Severity::Error)
            monitor.report(diagnostic);
    }
    project.throwIfUnsound();
    return project;
}

Parameter OutputArgument::parameter()
{
    return {"-o,--output", "Write to this file, and only a complete result", &m_path, "FILE"};
}

void OutputArgument::write(const Paths& inputs, const Monitor& monitor, const std::function<void(Sink&)>& produce) const
{
    refuseToOverwrite(m_path, inputs);
    Output output(m_path);
    produce(output);
    monitor.progress(Stage::Writing, 1);
    output.commit();
}

Parameter lenientFlag(ReadingOptions& options)
{
    return {"--lenient", "Warn of what does not fit the schema, and skip it", &options.lenient};
}

Parameter externalEntitiesFlag(ReadingOptions& options)
{
    return {"--external-entities", "Read the local files that the document's entities name",
            &options.readExternalEntities};
}

Parameter solverOption(std::string& name)
{
    return {.name = "--solver",
            .help = "How to find the solution (default: auto)",
            .value = &name,
            .choices = {"auto", "chase", "brute-force", "branching", "kernel", "source-kinds"}};
}

Solver solverCalled(std::string name)
{
    // The choices stand in the order of the enumeration.
    const std::vector<std::string> names = solverOption(name).choices;
    return name.empty() ? Solver::Auto : static_cast<Solver>(std::ranges::find(names, name) - names.begin());
}

OutputArgument::Paths filesOf(const Project& project)
{
    OutputArgument::Paths files = project.schemaFiles();
    files.push_back(project.file());
    if (const auto sample = project.document())
        files.push_back(*sample);
    return files;
}

std::vector<Parameter> RunArguments::parameters(const std::vector<Parameter>& between)
{
    std::vector<Parameter> all = {
        m_project.parameter(),
        {"--input", "Read this document instead of the project's; - is standard input", &m_input, "DOC"},
        m_output.parameter(),
        lenientFlag(m_reading),
        externalEntitiesFlag(m_reading),
        solverOption(m_solver),
        {"--database", "A PostgreSQL server to work on (not supported by this version)", &m_database, "URL"},
    };
    all.insert(all.begin() + 1, between.begin(), between.end());
    return all;
}

void RunArguments::write(const Monitor& monitor,
                         const std::function<void(const Project&, const RunOptions&, Sink&)>& produce) const
{
    if (!m_database.empty())
        throw Misuse(text("--database is not supported by this version"), text("leave it out to work in SQLite"));
    const Project project = m_project.open(monitor);
    RunOptions options{.reading = m_reading, .solver = solverCalled(m_solver)};
    OutputArgument::Paths inputs = filesOf(project);
    if (!m_input.empty()) {
        options.input = m_input;
        inputs.emplace_back(m_input);
    }
    m_output.write(inputs, monitor, [&](Sink& sink) { produce(project, options, sink); });
}

} // namespace espalier::cli
