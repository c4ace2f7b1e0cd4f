#include "project/explain.h"
#include "arguments.h"
#include "base/text_tools.h"
#include "commands.h"
#include "diagram/printers.h"
#include "project/kinds.h"
#include "project/tables.h"
#include "sketch/pattern_diagram.h"
#include "sketch/revision.h"
#include "sketch/schema_diagram.h"
#include "sketch/table_diagram.h"

#include <algorithm>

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
              .choices = {"source", "target", "patterns", "tables", "tgds", "keys", "kinds", "plan"}},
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
             {.name = "--tree", .help = "Show the source or the target unfolded, not as a graph", .value = &m_isTree},
             {.name = "--rule", .help = "Show only this rule's patterns", .value = &m_rule, .valueName = "NAME"},
             solverOption(m_solver),
             m_output.parameter(),
             externalEntitiesFlag(m_project.reading)},
            {"writers.esp tables", "writers.esp tables --scheme lilo --side target", "writers.esp tgds -o tgds.txt",
             "writers.esp target --format svg -o target.svg"}};
    }

    void execute(const Monitor& monitor) const override
    {
        if (namesTables() && m_form != "tables")
            throw Misuse(text("--scheme and --side are only for tables"));
        if (m_isTree && !showsSchema())
            throw Misuse(text("--tree is only for source and target"));
        if (!m_rule.empty() && m_form != "patterns")
            throw Misuse(text("--rule is only for patterns"));
        const CheckedProject project = m_project.check(monitor);
        m_output.write(wrap(project).inputs(), monitor, [&](Sink& sink) { sink.write(explanation(project, monitor)); });
    }

private:
    [[nodiscard]] bool namesTables() const { return !m_scheme.empty() || !m_side.empty(); }

    [[nodiscard]] TableDesign designOf(const CheckedProject& project) const
    {
        return {wrap(project), m_side == "target" ? TableSide::Target : TableSide::Source,
                schemeNamed(m_scheme).value_or(Scheme::Inline)};
    }

    [[nodiscard]] bool showsSchema() const { return m_form == "source" || m_form == "target"; }

    [[nodiscard]] std::string explanation(const CheckedProject& project, const Monitor& monitor) const
    {
        if (m_format == "dot")
            return diagram::toDot(picture(project, monitor));
        if (m_format == "svg")
            return diagram::toSvg(diagram::layOut(picture(project, monitor), monitor.stop));
        if (showsSchema())
            return sketch::listingOf(picture(project, monitor));
        if (m_form == "patterns")
            return sketch::listingOfRules(picture(project, monitor));
        if (m_form == "kinds")
            return printKinds(kindsOf(project, monitor));
        if (m_form == "plan")
            return printPlan(kindsOf(project, monitor)) + '\n' + explainProgram(wrap(project));
        if (m_form == "tables")
            return namesTables() ? explainTables(designOf(project)) : explainTables(wrap(project));
        return m_form == "tgds" ? explainTgds(wrap(project)) : explainKeys(wrap(project));
    }

    [[nodiscard]] diagram::Diagram picture(const CheckedProject& project, const Monitor& monitor) const
    {
        if (showsSchema()) {
            const sketch::Side side = m_form == "source" ? sketch::Side::Source : sketch::Side::Target;
            return sketch::diagramOf(sketch::loadedSchema(project, side), {.isTree = m_isTree}).diagram;
        }
        if (m_form == "patterns")
            return sketch::diagramOfRules(project, chosenRules(project)).diagram;
        if (m_form == "kinds")
            return drawKinds(kindsOf(project, monitor));
        if (m_form == "plan")
            return drawPlan(kindsOf(project, monitor));
        if (m_form == "tables")
            return sketch::diagramOfTables(designOf(project).tables());
        throw Misuse(text("there is no picture of %1", m_form), text("leave out --format"));
    }

    [[nodiscard]] KindsAccount kindsOf(const CheckedProject& project, const Monitor& monitor) const
    {
        return explainKinds(wrap(project), solverCalled(m_solver), monitor);
    }

    [[nodiscard]] std::vector<std::string> chosenRules(const CheckedProject& project) const
    {
        const std::vector<std::string> rules = project.ruleNames();
        if (!m_rule.empty() && std::ranges::count(rules, m_rule) == 0)
            throw Failure(error("unknown-rule", {project.file().string()}, text("there is no rule %1", m_rule),
                                rules.empty() ? Text() : text("choose from %1", listed(rules))));
        return m_rule.empty() ? rules : std::vector{m_rule};
    }

    ProjectArgument m_project;
    std::string m_form;
    std::string m_format;
    std::string m_scheme;
    std::string m_side;
    std::string m_solver;
    bool m_isTree = false;
    std::string m_rule;
    OutputArgument m_output;
};

} // namespace

std::unique_ptr<Command> explainCommand()
{
    return std::make_unique<Explain>();
}

} // namespace espalier::cli
