#include "project/why.h"

#include "arguments.h"
#include "commands.h"

namespace espalier::cli {
namespace {

class Why : public Command {
public:
    Usage usage() override
    {
        return {"why",
                "Show the rule and the source lines behind one node of the solution",
                m_arguments.parameters({{.name = "PATH",
                                         .help = "The node, as in /batch/customer[2]/@id",
                                         .value = &m_path,
                                         .required = true}},
                                       {"--strict", "--database", "--keep-database"}),
                {"writers.esp '/writers/writer[1]/name'"}};
    }

    void execute(const Monitor& monitor) const override
    {
        m_arguments.write(monitor, [&](const Project& project, const RunOptions& options, Sink& sink) {
            sink.write(printProvenance(why(project, m_path, options, monitor)));
        });
    }

private:
    RunArguments m_arguments;
    std::string m_path;
};

} // namespace

std::unique_ptr<Command> whyCommand()
{
    return std::make_unique<Why>();
}

} // namespace espalier::cli
