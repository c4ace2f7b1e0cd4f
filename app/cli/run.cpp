#include "arguments.h"
#include "commands.h"

namespace espalier::cli {
namespace {

class Run : public Command {
public:
    Usage usage() override
    {
        return {"run",
                "Write the solution: the target document that the rules make from the source",
                m_arguments.parameters(),
                {"writers.esp", "writers.esp --input library.xml.gz -o writers.xml",
                 "writers.esp --input - --lenient < library.xml"}};
    }

    void execute(const Monitor& monitor) const override
    {
        m_arguments.write(monitor, [&](const Project& project, const RunOptions& options, Sink& sink) {
            run(project, sink, options, monitor);
        });
    }

private:
    RunArguments m_arguments;
};

} // namespace

std::unique_ptr<Command> runCommand()
{
    return std::make_unique<Run>();
}

} // namespace espalier::cli
