#include "arguments.h"
#include "commands.h"
#include "learn/learned_project.h"
#include "project/project_tests.h"

namespace espalier::cli {
namespace {

class Learn : public Command {
public:
    Usage usage() override
    {
        return {
            "learn",
            "Write a project from examples of its result, or from the two schemas alone",
            {{"--source", "The source's schema, or a sample of it", &m_source, "SCHEMA", true},
             {"--target", "The target's schema, or a sample of it", &m_target, "SCHEMA", true},
             {"--example", "An input and the result that it should give; may be repeated", &m_examples, "INPUT OUTPUT"},
             {"--source-root", "The source's root element, where the schema leaves it open", &m_sourceRoot, "NAME"},
             {"--target-root", "The target's root element, where the schema leaves it open", &m_targetRoot, "NAME"},
             m_output.parameter(),
             externalEntitiesFlag(m_reading)},
            {"--source library.dtd --target writers.xsd --example library.xml writers.xml -o writers.esp",
             "--source orders-1.xsd --target orders-2.xsd"}};
    }

    void execute(const Monitor& monitor) const override
    {
        if (m_examples.size() % 2 != 0)
            throw Misuse(text("--example takes two files"),
                         text("name an input, and then the result that it should give"));
        learn::Assignment assignment{m_output.path() == "-" ? "learned.esp" : m_output.path(), m_source, m_target,
                                     m_sourceRoot, m_targetRoot};
        for (std::size_t i = 0; i < m_examples.size(); i += 2)
            assignment.examples.push_back({m_examples[i], m_examples[i + 1]});
        const auto passes = [&](const CheckedProject& project) {
            return std::ranges::all_of(runTests(wrap(project), {.reading = m_reading}, {.stop = monitor.stop}),
                                       &TestResult::passed);
        };
        schema::SchemaStore schemas(m_reading.readExternalEntities);
        const CheckedProject project = learn::learnProject(assignment, schemas, passes, monitor);
        OutputArgument::Paths inputs = project.schemaFiles();
        inputs.insert(inputs.end(), m_examples.begin(), m_examples.end());
        m_output.write(inputs, monitor, [&](Sink& sink) { sink.write(project.syntax().text); });
    }

private:
    std::string m_source;
    std::string m_target;
    std::vector<std::string> m_examples;
    std::string m_sourceRoot;
    std::string m_targetRoot;
    OutputArgument m_output;
    ReadingOptions m_reading;
};

} // namespace

std::unique_ptr<Command> learnCommand()
{
    return std::make_unique<Learn>();
}

} // namespace espalier::cli
