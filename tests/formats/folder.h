#pragma once

#include "project/setting.h"

namespace espalier::test {

/// A folder in which files of any format are mapped.
class Folder : public Scratch {
public:
    /// The solution of these statements as compact XML, or else "exit N: " and the messages.
    [[nodiscard]] std::string solve(const std::string& statements, RunOptions options = {}) const;
    /// The tree of that file, through a copy. `settings` follow its name.
    [[nodiscard]] std::string treeOf(const std::string& file, const std::string& settings = {}) const;
    /// Writes the solution to the file, and returns its content or the failure.
    [[nodiscard]] std::string produce(const std::string& statements, const std::string& file) const;
    /// What the command prints there.
    [[nodiscard]] std::string shell(const std::string& command) const;

private:
    [[nodiscard]] Project open(const std::string& statements) const;
};

/// The statements of a project that copies a document between two schemas.
std::string copying(const std::string& source, const std::string& target, const std::string& document = {});

} // namespace espalier::test
