#pragma once

#include "sketch/revision.h"
#include "support/scratch.h"

namespace espalier::test {

/// A project whose source schema is being drawn. Each revision is carried out as the workbench would.
class Drawing {
public:
    /// Starts from the project's text.
    explicit Drawing(std::string text = "espalier 1\n") : m_text(std::move(text)) {}
    /// Starts from a new schema.
    Drawing(schema::Dialect dialect, std::string_view root);

    void carryOut(const sketch::Revision& revision);
    void edit(const std::function<void(sketch::Sketch&)>& edit);
    void add(std::string_view parent, std::string_view names, sketch::Placement placement = sketch::Placement::Into);
    /// "no failure", or why the edit was refused.
    std::string attempt(const std::function<void(sketch::Sketch&)>& edit);

    [[nodiscard]] CheckedProject project() const;
    [[nodiscard]] const std::string& text() const { return m_text; }
    [[nodiscard]] const sketch::Revision& last() const { return m_last; }
    /// The schema's graph, or its tree, as a list.
    [[nodiscard]] std::string listing(bool isTree = false) const;
    /// Whether xmllint finds the document valid against the schema's file. Throws if it cannot use that file.
    [[nodiscard]] bool allows(std::string_view document) const;

    Scratch files;

private:
    std::string m_text;
    mutable schema::SchemaStore m_schemas;
    sketch::Revision m_last;
};

} // namespace espalier::test
