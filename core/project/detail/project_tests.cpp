#include "project/project_tests.h"

#include "base/temporary_folder.h"
#include "project/detail/markup.h"
#include "project/detail/requests.h"
#include "project/detail/tree_comparison.h"
#include "project/session.h"

#include <chrono>

namespace espalier {
namespace {

void compareWithExpected(const Project& project, const language::TestStatement& test, RunOptions options,
                         TestResult& result, const Monitor& monitor)
{
    constexpr std::size_t mostDifferences = 100;
    const CheckedProject& checked = detail::checked(project);
    options.input = checked.beside(test.input);
    options.sampleSize = 0;
    for (const language::ParamStatement& parameter : test.parameters)
        options.parameters[parameter.name.text] = parameter.value ? parameter.value->text : "";
    const xml::ReadOptions reading =
        detail::schemaOf(project, false).schema().readOptions(options.reading.readExternalEntities);
    const detail::ComparedTree expected(result.expected, reading, monitor);
    // A Session says which values are nulls.
    Solution solution = Session().solve(project, options, monitor);
    stopAt(solution.summary.findings, options.isStrict);
    // A format may have no way to say all that the tree does, such as an empty cell.
    const TemporaryFolder folder;
    const std::filesystem::path name =
        result.expected.extension() == ".gz" ? result.expected.stem() : result.expected.filename();
    StringSink written;
    options.resultName = name;
    writeSolution(project, solution.xml, written, options, {.stop = monitor.stop});
    const detail::ComparedTree actual(folder.write(name, written.content()), reading, monitor);
    compareTrees(expected, actual, detail::constantsLikeNulls(solution), [&](TestResult::Difference difference) {
        if (++result.differenceCount <= mostDifferences)
            result.differences.push_back(std::move(difference));
    });
    if (result.differenceCount > 0)
        result.solution = written.content();
}

TestResult resultOf(const Project& project, const language::TestStatement& test, const RunOptions& options,
                    const Monitor& monitor)
{
    const CheckedProject& checked = detail::checked(project);
    TestResult result{.name = test.name.text,
                      .where = checked.syntax().span(test.name.range),
                      .expected = checked.beside(test.expected)};
    const auto start = std::chrono::steady_clock::now();
    try {
        compareWithExpected(project, test, options, result, monitor);
    } catch (const Failure& failure) {
        result.problems = failure.diagnostics();
    }
    result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return result;
}

/// One line for each.
std::vector<std::string> reasonsOf(const TestResult& result)
{
    std::vector<std::string> lines;
    for (const Diagnostic& problem : result.problems) {
        const std::string message = describe(problem);
        for (const std::string_view line : split(message, '\n'))
            lines.emplace_back(line);
    }
    for (const TestResult::Difference& difference : result.differences)
        lines.push_back(difference.path + ": " + difference.what.str());
    if (result.differenceCount > result.differences.size())
        lines.push_back(text("further differences: %1", result.differenceCount - result.differences.size()).str());
    return lines;
}

} // namespace

std::vector<TestResult> runTests(const Project& project, const RunOptions& options, const Monitor& monitor)
{
    project.throwIfUnsound();
    std::vector<TestResult> results;
    for (const language::TestStatement& test : detail::checked(project).syntax().tests)
        results.push_back(resultOf(project, test, options, monitor));
    return results;
}

TestResult runTest(const Project& project, std::string_view name, const RunOptions& options, const Monitor& monitor)
{
    project.throwIfUnsound();
    for (const language::TestStatement& test : detail::checked(project).syntax().tests) {
        if (test.name.text == name)
            return resultOf(project, test, options, monitor);
    }
    throw Failure(error("unknown-name", {project.file().string()}, text("the project has no test %1", name)));
}

std::string printTestResults(const std::vector<TestResult>& results)
{
    if (results.empty())
        return text("The project has no tests. Add a line such as: %1",
                    R"(test first { input "a.xml" expect "a.out.xml" })")
                   .str() +
               '\n';
    std::string lines;
    for (const TestResult& result : results) {
        lines += (result.passed() ? text("passed: %1", result.name) : text("FAILED: %1", result.name)).str() + '\n';
        for (const std::string& reason : reasonsOf(result))
            lines += "  " + reason + '\n';
    }
    const auto passed = std::ranges::count_if(results, &TestResult::passed);
    return lines + text("%1 passed, %2 failed", passed, std::ssize(results) - passed).str() + '\n';
}

void printJUnit(const std::vector<TestResult>& results, const std::string& suite, Sink& sink)
{
    const auto errors = std::ranges::count_if(results, [](const TestResult& each) { return !each.problems.empty(); });
    const auto failures = std::ssize(results) - errors - std::ranges::count_if(results, &TestResult::passed);
    const detail::Markup::Attributes totals{{"name", suite},
                                            {"tests", std::to_string(results.size())},
                                            {"failures", std::to_string(failures)},
                                            {"errors", std::to_string(errors)}};
    detail::Markup junit(sink, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    junit.open("testsuites", totals).words("\n").open("testsuite", totals).words("\n");
    for (const TestResult& result : results) {
        const auto milliseconds = std::to_string(1000 + static_cast<long>(result.seconds * 1000) % 1000).substr(1);
        junit.open("testcase", {{"name", result.name},
                                {"classname", suite},
                                {"file", result.where.file},
                                {"line", std::to_string(result.where.line)},
                                {"time", std::to_string(static_cast<long>(result.seconds)) + '.' + milliseconds}});
        if (const std::vector<std::string> reasons = reasonsOf(result); !reasons.empty())
            junit.element(result.problems.empty() ? "failure" : "error", joined(reasons, "\n"),
                          {{"message", reasons.front()}});
        junit.close();
    }
    junit.finish();
}

} // namespace espalier
