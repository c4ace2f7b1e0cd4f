#include "project/explain.h"
#include "arguments.h"
#include "commands.h"
#include "diagram/printers.h"
#include "project/kinds.h"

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
                  .choices = {"tables", "tgds", "keys", "kinds", "plan"}},
                 {.name = "--format",
                  .help = "How to show it (default: text)",
                  .value = &m_format,
                  .choices = {"text", "dot", "svg"}},
                 solverOption(m_solver),
                 m_output.parameter()},
                {"writers.esp tables", "writers.esp tgds -o tgds.txt"}};
    }

    void execute(const Monitor& monitor) const override
    {
        const Project project = m_project.open(monitor);
        m_output.write(filesOf(project), monitor, [&](Sink& sink) { sink.write(explanation(project, monitor)); });
    }

private:
    [[nodiscard]] std::string explanation(const Project& project, const Monitor& monitor) const
    {
        const bool isPicture = m_format == "dot" || m_format == "svg";
        if (m_form == "kinds" || m_form == "plan") {
            const KindsAccount account = explainKinds(project, solverCalled(m_solver), monitor);
            if (!isPicture)
                return m_form == "kinds" ? printKinds(account) : printPlan(account);
            const diagram::Diagram picture = m_form == "kinds" ? drawKinds(account) : drawPlan(account);
            return m_format == "dot" ? toDot(picture) : toSvg(layOut(picture));
        }
        if (isPicture)
            throw Misuse(text("--format %1 is not supported by this version", m_format), text("leave it out for text"));
        if (m_form == "tables")
            return explainTables(project);
        return m_form == "tgds" ? explainTgds(project) : explainKeys(project);
    }

    ProjectArgument m_project;
    std::string m_form;
    std::string m_format;
    std::string m_solver;
    OutputArgument m_output;
};

} // namespace

std::unique_ptr<Command> explainCommand()
{
    return std::make_unique<Explain>();
}

} // namespace espalier::cli
