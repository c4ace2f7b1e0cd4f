#pragma once

#include "learn/learned_project.h"
#include "support/scratch.h"

namespace espalier::test {

/// A folder with two schemas, in which mappings are run and learned.
class Classroom {
public:
    /// Each is the text of a DTD, in which an element that is not declared holds text, or of an XSD.
    Classroom(const std::string& source, const std::string& target);

    [[nodiscard]] const Scratch& files() const { return m_files; }
    /// A project for the two schemas, with these statements.
    [[nodiscard]] CheckedProject project(const std::string& statements);
    [[nodiscard]] CheckedProject checked(const std::string& text);
    /// The solution, without its declaration and the space between tags.
    [[nodiscard]] std::string resultOf(const CheckedProject& mapping, const std::string& document) const;

    void addExample(const std::string& input, const std::string& result);
    [[nodiscard]] std::string tests() const;
    CheckedProject learn(const std::stop_token& stop = {});
    /// What learn() has reported, a line for each.
    [[nodiscard]] const std::string& remarks() const { return m_remarks; }

private:
    Scratch m_files;
    schema::SchemaStore m_schemas;
    learn::Assignment m_assignment;
    std::string m_remarks;
};

} // namespace espalier::test
