#pragma once

#include "authoring/model/change.h"
#include "ir/bind/checked_project.h"

#include <map>

/// The documents that a project is tried on, and the tests that hold their results.
namespace espalier::authoring {

struct SampleFile {
    std::filesystem::path file;
    std::string test; ///< The name of the test whose input it is, if any.

    bool operator==(const SampleFile&) const = default;
};

/// The inputs of the tests, and the other files of `document` and of an inferred `source`. They are sorted by name, so
/// that chooseSample() moves none.
std::vector<SampleFile> sampleFilesOf(const CheckedProject& project);

/// Makes it the project's document. The others stay samples.
Change chooseSample(const CheckedProject& project, const std::filesystem::path& file);
Change addSamples(const CheckedProject& project, const std::vector<std::filesystem::path>& files);
/// Takes it out of the `document` line, or removes its test if it has one.
Change removeSample(const CheckedProject& project, const SampleFile& sample);

struct NewTest {
    std::string name;
    std::filesystem::path input;
    std::filesystem::path expected;
};

/// For each input, a name that no test has, and a file beside the project that does not exist.
std::vector<NewTest> proposeTests(const CheckedProject& project, const std::vector<std::filesystem::path>& inputs);
Change addTests(const CheckedProject& project, const std::vector<NewTest>& tests,
                const std::map<std::string, std::string>& parameters);

} // namespace espalier::authoring
