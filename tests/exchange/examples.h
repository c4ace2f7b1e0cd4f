#pragma once

#include "project/setting.h"

#include <string>
#include <vector>

namespace espalier::test {

/// A project on one of the Setting's documents, and what it must give: its solution, or the answers to its query q.
struct Example {
    std::string name;
    std::string target;
    std::string statements;
    std::string expected;
    std::string_view document = Setting::shop;

    [[nodiscard]] bool isQuery() const { return statements.find("query q") != std::string::npos; }
};

/// Statements for a target of r and value.
std::string projectWithEveryForm();

/// Every database must give these results.
std::vector<Example> workedExamples();
/// The same for loops, paths, totals, templates and copies.
std::vector<Example> jobExamples();
/// The same for QName values.
std::vector<Example> nameExamples();
/// Those, and the same for what a schema leaves open: types, nil, and where nodes stand.
std::vector<Example> schemaExamples();

} // namespace espalier::test
