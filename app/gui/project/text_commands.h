#pragma once

#include "authoring/model/change.h"

#include <QUndoCommand>

namespace espalier::gui {

class OpenProject;

/// Edits of the project's text as one step. Give it a parent to make it part of a larger step.
class EditText : public QUndoCommand {
public:
    /// The edits are in order, do not overlap, and speak of the text as it is when the command is first done.
    EditText(OpenProject& project, const QString& title, std::vector<authoring::Edit> edits,
             QUndoCommand* parent = nullptr);

    void redo() override { swapText(); }
    void undo() override { swapText(); }

private:
    /// Applies the edits, and keeps their inverse in their place.
    void swapText();

    OpenProject& m_project;
    std::vector<authoring::Edit> m_edits;
};

/// A run of keystrokes at one place.
class TypeText : public QUndoCommand {
public:
    TypeText(OpenProject& project, authoring::Edit edit);

    void redo() override;
    void undo() override;
    [[nodiscard]] int id() const override { return 1; }
    bool mergeWith(const QUndoCommand* other) override;

private:
    OpenProject& m_project;
    std::size_t m_offset;
    std::string m_removed;
    std::string m_inserted;
};

} // namespace espalier::gui
