#include "widgets/editor/code_editor.h"

#include "widgets/editor/composition.h"
#include "widgets/style/icons.h"
#include "widgets/style/pane.h"
#include "widgets/style/strings.h"

#include <QCompleter>
#include <QGuiApplication>
#include <QHeaderView>
#include <QKeyEvent>
#include <QMenu>
#include <QScopedValueRollback>
#include <QStandardItemModel>
#include <QToolTip>
#include <QTreeView>
#include <Qsci/qscicommandset.h>

#include <set>

namespace espalier::widgets {
namespace {

constexpr int visibleProposals = 9;

Range rangeOf(const Diagnostic& problem)
{
    return {problem.where.offset, problem.where.offset + problem.where.length};
}

QString wrapped(const QString& text, qsizetype columns)
{
    QString result;
    qsizetype lineStart = 0;
    for (const QString& word : text.simplified().split(' ')) {
        if (result.size() > lineStart && result.size() - lineStart + word.size() >= columns) {
            result += '\n';
            lineStart = result.size();
        }
        result += ' ' + word;
    }
    return result;
}

QTreeView* makeProposalList()
{
    auto* list = new QTreeView;
    list->setHeaderHidden(true);
    list->setRootIsDecorated(false);
    list->setUniformRowHeights(true);
    list->setSelectionBehavior(QAbstractItemView::SelectRows);
    return list;
}

} // namespace

CodeEditor::CodeEditor(Syntax syntax, Advisor advisor, QWidget* parent)
    : CodeView(syntax, parent), m_advisor(std::move(advisor)), m_proposals(new QStandardItemModel(0, 2, this)),
      m_completer(new QCompleter(m_proposals, this)), m_composition(new Composition(viewport()))
{
    setReadOnly(false);
    setAutoIndent(true);
    setIndentationsUseTabs(false);
    setIndentationWidth(2);
    setBraceMatching(SloppyBraceMatch);
    setCaretLineVisible(true);
    setAnnotationDisplay(AnnotationStandard);
    numberLinesFrom(1);
    // Left unbound here, these keys reach the window's own undo stack.
    for (const auto command : {QsciCommand::Undo, QsciCommand::Redo}) {
        standardCommands()->find(command)->setKey(0);
        standardCommands()->find(command)->setAlternateKey(0);
    }
    connect(this, &QsciScintillaBase::SCN_MODIFIED, this, &CodeEditor::reportModification);
    connect(this, &QsciScintillaBase::SCN_UPDATEUI, this, &CodeEditor::placeComposition);

    m_completer->setWidget(this);
    m_completer->setPopup(makeProposalList());
    m_completer->setCompletionMode(QCompleter::UnfilteredPopupCompletion);
    m_completer->setMaxVisibleItems(visibleProposals);
    connect(m_completer, qOverload<const QString&>(&QCompleter::activated), this, [this](const QString& text) {
        select(m_completed);
        replaceSelectedText(text);
    });
}

void CodeEditor::replaceRange(Range range, std::string_view text)
{
    const QScopedValueRollback following(m_isFollowing, true);
    send(SCI_SETTARGETRANGE, range.begin, range.end);
    sendText(SCI_REPLACETARGET, text.size(), text.data());
    const Range written{range.begin, range.begin + text.size()};
    if (hasFocus())
        select({written.end, written.end});
    else
        scrollTo(written);
}

void CodeEditor::setProblems(Diagnostics problems)
{
    m_problems = std::move(problems);
    const std::string_view text = content();
    std::vector<Range> errors;
    std::vector<Range> warnings;
    for (const Diagnostic& problem : m_problems) {
        Range range = rangeOf(problem);
        if (range.begin == range.end) { // Something is missing here, so mark what it should follow.
            range.begin = std::min(text.find_last_not_of(" \n\r\t", range.begin), range.begin);
            range.end = range.begin + 1;
        }
        (problem.severity == Severity::Error ? errors : warnings).push_back(range);
    }
    setMarks(Mark::Error, errors);
    setMarks(Mark::Warning, warnings);
    writeNotes();
}

void CodeEditor::complete()
{
    const Proposals proposals = m_advisor.complete(caret());
    m_completed = proposals.replaced;
    const QString present = textIn(m_completed);
    auto* list = static_cast<QTreeView*>(m_completer->popup());
    if (proposals.items.empty() || (proposals.items.size() == 1 && proposals.items.front().text == present)) {
        list->hide();
        return;
    }
    m_proposals->setRowCount(0);
    for (const Proposal& proposal : proposals.items) {
        auto* detail = new QStandardItem(proposal.detail);
        detail->setForeground(theme::color(theme::Ink::Muted));
        m_proposals->appendRow({new QStandardItem(proposal.icon, proposal.text), detail});
    }
    list->resizeColumnToContents(0);
    list->resizeColumnToContents(1);
    const int width = std::clamp(list->columnWidth(0) + list->QAbstractItemView::sizeHintForColumn(1) + 40, 220, 560);
    const QPoint corner = pointAt(m_completed.begin) - QPoint(24, textHeight(0));
    m_completer->complete(QRect(corner, QSize(width, textHeight(0) + 2)));
    list->setCurrentIndex(list->model()->index(0, 0));
}

void CodeEditor::describeAtCaret()
{
    showDescription(caret());
}

void CodeEditor::fixAtCaret()
{
    if (const Diagnostic* problem = fixableAtCaret())
        emit replacementWanted(tr("Quick fix"), {rangeOf(*problem)}, std::string(*problem->replacement));
}

void CodeEditor::keyPressEvent(QKeyEvent* event)
{
    const bool isProposing = m_completer->popup()->isVisible();
    const int key = event->key();
    if (isProposing && (key == Qt::Key_Return || key == Qt::Key_Enter || key == Qt::Key_Tab || key == Qt::Key_Escape)) {
        event->ignore(); // The completer takes what the editor leaves.
        return;
    }
    CodeView::keyPressEvent(event);
    const QChar character = event->text().isEmpty() ? QChar() : event->text().back();
    const bool continuesName = character.isLetter() || QStringView(u"/[@$_-").contains(character);
    if (continuesName || (isProposing && (key == Qt::Key_Backspace || character.isDigit())))
        complete();
    else if (key != Qt::Key_Shift && key != Qt::Key_Control)
        m_completer->popup()->hide();
}

/// QScintilla would write the unfinished text into the document and take it back by its own undo. The owner would then
/// check it, save it and keep it in its history. So only what is committed gets into the document.
void CodeEditor::inputMethodEvent(QInputMethodEvent* event)
{
    event->accept();
    if (!event->commitString().isEmpty() || !event->preeditString().isEmpty() || event->replacementLength() > 0)
        m_completer->popup()->hide();
    if (event->replacementLength() > 0 || (event->replacementStart() != 0 && !event->commitString().isEmpty())) {
        // The input method counts UTF-16 units from the caret.
        const QString whole = toQt(content());
        const qsizetype start = textIn({0, caret()}).size() + event->replacementStart();
        const auto offsetOf = [&](qsizetype unit) -> std::size_t {
            return whole.first(std::clamp<qsizetype>(unit, 0, whole.size())).toUtf8().size();
        };
        select({offsetOf(start), offsetOf(start + event->replacementLength())});
    }
    if (!event->commitString().isEmpty() || event->replacementLength() > 0)
        replaceSelectedText(event->commitString());
    m_composition->follow(*event);
    if (!m_composition->isHidden())
        ensureCursorVisible();
    placeComposition();
}

/// QScintilla counts bytes where Qt asks for UTF-16 units.
QVariant CodeEditor::inputMethodQuery(Qt::InputMethodQuery query) const
{
    const Range line = lineOfCaret();
    const auto unitAt = [&](std::size_t offset) {
        return static_cast<int>(textIn({line.begin, std::clamp(offset, line.begin, line.end)}).size());
    };
    switch (query) {
    case Qt::ImSurroundingText: return textIn(line);
    case Qt::ImCursorPosition: return unitAt(caret());
    case Qt::ImAnchorPosition: return unitAt(send(SCI_GETANCHOR));
    default: return CodeView::inputMethodQuery(query);
    }
}

void CodeEditor::mousePressEvent(QMouseEvent* event)
{
    if (!m_composition->isHidden())
        QGuiApplication::inputMethod()->commit();
    CodeView::mousePressEvent(event);
}

void CodeEditor::focusOutEvent(QFocusEvent* event)
{
    m_composition->hide();
    CodeView::focusOutEvent(event);
}

void CodeEditor::contextMenuEvent(QContextMenuEvent* event)
{
    if (const auto offset = offsetAt(event->pos());
        offset && event->reason() == QContextMenuEvent::Mouse && !hasSelectedText())
        select({*offset, *offset});
    QMenu* menu = makePopupMenu(this);
    if (const Diagnostic* problem = fixableAtCaret()) {
        const QString replacement = oneLine(*problem->replacement, 60).replace('&', "&&");
        menu->addAction(icon("fix"), tr("Change to “%1”").arg(replacement), this, &CodeEditor::fixAtCaret);
        menu->addSeparator();
    }
    menu->addAction(tr("Cu&t"), this, &CodeEditor::cut)->setEnabled(hasSelectedText());
    menu->addAction(tr("&Copy"), this, &CodeEditor::copy)->setEnabled(hasSelectedText());
    menu->addAction(tr("&Paste"), this, &CodeEditor::paste);
    menu->addSeparator();
    emit menuOpening(menu);
    menu->popup(event->reason() == QContextMenuEvent::Mouse ? event->globalPos() : mapToGlobal(pointAt(caret())));
}

bool CodeEditor::viewportEvent(QEvent* event)
{
    if (event->type() != QEvent::ToolTip)
        return CodeView::viewportEvent(event);
    if (const auto offset = offsetAt(static_cast<QHelpEvent*>(event)->pos()))
        showDescription(*offset);
    else
        QToolTip::hideText();
    return true;
}

void CodeEditor::resizeEvent(QResizeEvent* event)
{
    CodeView::resizeEvent(event);
    if (!m_problems.empty())
        writeNotes();
}

void CodeEditor::reportModification(int position, int type, const char* text, int length)
{
    const bool isInsertion = (type & SC_MOD_INSERTTEXT) != 0;
    if (!isInsertion && (type & SC_MOD_DELETETEXT) == 0)
        return;
    m_problems.clear();
    if (m_isFollowing)
        return;
    const auto begin = static_cast<std::size_t>(position);
    if (isInsertion)
        emit typed({begin, begin}, std::string(text, length));
    else
        emit typed({begin, begin + length}, {});
}

Range CodeEditor::lineOfCaret() const
{
    const long line = send(SCI_LINEFROMPOSITION, caret());
    return {static_cast<std::size_t>(send(SCI_POSITIONFROMLINE, line)),
            static_cast<std::size_t>(send(SCI_GETLINEENDPOSITION, line))};
}

QString CodeEditor::textIn(Range range) const
{
    return toQt(content().substr(range.begin, range.end - range.begin));
}

void CodeEditor::placeComposition()
{
    if (m_composition->isHidden())
        return;
    const QPoint corner = pointAt(caret());
    m_composition->move(std::max(0, std::min(corner.x(), viewport()->width() - m_composition->width())),
                        corner.y() - (textHeight(0) + m_composition->height()) / 2 + 1);
}

void CodeEditor::writeNotes()
{
    clearAnnotations();
    const qreal advance = QFontMetricsF(theme::codeFont()).horizontalAdvance('m');
    const auto columns = static_cast<int>((viewport()->width() - marginWidth(0)) / advance);
    std::set<long> noted;
    for (const Diagnostic& problem : m_problems) {
        const long line = send(SCI_LINEFROMPOSITION, problem.where.offset);
        if (problem.severity == Severity::Note || !noted.insert(line).second)
            continue;
        const QString note =
            problem.replacement ? tr("%1 (Alt+Enter mends it)").arg(translated(problem)) : translated(problem);
        annotate(static_cast<int>(line), wrapped(note, std::max(columns - 4, 30)),
                 problem.severity == Severity::Error ? ErrorNote : WarningNote);
    }
}

void CodeEditor::showDescription(std::size_t offset)
{
    QStringList parts;
    for (const Diagnostic& problem : m_problems) {
        if (rangeOf(problem).begin <= offset && offset <= rangeOf(problem).end)
            parts << asRichText(translated(problem));
    }
    parts << m_advisor.describe(offset);
    parts.removeAll({});
    QToolTip::showText(viewport()->mapToGlobal(pointAt(offset) - QPoint(0, 14)), parts.join("<hr>"), this);
}

const Diagnostic* CodeEditor::fixableAtCaret() const
{
    const Diagnostic* nearest = nullptr;
    for (const Diagnostic& problem : m_problems) {
        const bool isOnLine = send(SCI_LINEFROMPOSITION, problem.where.offset) == send(SCI_LINEFROMPOSITION, caret());
        if (problem.replacement && isOnLine && (nearest == nullptr || problem.where.offset <= caret()))
            nearest = &problem;
    }
    return nearest;
}

} // namespace espalier::widgets
