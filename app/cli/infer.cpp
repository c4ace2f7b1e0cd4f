#include "arguments.h"
#include "commands.h"
#include "project/documents.h"

namespace espalier::cli {
namespace {

class Infer : public Command {
public:
    Usage usage() override
    {
        return {"infer",
                "Write a schema that every sample is valid against",
                {{.name = "DOC", .help = "One or more sample documents", .value = &m_samples, .required = true},
                 {.name = "--format",
                  .help = "The schema language (default: xsd)",
                  .value = &m_format,
                  .choices = {"xsd", "dtd"}},
                 m_output.parameter(),
                 externalEntitiesFlag(m_reading)},
                {"library.xml", "january.xml february.xml.gz --format dtd -o orders.dtd"}};
    }

    void execute(const Monitor& monitor) const override
    {
        const OutputArgument::Paths samples(m_samples.begin(), m_samples.end());
        const SchemaFormat format = m_format == "dtd" ? SchemaFormat::Dtd : SchemaFormat::Xsd;
        m_output.write(samples, monitor, [&](Sink& sink) { sink.write(infer(samples, format, monitor, m_reading)); });
    }

private:
    std::vector<std::string> m_samples;
    std::string m_format;
    OutputArgument m_output;
    ReadingOptions m_reading;
};

} // namespace

std::unique_ptr<Command> inferCommand()
{
    return std::make_unique<Infer>();
}

} // namespace espalier::cli
