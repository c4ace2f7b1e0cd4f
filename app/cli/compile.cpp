#include "arguments.h"
#include "commands.h"
#include "project/explain.h"
#include "project/xslt.h"

namespace espalier::cli {
namespace {

class Compile : public Command {
public:
    Usage usage() override
    {
        return {"compile",
                "Write a run as a program in XQuery or XSLT, or as the SQL that it executes",
                {m_project.parameter(),
                 {.name = "--to",
                  .help = "The language to write",
                  .value = &m_language,
                  .required = true,
                  .choices = {"xquery", "xslt", "sql"}},
                 {.name = "--dialect",
                  .help = "The database to write for (default: sqlite)",
                  .value = &m_dialect,
                  .choices = {"sqlite", "postgresql"}},
                 solverOption(m_solver),
                 allowOption(m_allowed),
                 m_output.parameter(),
                 externalEntitiesFlag(m_project.reading)},
                {"writers.esp --to xquery -o writers.xq", "writers.esp --to xslt -o writers.xsl",
                 "writers.esp --to sql -o writers.sql"}};
    }

    void execute(const Monitor& monitor) const override
    {
        const Project project = m_project.open(monitor);
        m_output.write(project.inputs(), monitor, [&](Sink& sink) {
            if (m_language == "xquery")
                sink.write(compileToXQuery(project, solverCalled(m_solver), monitor, allowancesFor(m_allowed)));
            else if (m_language == "xslt")
                sink.write(compileToXslt(project, solverCalled(m_solver), allowancesFor(m_allowed)));
            else
                sink.write(m_dialect == "postgresql" ? compileToPostgresql(project) : compileToSql(project));
        });
    }

private:
    ProjectArgument m_project;
    std::string m_language;
    std::string m_dialect;
    std::string m_solver;
    std::vector<std::string> m_allowed;
    OutputArgument m_output;
};

} // namespace

std::unique_ptr<Command> compileCommand()
{
    return std::make_unique<Compile>();
}

} // namespace espalier::cli
