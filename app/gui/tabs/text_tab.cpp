#include "gui/tabs/text_tab.h"

#include "authoring/assistance.h"
#include "gui/project/text_commands.h"
#include "language/syntax.h"
#include "widgets/style/icons.h"
#include "widgets/style/strings.h"

#include <QKeyEvent>
#include <QMenu>
#include <QScopedValueRollback>

namespace espalier::gui {
namespace {

using language::Range;
using widgets::CodeEditor;
using widgets::toQt;

QIcon iconOf(authoring::Completion::Kind kind)
{
    using Kind = authoring::Completion::Kind;
    switch (kind) {
    case Kind::Element: return widgets::icon("element");
    case Kind::Attribute: return widgets::icon("attribute");
    case Kind::Variable: return widgets::icon("link");
    case Kind::Function: return widgets::icon("function");
    case Kind::Value: return widgets::icon("constant");
    case Kind::Keyword: break;
    }
    return widgets::icon("value");
}

} // namespace

TextTab::TextTab(OpenProject& project, Preview& preview)
    : m_project(project), m_preview(preview),
      m_editor(
          new CodeEditor(CodeEditor::Syntax::Project, {[this](std::size_t offset) { return proposalsAt(offset); },
                                                       [this](std::size_t offset) { return descriptionAt(offset); }})),
      m_findBar(new widgets::FindBar(*m_editor))
{
    m_editor->setAccessibleName(tr("Project text"));
    m_editor->setContent(project.text());
    widgets::stack(this, {m_findBar, m_editor});
    setFocusProxy(m_editor);
    m_editor->installEventFilter(this);

    connect(m_editor, &CodeEditor::typed, this, [this](Range range, const std::string& text) {
        const QScopedValueRollback typing(m_isTyping, true);
        m_project.undoStack().push(new TypeText(m_project, {range, text}));
    });
    connect(&project, &OpenProject::textReplaced, this, [this](const authoring::Edit& edit) {
        if (!m_isTyping)
            m_editor->replaceRange(edit.range, edit.replacement);
    });
    connect(m_editor, &CodeEditor::replacementWanted, this,
            [this](const QString& title, const std::vector<Range>& ranges, const std::string& text) {
                std::vector<authoring::Edit> edits(ranges.size());
                std::ranges::transform(ranges, edits.begin(), [&text](Range range) {
                    return authoring::Edit{range, text};
                });
                m_project.undoStack().push(new EditText(m_project, title, std::move(edits)));
            });
    connect(m_editor, &CodeEditor::cursorPositionChanged, this, &TextTab::selectRuleAtCaret);
    connect(&project, &OpenProject::checked, this, &TextTab::showProblems);
    connect(&project, &OpenProject::checked, this, &TextTab::selectRuleAtCaret);
    connect(&preview, &Preview::changed, this, &TextTab::showProblems);
    connect(&project.navigator(), &Navigator::ruleChanged, this, &TextTab::scrollToRule);
}

void TextTab::fillMenu(QMenu& menu)
{
    const QList<QAction*> finding{
        addCommand(tr("Find &Next"), Qt::Key_F3, [this] { m_findBar->findNext(); }),
        addCommand(tr("Find Pre&vious"), Qt::SHIFT | Qt::Key_F3, [this] { m_findBar->findPrevious(); })};
    const QList<QAction*> assisting{
        addCommand(tr("C&omplete"), Qt::CTRL | Qt::Key_Space, [this] { m_editor->complete(); }),
        addCommand(tr("&Describe"), Qt::CTRL | Qt::Key_I, [this] { m_editor->describeAtCaret(); }),
        addCommand(tr("&Quick Fix"), Qt::ALT | Qt::Key_Return, [this] { m_editor->fixAtCaret(); })};
    // Other modes have editors of their own, with the same keys.
    for (QAction* action : assisting)
        action->setShortcutContext(Qt::WidgetWithChildrenShortcut);
    addActions(assisting);
    menu.addActions(finding + assisting);
    connect(m_editor, &CodeEditor::menuOpening, this, [assisting](QMenu* popup) { popup->addActions(assisting); });
}

QAction* TextTab::addCommand(const QString& label, const QKeySequence& keys, const std::function<void()>& command)
{
    auto* action = new QAction(label, this);
    action->setShortcut(keys);
    connect(action, &QAction::triggered, this, command);
    return action;
}

void TextTab::reveal(const Span& place)
{
    const std::size_t size = m_project.text().size();
    m_editor->setFocus();
    m_editor->select({std::min(place.offset, size), std::min(place.offset + place.length, size)});
    m_editor->centreOn(m_editor->selection().begin);
}

void TextTab::highlight(const std::vector<Range>& places)
{
    const bool isShown = isPictureCurrent() && !places.empty();
    m_editor->setMarks(CodeEditor::Mark::Highlight, isShown ? places : std::vector<Range>());
    if (isShown)
        m_editor->scrollTo(
            {std::ranges::min(places, {}, &Range::begin).begin, std::ranges::max(places, {}, &Range::end).end});
}

bool TextTab::eventFilter(QObject* /*watched*/, QEvent* event)
{
    if (event->type() != QEvent::ShortcutOverride && event->type() != QEvent::KeyPress)
        return false;
    const bool isHelp = static_cast<QKeyEvent*>(event)->keyCombination() == QKeyCombination(Qt::Key_F1);
    const std::optional<std::size_t> call = isHelp ? callAtCaret() : std::nullopt;
    if (!call)
        return false;
    event->accept();
    if (event->type() == QEvent::KeyPress)
        m_editor->showDescription(*call);
    return true;
}

std::optional<std::size_t> TextTab::callAtCaret() const
{
    const std::size_t caret = m_editor->caret();
    for (std::size_t back = 0; back <= std::min<std::size_t>(caret, 1) && m_project.picture(); ++back) {
        if (const auto hover = authoring::hover(*m_project.picture(), m_project.text(), caret - back);
            hover && hover->isCall)
            return hover->range.begin;
    }
    return std::nullopt;
}

CodeEditor::Proposals TextTab::proposalsAt(std::size_t offset) const
{
    if (!m_project.picture())
        return {};
    const authoring::Completions completions = authoring::complete(*m_project.picture(), m_project.text(), offset);
    CodeEditor::Proposals proposals{completions.replaced};
    for (const authoring::Completion& completion : completions.items)
        proposals.items.push_back({toQt(completion.text), toQt(completion.detail), iconOf(completion.kind)});
    return proposals;
}

QString TextTab::descriptionAt(std::size_t offset) const
{
    const auto hover =
        m_project.picture() ? authoring::hover(*m_project.picture(), m_project.text(), offset) : std::nullopt;
    if (!hover)
        return {};
    QStringList lines{"<b>" + toQt(hover->title).toHtmlEscaped() + "</b>"};
    // A tooltip wraps early, which would cut an example into pieces.
    constexpr qsizetype longestUnbroken = 110;
    for (const Text& line : hover->lines) {
        const QString words = widgets::translated(line);
        lines << (words.size() > longestUnbroken
                      ? widgets::asRichText(words)
                      : "<span style='white-space:pre'>" + words.toHtmlEscaped() + "</span>");
    }
    return lines.join("<br>");
}

bool TextTab::isPictureCurrent() const
{
    return m_project.isChecked() && !m_project.hasSyntaxError();
}

void TextTab::showProblems()
{
    if (!m_project.isChecked())
        return;
    Diagnostics problems = m_preview.problems();
    std::erase_if(problems, [this](const Diagnostic& problem) { return !m_project.contains(problem.where); });
    // A null is often meant, so the text is not broken up by a sentence for each.
    for (Diagnostic& problem : problems) {
        if (findingKindCalled(problem.code) == Finding::Kind::Invented)
            problem.severity = Severity::Note;
    }
    m_editor->setProblems(std::move(problems));
}

void TextTab::selectRuleAtCaret()
{
    if (!m_editor->hasFocus() || !isPictureCurrent())
        return;
    for (const language::RuleStatement& rule : m_project.picture()->syntax().rules) {
        if (rule.range.begin <= m_editor->caret() && m_editor->caret() <= rule.range.end)
            m_project.navigator().selectRule(rule.name.text);
    }
}

void TextTab::scrollToRule()
{
    if (m_editor->hasFocus() || !isPictureCurrent())
        return;
    for (const language::RuleStatement& rule : m_project.picture()->syntax().rules) {
        if (rule.name.text == m_project.navigator().rule())
            m_editor->scrollTo(rule.range);
    }
}

} // namespace espalier::gui
