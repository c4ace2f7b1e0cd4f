#pragma once

#include "project/run.h"

namespace espalier {

/// What became of one `test` statement.
struct TestResult {
    struct Difference {
        std::string path;
        Text what; ///< With the expected value and the actual one.
        /// In each document, the element that differs or whose child is absent. They count from 0 in document order.
        std::size_t expectedElement = 0;
        std::size_t actualElement = 0;
    };

    std::string name;
    Span where;
    double seconds = 0;
    /// Why there was nothing to compare: the run failed or stopped, or the expected file cannot be read.
    Diagnostics problems;
    std::vector<Difference> differences; ///< The first hundred.
    std::size_t differenceCount = 0;
    std::filesystem::path expected;
    std::string solution; ///< Kept only if it differs.

    [[nodiscard]] bool passed() const { return problems.empty() && differenceCount == 0; }
};

/// Runs each test, and compares its solution with the expected one as a tree. Prefixes, indentation and the numbers of
/// nulls do not count. A test's own input and parameters replace those of the options.
std::vector<TestResult> runTests(const Project& project, const RunOptions& options = {}, const Monitor& monitor = {});
/// Throws a Failure if the project has no test of this name.
TestResult runTest(const Project& project, std::string_view name, const RunOptions& options = {},
                   const Monitor& monitor = {});

/// A line for each test, with the reasons under one that failed, and then the totals.
std::string printTestResults(const std::vector<TestResult>& results);
/// The same as JUnit XML.
void printJUnit(const std::vector<TestResult>& results, const std::string& suite, Sink& sink);

} // namespace espalier
