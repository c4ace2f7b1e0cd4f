#pragma once

#include "ir/bind/checked_project.h"

namespace espalier::learn {

struct Example {
    std::filesystem::path input;
    std::filesystem::path result;
};

struct Assignment {
    std::filesystem::path projectFile; ///< It need not exist. The project's paths start in its folder.
    std::filesystem::path source;
    std::filesystem::path target;
    std::string sourceRoot; ///< Empty where the schema or the examples settle it.
    std::string targetRoot;
    std::vector<Example> examples;
};

/// The `test` statement of each example, after a blank line. Empty if there are none.
std::string testsFor(const std::filesystem::path& projectFile, const std::vector<Example>& examples);

/// Says whether a project passes its tests, which takes an engine.
using Examiner = std::function<bool(const CheckedProject&)>;

/// A whole project, from the examples or else from the schemas alone. The monitor gets a warning for each value that
/// is not explained, and a note for each open choice. Throws a Failure if a schema or an example cannot be read.
CheckedProject learnProject(const Assignment& assignment, schema::SchemaStore& schemas, const Examiner& passes,
                            const Monitor& monitor = {});

} // namespace espalier::learn
