#include "arguments.h"
#include "commands.h"
#include "project/project_tests.h"

#include <algorithm>

namespace espalier::cli {
namespace {

class Test : public Command {
public:
    Usage usage() override
    {
        return {"test",
                "Run the project's tests, and show where a solution differs from the expected one",
                m_arguments.parameters({{"--junit", "Also write the results as JUnit XML", &m_junit, "FILE"}},
                                       {"--input", "--database", "--keep-database"}),
                {"writers.esp", "writers.esp --junit results.xml"}};
    }

    void execute(const Monitor& monitor) const override
    {
        Diagnostics failed;
        m_arguments.write(monitor, [&](const Project& project, const RunOptions& options, Sink& sink) {
            std::optional<Output> junit;
            if (!m_junit.empty()) {
                m_arguments.refuseAsSecondOutput(m_junit, project);
                junit.emplace(m_junit);
            }
            const std::vector<TestResult> results = runTests(project, options, monitor);
            sink.write(printTestResults(results));
            if (junit) {
                printJUnit(results, project.file().stem().string(), *junit);
                junit->commit();
            }
            for (const TestResult& result : results) {
                if (!result.passed())
                    failed.push_back(error("test-failed", result.where, text("test %1 failed", result.name)));
            }
        });
        if (!failed.empty())
            throw Failure(std::move(failed), Outcome::Stopped);
    }

private:
    RunArguments m_arguments;
    std::string m_junit;
};

} // namespace

std::unique_ptr<Command> testCommand()
{
    return std::make_unique<Test>();
}

} // namespace espalier::cli
