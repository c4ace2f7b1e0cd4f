#include "arguments.h"
#include "base/input_file.h"
#include "base/text_tools.h"

#include <algorithm>

namespace espalier::cli {

Parameter ProjectArgument::parameter()
{
    return {.name = "PROJECT", .help = "The project file (*.esp)", .value = &m_path, .required = true};
}

CheckedProject ProjectArgument::check(const Monitor& monitor, bool listsMisfits) const
{
    schema::SchemaStore schemas(reading.readExternalEntities);
    CheckedProject project = checkProject(readText(m_path, limits::projectSize), m_path, schemas, monitor);
    for (const Diagnostic& diagnostic : project.diagnostics()) {
        // A run that meets such a node says so itself.
        if (diagnostic.severity != Severity::Error && (listsMisfits || diagnostic.code != "no-place"))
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
    return {"--external-entities", "Read the local files that entities and XIncludes name",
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

Parameter allowOption(std::vector<std::string>& kinds)
{
    return {.name = "--allow",
            .help = "Go on at findings of this kind, which are meant",
            .value = &kinds,
            .valueName = "KIND",
            .choices = {Finding::kindNames.begin(), Finding::kindNames.end()}};
}

std::vector<Allowance> allowancesFor(const std::vector<std::string>& kinds)
{
    std::vector<Allowance> allowed(kinds.size());
    std::ranges::transform(kinds, allowed.begin(),
                           [](const std::string& kind) { return Allowance{*findingKindCalled(kind)}; });
    return allowed;
}

std::map<std::string, std::string> settingsIn(std::string_view option, const std::vector<std::string>& settings)
{
    std::map<std::string, std::string> values;
    for (const std::string& setting : settings) {
        const std::size_t sign = setting.find('=');
        if (sign == std::string::npos)
            throw Misuse(text("%1 %2 has no value", option, setting), text("write %1 %2=VALUE", option, setting));
        const std::size_t start = setting.starts_with('$') ? 1 : 0;
        if (const std::string name = setting.substr(start, sign - start);
            !values.emplace(name, setting.substr(sign + 1)).second)
            throw Misuse(text("%1 gives %2 twice", option, name), text("remove one of the two"));
    }
    return values;
}

Parameter RowArguments::formatOption()
{
    return {.name = "--format",
            .help = "How to write rows (default: xlsx for such a name after -o, else csv)",
            .value = &m_format,
            .choices = {"csv", "json", "xlsx"}};
}

Parameter RowArguments::exactFlag()
{
    return {"--exact", "Put no ' before CSV cells that a spreadsheet would run", &m_isExact};
}

RowFormat RowArguments::format(const OutputArgument& output) const
{
    if (m_format == "xlsx" || (m_format.empty() && asciiLowered(output.path()).ends_with(".xlsx")))
        return RowFormat::Workbook;
    if (m_format == "json")
        return RowFormat::Json;
    return m_isExact ? RowFormat::ExactCsv : RowFormat::Csv;
}

std::vector<Parameter> RunArguments::parameters(const std::vector<Parameter>& between,
                                                const std::vector<std::string_view>& without)
{
    std::vector<Parameter> all = {
        project.parameter(),
        {"--input", "Read this document instead of the project's; - is standard input", &inputs, "DOC"},
        {"--source", "Read this document for a further source", &m_sources, "NAME=FILE"},
        output.parameter(),
        lenientFlag(project.reading),
        externalEntitiesFlag(project.reading),
        {"--param", "Give a param of the project its value", &m_parameters, "NAME=VALUE"},
        allowOption(m_allowed),
        {"--strict", "Stop at a finding that would only warn", &m_isStrict},
        solverOption(m_solver),
        {"--database", "Work on this PostgreSQL server, in a new schema", &m_database, "URL"},
        {"--keep-database", "Leave that schema on the server", &m_keepsDatabase},
    };
    std::erase_if(all, [&](const Parameter& each) { return std::ranges::count(without, each.name) > 0; });
    all.insert(all.begin() + 1, between.begin(), between.end());
    return all;
}

RunOptions RunArguments::options() const
{
    if (m_keepsDatabase && m_database.empty())
        throw Misuse(text("--keep-database needs a server"), text("name one with --database"));
    const std::map<std::string, std::string> sources = settingsIn("--source", m_sources);
    return {.reading = project.reading,
            .solver = solverCalled(m_solver),
            .database = m_database,
            .keepDatabase = m_keepsDatabase,
            .allowed = allowancesFor(m_allowed),
            .isStrict = m_isStrict,
            .parameters = settingsIn("--param", m_parameters),
            .sources = {sources.begin(), sources.end()}};
}

void RunArguments::write(const Monitor& monitor,
                         const std::function<void(const Project&, const RunOptions&, Sink&)>& produce) const
{
    if (inputs.size() > 1)
        throw Misuse(text("this command reads one document"), text("give --input once"));
    RunOptions chosen = options();
    const Project opened = project.open(monitor);
    OutputArgument::Paths read = opened.inputs();
    if (!inputs.empty())
        chosen.input = read.emplace_back(inputs.front());
    for (const auto& [name, file] : chosen.sources)
        read.push_back(file);
    output.write(read, monitor, [&](Sink& sink) { produce(opened, chosen, sink); });
}

void RunArguments::refuseAsSecondOutput(const std::string& file, const Project& opened) const
{
    OutputArgument::Paths read = opened.inputs();
    read.insert(read.end(), inputs.begin(), inputs.end());
    refuseToOverwrite(file, read);
    std::error_code ignored;
    const auto whole = [&](const std::string& path) {
        return std::filesystem::weakly_canonical(std::filesystem::absolute(path, ignored), ignored);
    };
    if (whole(file) == whole(output.path()) ||
        std::filesystem::equivalent(file, output.path() == "-" ? "/dev/stdout" : output.path(), ignored))
        throw Misuse(text("two results would both be written to %1", file), text("give each a file of its own"));
}

} // namespace espalier::cli
