#pragma once

#include "authoring/gestures.h"
#include "support/scratch.h"

namespace espalier::test {

/// A project that gestures change, as in the workbench: each one is applied, and selects the rule that it names.
///
/// The schemas are a shop and a report on it, unless others are given. Paths leave out the root.
class Drawing {
public:
    explicit Drawing(std::string_view statements = {});
    /// The schemas and the document are texts. A schema that starts with "<!" is a DTD.
    Drawing(std::string_view source, std::string_view target, std::string_view document,
            std::string_view statements = {});

    [[nodiscard]] const CheckedProject& project() const { return m_project; }
    [[nodiscard]] const std::string& text() const;
    /// What follows the lines that name the files.
    [[nodiscard]] std::string statements() const;
    [[nodiscard]] const std::string& rule() const { return m_rule; }
    /// That of the last gesture.
    [[nodiscard]] const std::string& hint() const { return m_hint; }
    void select(std::string rule) { m_rule = std::move(rule); }

    [[nodiscard]] authoring::NodePath source(std::string_view path) const;
    [[nodiscard]] authoring::NodePath target(std::string_view path) const;
    /// The first of this kind that has an end at the path.
    [[nodiscard]] authoring::Connection connection(authoring::Connection::Kind kind,
                                                   const authoring::NodePath& end) const;
    /// The project's errors, one to a line.
    [[nodiscard]] std::string errors() const;

    /// What the root of the solution holds, or else the failure. A node with a value is that value, and any other is
    /// its name with its content in parentheses: "client(Ann address(Oslo))".
    [[nodiscard]] std::string solution() const;

    /// These fail the test if the gesture is refused.
    void apply(const authoring::Change& change);
    void connect(std::string_view from, std::string_view to, authoring::Way way = authoring::Way::Plain);
    void join(std::string_view first, std::string_view second);
    void filter(std::string_view path, authoring::Comparison comparison, std::string_view value = {});
    void groupBy(std::string_view path);

private:
    CheckedProject open(std::string_view source, std::string_view target, std::string_view document,
                        std::string_view statements);

    Scratch m_folder;
    schema::SchemaStore m_cache;
    std::size_t m_headerSize = 0;
    CheckedProject m_project;
    std::string m_rule;
    std::string m_hint;
};

} // namespace espalier::test
