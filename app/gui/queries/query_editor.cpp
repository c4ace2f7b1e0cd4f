#include "gui/queries/query_editor.h"

#include "authoring/assistance.h"
#include "gui/project/text_commands.h"
#include "widgets/style/icons.h"
#include "widgets/style/strings.h"

#include <QKeyEvent>
#include <QScopedValueRollback>
#include <Qsci/qscicommandset.h>

namespace espalier::gui {

using widgets::Range;
using widgets::toQt;

QueryEditor::QueryEditor(OpenProject& project, std::function<const SqlSchema*()> schema)
    : CodeEditor(Syntax::Sql, {[this](std::size_t offset) { return proposalsAt(offset); },
                               [](std::size_t /*offset*/) { return QString(); }}),
      m_project(project), m_schema(std::move(schema))
{
    setAccessibleName(tr("Query text"));
    connect(this, &CodeEditor::typed, this, [this](Range range, const std::string& text) {
        if (m_isOwnEdit)
            return;
        if (m_body) {
            const QScopedValueRollback typing(m_isOwnEdit, true);
            const Range place{m_body->begin + range.begin, m_body->begin + range.end};
            m_body->end += text.size() - (range.end - range.begin);
            m_project.undoStack().push(new TypeText(m_project, {place, text}));
        }
        emit edited();
    });
    connect(this, &CodeEditor::replacementWanted, this,
            [this](const QString& /*title*/, const std::vector<Range>& ranges, const std::string& text) {
                select(ranges.front());
                replaceSelectedText(toQt(text));
            });
    connect(&project, &OpenProject::textReplaced, this, &QueryEditor::follow);
}

bool QueryEditor::event(QEvent* event)
{
    if (event->type() != QEvent::ShortcutOverride && event->type() != QEvent::KeyPress)
        return CodeEditor::event(event);
    // The Edit menu gives these two keys to the project's text, so this editor claims them while it has the focus.
    const QKeyCombination keys = static_cast<QKeyEvent*>(event)->keyCombination();
    const bool completes = keys == (Qt::CTRL | Qt::Key_Space);
    if (!completes && keys != (Qt::ALT | Qt::Key_Return))
        return CodeEditor::event(event);
    event->accept();
    if (event->type() == QEvent::ShortcutOverride)
        return true;
    if (completes)
        complete();
    else
        fixAtCaret();
    return true;
}

void QueryEditor::editDraft(std::string_view text)
{
    m_body.reset();
    load(text, Syntax::Sql);
}

void QueryEditor::editStored(Range body, Syntax syntax)
{
    const std::string_view text = std::string_view(m_project.text()).substr(body.begin, body.end - body.begin);
    const bool isShown = m_body && text == content() && syntax == m_language;
    m_body = body;
    if (!isShown)
        load(text, syntax);
}

void QueryEditor::load(std::string_view text, Syntax syntax)
{
    const QScopedValueRollback loading(m_isOwnEdit, true);
    setSyntax(m_language = syntax);
    setContent(text);
    setProblems({});
    send(SCI_SETUNDOCOLLECTION, m_body ? 0 : 1);
    send(SCI_EMPTYUNDOBUFFER);
    standardCommands()->find(QsciCommand::Undo)->setKey(m_body ? 0 : (Qt::CTRL | Qt::Key_Z).toCombined());
    standardCommands()->find(QsciCommand::Redo)->setKey(m_body ? 0 : (Qt::CTRL | Qt::SHIFT | Qt::Key_Z).toCombined());
    // At the end of the select list, where a column is most likely wanted next.
    const std::size_t caret = std::min(text.find('\n', text.find_first_not_of(" \n")), text.size());
    select({caret, caret});
}

void QueryEditor::follow(const authoring::Edit& edit)
{
    if (!m_body || m_isOwnEdit)
        return;
    const std::size_t growth = edit.replacement.size() - (edit.range.end - edit.range.begin);
    if (m_body->begin <= edit.range.begin && edit.range.end <= m_body->end) {
        replaceRange({edit.range.begin - m_body->begin, edit.range.end - m_body->begin}, edit.replacement);
        m_body->end += growth;
        emit edited();
    } else if (edit.range.end <= m_body->begin) {
        m_body = {m_body->begin + growth, m_body->end + growth};
    } else if (edit.range.begin < m_body->end) {
        // The edit took a brace with it. The next check tells whether the query is still there.
        editDraft(std::string(content()));
    }
}

void QueryEditor::insertColumn(const std::string& name)
{
    const std::size_t at = selection().begin;
    const bool followsOperand = at > 0 && std::string_view(" \t\n(,<>=.").find(content()[at - 1]) == std::string::npos;
    replaceSelectedText(toQt((followsOperand ? ", " : "") + name));
    setFocus();
}

widgets::CodeEditor::Proposals QueryEditor::proposalsAt(std::size_t offset) const
{
    Proposals proposals;
    if (m_language == Syntax::Project && m_body && m_project.picture()) {
        const authoring::Completions found =
            authoring::complete(*m_project.picture(), m_project.text(), m_body->begin + offset);
        if (found.items.empty())
            return {};
        proposals.replaced = {found.replaced.begin - m_body->begin, found.replaced.end - m_body->begin};
        for (const authoring::Completion& each : found.items)
            proposals.items.push_back({toQt(each.text), toQt(each.detail)});
    } else if (const SqlSchema* schema = m_schema()) {
        const SqlSchema::Proposals found = schema->complete(content(), offset);
        proposals.replaced = {found.begin, found.end};
        for (const SqlSchema::Proposal& each : found.items)
            proposals.items.push_back(
                {toQt(each.text), toQt(each.path), widgets::icon(each.path.empty() ? "value" : "element")});
    }
    return proposals;
}

} // namespace espalier::gui
