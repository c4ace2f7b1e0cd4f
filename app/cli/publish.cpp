#include "arguments.h"
#include "commands.h"
#include "project/documents.h"

namespace espalier::cli {
namespace {

class Publish : public Command {
public:
    Usage usage() override
    {
        return {
            "publish",
            "Write the document that a SQLite file from shred holds",
            {{.name = "DB", .help = "The SQLite file", .value = &m_database, .required = true}, m_output.parameter()},
            {"library.db", "library.db -o library.xml"}};
    }

    void execute(const Monitor& monitor) const override
    {
        m_output.write({m_database}, monitor, [&](Sink& sink) { publish(m_database, sink, monitor); });
    }

private:
    std::string m_database;
    OutputArgument m_output;
};

} // namespace

std::unique_ptr<Command> publishCommand()
{
    return std::make_unique<Publish>();
}

} // namespace espalier::cli
