#include "arguments.h"
#include "commands.h"
#include "project/kinds.h"

namespace espalier::cli {
namespace {

class Check : public Command {
public:
    Usage usage() override
    {
        return {"check",
                "Find the problems in a project and its schemas, without reading the document",
                {m_project.parameter(), externalEntitiesFlag(m_project.reading)},
                {"writers.esp"}};
    }

    void execute(const Monitor& monitor) const override
    {
        if (const std::optional<Diagnostic> doubt = checkConsistency(wrap(m_project.check(monitor, true)), monitor))
            monitor.report(*doubt);
    }

private:
    ProjectArgument m_project;
};

} // namespace

std::unique_ptr<Command> checkCommand()
{
    return std::make_unique<Check>();
}

} // namespace espalier::cli
