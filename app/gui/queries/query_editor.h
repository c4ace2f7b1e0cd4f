#pragma once

#include "gui/project/open_project.h"
#include "project/sql_schema.h"
#include "widgets/editor/code_editor.h"

namespace espalier::gui {

/// Edits one query: either a draft with a history of its own, or the body of one of the project's queries, where each
/// keystroke is an edit of the project's text.
class QueryEditor : public widgets::CodeEditor {
    Q_OBJECT

public:
    /// `schema` gives the one that SQL is completed from, if there is one.
    QueryEditor(OpenProject& project, std::function<const SqlSchema*()> schema);

    void editDraft(std::string_view text);
    /// `body` is a range of the project's present text.
    void editStored(widgets::Range body, Syntax syntax);
    /// Absent for a draft.
    [[nodiscard]] const std::optional<widgets::Range>& body() const { return m_body; }

    /// Puts a column at the caret, after a comma if it needs one.
    void insertColumn(const std::string& name);

signals:
    /// By typing, or by an edit of the project.
    void edited();

protected:
    bool event(QEvent* event) override;

private:
    [[nodiscard]] Proposals proposalsAt(std::size_t offset) const;
    void load(std::string_view text, Syntax syntax);
    void follow(const authoring::Edit& edit);

    OpenProject& m_project;
    std::function<const SqlSchema*()> m_schema;
    std::optional<widgets::Range> m_body;
    Syntax m_language = Syntax::Sql;
    bool m_isOwnEdit = false;
};

} // namespace espalier::gui
