#pragma once

#include "authoring/draft/schema_names.h"
#include "authoring/draft/terms.h"

#include <functional>
#include <memory>

/// Gestures on nested rules: those whose records are loops, and whose values are paths from the loops' variables.
namespace espalier::authoring::composing {

/// A project's text while a gesture changes it. Edits collect in the splicer until commit() parses the result.
class Manuscript : public SchemaNames {
public:
    explicit Manuscript(const CheckedProject& project);

    /// What points into it is void after a commit.
    [[nodiscard]] const language::SyntaxTree& syntax() const { return m_changed ? *m_changed : m_project.syntax(); }
    Splicer& splicer() { return *m_splicer; }
    void replace(Range range, std::string text) { m_splicer->replace(range, std::move(text)); }
    void insert(std::size_t offset, std::string text) { replace({offset, offset}, std::move(text)); }
    /// Any comments in the range stay.
    void erase(Range range);
    void commit();

    /// Adds a rule with the first of the names that is free, and selects it.
    void addRule(const std::vector<std::string>& names, const std::string& from, const std::string& to);
    /// Adds an `instead of` after the others, as the first that matches wins.
    void addException(const std::string& statement);

    void select(std::string rule) { m_selected = std::move(rule); }
    /// The last hint of a gesture is the one that is shown.
    void hint(Text what) { m_hint = std::move(what); }

    /// Lays out what has changed. Refuses if the text would be the same, or would have an error.
    [[nodiscard]] Change finish(Text title);

private:
    CheckedProject m_project;
    std::unique_ptr<language::SyntaxTree> m_changed;
    std::optional<Splicer> m_splicer;
    std::string m_selected;
    Text m_hint;
};

/// Runs a gesture on a manuscript of the project.
Change compose(const CheckedProject& project, Text title, const std::function<void(Manuscript&)>& gesture);

} // namespace espalier::authoring::composing
