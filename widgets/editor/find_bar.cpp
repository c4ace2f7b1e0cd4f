#include "widgets/editor/find_bar.h"

#include "widgets/style/icons.h"
#include "widgets/style/notices.h"
#include "widgets/style/strings.h"

#include <QAction>
#include <QKeyEvent>
#include <QLineEdit>

namespace espalier::widgets {
namespace {

std::vector<Range> occurrences(const QString& text, const QString& wanted, Qt::CaseSensitivity sensitivity)
{
    std::vector<Range> found;
    std::size_t bytes = 0;
    qsizetype done = 0;
    const auto advanceTo = [&](qsizetype index) {
        bytes += QStringView(text).sliced(done, index - done).toUtf8().size();
        done = index;
        return bytes;
    };
    for (qsizetype at = 0; !wanted.isEmpty() && (at = text.indexOf(wanted, done, sensitivity)) >= 0;)
        found.push_back({advanceTo(at), advanceTo(at + wanted.size())});
    return found;
}

QLineEdit* makeField(const QString& purpose)
{
    auto* field = new QLineEdit;
    field->setPlaceholderText(purpose);
    field->setAccessibleName(purpose);
    return field;
}

} // namespace

FindBar::FindBar(CodeEditor& editor, QWidget* parent)
    : Bar(parent), m_editor(editor), m_wanted(makeField(tr("Find"))), m_replacement(makeField(tr("Replace with"))),
      m_matchCase(new QAction(tr("Aa"), this)), m_count(new InkLabel)
{
    const auto button = [this](const QIcon& picture, const QString& label, auto slot) {
        auto* action = new QAction(picture, label, this);
        connect(action, &QAction::triggered, this, slot);
        addButton(action, picture.isNull() ? Qt::ToolButtonTextOnly : Qt::ToolButtonIconOnly);
    };
    m_matchCase->setCheckable(true);
    m_matchCase->setToolTip(tr("Match case"));
    m_count->setMinimumWidth(fontMetrics().horizontalAdvance(tr("%1 of %2").arg(88).arg(888)));
    add(m_wanted, 1);
    addButton(m_matchCase, Qt::ToolButtonTextOnly);
    button(icon("up"), tr("Previous"), &FindBar::findPrevious);
    button(icon("down"), tr("Next"), &FindBar::findNext);
    add(m_count);
    add(m_replacement, 1);
    button({}, tr("Replace"), &FindBar::replaceOne);
    button({}, tr("Replace All"), [this] {
        if (!m_found.empty())
            emit m_editor.replacementWanted(tr("Replace all"), std::vector(m_found),
                                            m_replacement->text().toStdString());
    });
    button(icon("close"), tr("Close"), &FindBar::dismiss);
    setTabOrder(m_wanted, m_replacement);
    hide();

    connect(m_wanted, &QLineEdit::textEdited, this, [this] {
        search();
        selectFrom(m_editor.selection().begin);
    });
    connect(m_matchCase, &QAction::toggled, this, &FindBar::search);
    // Scintilla takes no marks while it reports a change.
    connect(
        &editor, &CodeEditor::textChanged, this,
        [this] {
            if (isVisible())
                search();
        },
        Qt::QueuedConnection);
}

void FindBar::open()
{
    if (m_editor.hasSelectedText() && !m_editor.selectedText().contains('\n'))
        m_wanted->setText(m_editor.selectedText());
    show();
    m_wanted->setFocus();
    m_wanted->selectAll();
    search();
}

void FindBar::findNext()
{
    search();
    selectFrom(m_editor.selection().end);
}

void FindBar::findPrevious()
{
    search();
    const auto after = std::ranges::lower_bound(m_found, m_editor.selection().begin, {}, &Range::begin);
    if (!m_found.empty())
        selectFrom(after == m_found.begin() ? m_found.back().begin : std::prev(after)->begin);
}

void FindBar::keyPressEvent(QKeyEvent* event)
{
    const bool isEnter = event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter;
    if (event->key() == Qt::Key_Escape)
        dismiss();
    else if (isEnter && m_replacement->hasFocus())
        replaceOne();
    else if (isEnter && event->modifiers().testFlag(Qt::ShiftModifier))
        findPrevious();
    else if (isEnter)
        findNext();
    else
        Bar::keyPressEvent(event);
}

void FindBar::search()
{
    m_found = occurrences(toQt(m_editor.content()), m_wanted->text(),
                          m_matchCase->isChecked() ? Qt::CaseSensitive : Qt::CaseInsensitive);
    m_editor.setMarks(CodeView::Mark::Found, isVisible() ? m_found : std::vector<Range>());
    showCount();
}

void FindBar::selectFrom(std::size_t offset)
{
    if (m_found.empty())
        return;
    const auto next = std::ranges::lower_bound(m_found, offset, {}, &Range::begin);
    m_editor.select(next == m_found.end() ? m_found.front() : *next);
    showCount();
}

void FindBar::showCount()
{
    const auto current = std::ranges::find(m_found, m_editor.selection());
    if (m_wanted->text().isEmpty())
        m_count->clear();
    else if (current == m_found.end())
        m_count->setText(tr("%1 found").arg(m_found.size()));
    else
        m_count->setText(tr("%1 of %2").arg(current - m_found.begin() + 1).arg(m_found.size()));
}

void FindBar::replaceOne()
{
    const Range selected = m_editor.selection();
    std::size_t next = selected.end;
    if (std::ranges::count(m_found, selected) > 0) {
        const std::string text = m_replacement->text().toStdString();
        emit m_editor.replacementWanted(tr("Replace"), {selected}, text);
        next = selected.begin + text.size();
    }
    search();
    selectFrom(next);
}

void FindBar::dismiss()
{
    m_editor.setFocus();
    hide();
    search();
}

} // namespace espalier::widgets
