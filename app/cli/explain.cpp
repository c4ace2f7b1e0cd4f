#include "project/explain.h"
#include "arguments.h"
#include "commands.h"
#include "diagram/printers.h"
#include "project/kinds.h"
#include "sketch/table_diagram.h"

namespace espalier::cli {
namespace {

class Explain : public Command {
public:
    Usage usage() override
    {
        return {
            "explain",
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
             {.name = "--scheme",
              .help = "Show all tables of this storage scheme",
              .value = &m_scheme,
              .choices = {"inline", "edge", "lilo"}},
             {.name = "--side",
              .help = "Show all tables of this schema (default: source)",
              .value = &m_side,
              .choices = {"source", "target"}},
             solverOption(m_solver),
             m_output.parameter()},
            {"writers.esp tables", "writers.esp tables --scheme lilo --side target", "writers.esp tgds -o tgds.txt"}};
    }

    void execute(const Monitor& monitor) const override
    {
        if (namesTables() && m_form != "tables")
            throw Misuse(text("--scheme and --side are only for tables"));
        const Project project = m_project.open(monitor);
        m_output.write(filesOf(project), monitor, [&](Sink& sink) { sink.write(explanation(project, monitor)); });
    }

private:
    [[nodiscard]] bool namesTables() const { return !m_scheme.empty() || !m_side.empty(); }

    [[nodiscard]] TableDesign designOf(const Project& project) const
    {
        return {project, m_side == "target" ? TableSide::Target : TableSide::Source,
                schemeNamed(m_scheme).value_or(Scheme::Inline)};
    }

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
        if (isPicture && m_form == "tables") {
            const diagram::Diagram picture = sketch::diagramOfTables(designOf(project).tables());
            return m_format == "dot" ? toDot(picture) : toSvg(layOut(picture));
        }
        if (isPicture)
            throw Misuse(text("--format %1 is not supported by this version", m_format), text("leave it out for text"));
        if (m_form == "tables")
            return namesTables() ? explainTables(designOf(project)) : explainTables(project);
        return m_form == "tgds" ? explainTgds(project) : explainKeys(project);
    }

    ProjectArgument m_project;
    std::string m_form;
    std::string m_format;
    std::string m_scheme;
    std::string m_side;
    std::string m_solver;
    OutputArgument m_output;
};

} // namespace

std::unique_ptr<Command> explainCommand()
{
    return std::make_unique<Explain>();
}

} // namespace espalier::cli
