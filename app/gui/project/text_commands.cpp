#include "gui/project/text_commands.h"

#include "gui/project/open_project.h"

namespace espalier::gui {

EditText::EditText(OpenProject& project, const QString& title, std::vector<authoring::Edit> edits, QUndoCommand* parent)
    : QUndoCommand(title, parent), m_project(project), m_edits(std::move(edits))
{
}

void EditText::swapText()
{
    std::size_t added = 0;
    std::size_t removed = 0;
    for (authoring::Edit& edit : m_edits) {
        const std::size_t begin = edit.range.begin + added - removed;
        std::string old = m_project.text().substr(begin, edit.range.end - edit.range.begin);
        m_project.replace({{begin, begin + old.size()}, edit.replacement});
        added += edit.replacement.size();
        removed += old.size();
        edit = {{begin, begin + edit.replacement.size()}, std::move(old)};
    }
    m_project.recheck();
}

TypeText::TypeText(OpenProject& project, authoring::Edit edit)
    : QUndoCommand(OpenProject::tr("Typing")), m_project(project), m_offset(edit.range.begin),
      m_removed(project.text().substr(m_offset, edit.range.end - m_offset)), m_inserted(std::move(edit.replacement))
{
}

void TypeText::redo()
{
    m_project.replace({{m_offset, m_offset + m_removed.size()}, m_inserted});
}

void TypeText::undo()
{
    m_project.replace({{m_offset, m_offset + m_inserted.size()}, m_removed});
}

bool TypeText::mergeWith(const QUndoCommand* other)
{
    const auto& next = static_cast<const TypeText&>(*other);
    const std::size_t end = m_offset + m_inserted.size();
    if (next.m_offset == end && !next.m_inserted.starts_with('\n')) {
        m_removed += next.m_removed;
        m_inserted += next.m_inserted;
        return true;
    }
    const bool isBackspace = next.m_inserted.empty() && next.m_offset + next.m_removed.size() == end;
    if (isBackspace && m_inserted.empty()) {
        m_offset = next.m_offset;
        m_removed.insert(0, next.m_removed);
        return true;
    }
    if (isBackspace && next.m_offset >= m_offset) {
        m_inserted.resize(next.m_offset - m_offset);
        return true;
    }
    return false;
}

} // namespace espalier::gui
