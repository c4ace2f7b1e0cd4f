#include "project/explain.h"
#include "arguments.h"
#include "commands.h"

namespace espalier::cli {
namespace {

class Explain : public Command {
public:
    Usage usage() override
    {
        return {"explain",
                "Show a form that the project takes on its way to a solution",
                {m_project.parameter(),
                 {.name = "FORM",
                  .help = "What to show",
                  .value = &m_form,
                  .required = true,
                  .choices = {"tables", "tgds", "keys"},
                  .unsupported = {"kinds", "plan"}},
                 {.name = "--format",
                  .help = "How to show it (default: text)",
                  .value = &m_format,
                  .choices = {"text"},
                  .unsupported = {"dot", "svg"}},
                 m_output.parameter()},
                {"writers.esp tables", "writers.esp tgds -o tgds.txt"}};
    }

    void execute(const Monitor& monitor) const override
    {
        const Project project = m_project.open(monitor);
        m_output.write(filesOf(project), monitor, [&](Sink& sink) { sink.write(explanation(project)); });
    }

private:
    [[nodiscard]] std::string explanation(const Project& project) const
    {
        if (m_form == "tables")
            return explainTables(project);
        return m_form == "tgds" ? explainTgds(project) : explainKeys(project);
    }

    ProjectArgument m_project;
    std::string m_form;
    std::string m_format;
    OutputArgument m_output;
};

} // namespace

std::unique_ptr<Command> explainCommand()
{
    return std::make_unique<Explain>();
}

} // namespace espalier::cli
