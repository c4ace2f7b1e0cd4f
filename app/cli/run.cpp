#include "arguments.h"
#include "base/read_log.h"
#include "base/text_tools.h"
#include "commands.h"
#include "formats/format.h"
#include "project/batch.h"
#include "project/report.h"

#include <map>

namespace espalier::cli {
namespace {

/// Each input's solution goes into the folder under the input's name.
std::vector<BatchItem> itemsFor(const std::vector<std::string>& inputs, const std::filesystem::path& folder,
                                const Project& project)
{
    std::vector<BatchItem> items;
    std::map<std::filesystem::path, std::string> inputByName;
    for (const std::string& input : inputs) {
        const std::filesystem::path path = input;
        if (input == "-")
            throw Misuse(text("standard input has no name for its solution"), text("give it alone, with -o FILE"));
        std::filesystem::path name = path.extension() == ".gz" ? path.stem() : path.filename();
        // An XML document may have any extension, and keeps it.
        if (project.resultExtension() != ".xml" ||
            formats::kindOf(name).value_or(formats::Kind::Xml) != formats::Kind::Xml)
            name.replace_extension(project.resultExtension());
        if (const auto [other, isNew] = inputByName.emplace(name, input); !isNew) {
            throw Misuse(
                text("the solutions of %1 and %2 would both be called %3", other->second, input, name.string()),
                text("rename one, or run them apart"));
        }
        items.push_back({path, folder / name});
    }
    // No solution may replace an input whose turn has not yet come.
    std::ranges::for_each(project.inputs(), ReadLog::add);
    std::ranges::for_each(inputs, ReadLog::add);
    for (const BatchItem& item : items)
        refuseToOverwrite(item.output, {});
    return items;
}

ReportFormat reportFormatOf(const std::filesystem::path& file)
{
    const std::string extension = asciiLowered(file.extension().string());
    if (extension != ".json" && extension != ".html" && extension != ".htm")
        throw Misuse(text("the name %1 does not say which kind of report to write", file.string()),
                     text("end it in .html or .json"));
    return extension == ".json" ? ReportFormat::Json : ReportFormat::Html;
}

/// For report.html, that of january.xml is report-january.xml.html.
void addReports(std::vector<BatchItem>& items, const std::filesystem::path& model)
{
    for (BatchItem& item : items) {
        item.report = model.parent_path() /
                      (model.stem().string() + '-' + item.output.filename().string() + model.extension().string());
        item.reportFormat = reportFormatOf(model);
    }
}

class Run : public Command {
public:
    Usage usage() override
    {
        std::vector<Parameter> parameters = m_arguments.parameters();
        for (Parameter& parameter : parameters) {
            if (parameter.name == "--input")
                parameter.help += ". Several need a folder after -o";
        }
        parameters.push_back(m_rows.exactFlag());
        parameters.push_back({"--report", "Also write what each rule did and what nothing read, as *.html or *.json",
                              &m_report, "FILE"});
        return {"run",
                "Write the solution: the target document that the rules make from the source",
                parameters,
                {"writers.esp", "writers.esp --input library.xml.gz -o writers.xml",
                 "writers.esp --input - --lenient < library.xml", "writers.esp --input libraries/*.xml -o writers/",
                 "writers.esp -o writers.xml --report report.html"}};
    }

    void execute(const Monitor& monitor) const override
    {
        const std::string& output = m_arguments.output.path();
        std::error_code ignored;
        const bool isFolder =
            output.ends_with('/') || (output != "-" && std::filesystem::is_directory(output, ignored));
        if (m_arguments.inputs.size() > 1 || (isFolder && !m_arguments.inputs.empty())) {
            runInto(output, monitor);
            return;
        }
        if (!m_report.empty()) {
            runAndReport(monitor);
            return;
        }
        m_arguments.write(monitor, [&](const Project& project, const RunOptions& options, Sink& sink) {
            run(project, sink, forResult(options), monitor);
        });
    }

private:
    [[nodiscard]] RunOptions forResult(RunOptions options) const
    {
        options.resultName = m_arguments.output.path();
        options.isExact = m_rows.isExact();
        return options;
    }

    void runAndReport(const Monitor& monitor) const
    {
        const ReportFormat format = reportFormatOf(m_report);
        std::optional<Output> file;
        m_arguments.write(monitor, [&](const Project& project, const RunOptions& options, Sink& sink) {
            m_arguments.refuseAsSecondOutput(m_report, project);
            file.emplace(m_report);
            const RunReport report = runWithReport(project, sink, forResult(options), monitor);
            printReport(report, *file, format);
            if (report.failure) {
                file->commit();
                throw Failure(*report.failure);
            }
        });
        // It says that the result was written, so it comes after that.
        file->commit();
    }

    void runInto(const std::filesystem::path& folder, const Monitor& monitor) const
    {
        if (folder == "-")
            throw Misuse(text("several inputs need a folder for their solutions"), text("name one with -o"));
        const Project project = m_arguments.project.open(monitor);
        for (const auto& [name, file] : m_arguments.options().sources)
            ReadLog::add(file);
        std::vector<BatchItem> items = itemsFor(m_arguments.inputs, folder, project);
        if (!m_report.empty())
            addReports(items, m_report);
        std::error_code problem;
        std::filesystem::create_directories(folder, problem);
        if (problem) {
            throw Failure(error("cannot-write", {folder.string()},
                                text("this folder cannot be made: %1", problem.message()),
                                text("name another with -o")));
        }
        const std::vector<std::optional<Failure>> failures =
            runBatch(project, items, forResult(m_arguments.options()), monitor);
        Diagnostics all;
        std::optional<Outcome> first;
        for (std::size_t i = 0; i < items.size(); ++i) {
            if (!failures[i])
                continue;
            all.insert(all.end(), failures[i]->diagnostics().begin(), failures[i]->diagnostics().end());
            all.push_back(
                note("not-written", {items[i].input.string()}, text("%1 was not written", items[i].output.string())));
            first = first.value_or(failures[i]->outcome());
        }
        if (first)
            throw Failure(std::move(all), *first);
    }

    RunArguments m_arguments;
    RowArguments m_rows;
    std::string m_report;
};

} // namespace

std::unique_ptr<Command> runCommand()
{
    return std::make_unique<Run>();
}

} // namespace espalier::cli
