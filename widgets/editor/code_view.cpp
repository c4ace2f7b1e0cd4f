#include "widgets/editor/code_view.h"

#include "widgets/editor/project_styles.h"
#include "widgets/style/theme.h"

#include <QEvent>
#include <Qsci/qscilexersql.h>
#include <Qsci/qscilexerxml.h>

namespace espalier::widgets {
namespace {

using theme::Ink;

constexpr auto sqlKeywords =
    "all and as asc between by case cast create cross default delete desc distinct drop else end "
    "except exists false from group having if ignore in index inner insert into is join key left like "
    "limit not null offset on or order outer over partition primary recursive references replace select set "
    "table temp then true union unique update using values view when where with without";

std::vector<std::pair<int, Ink>> inksOf(CodeView::Syntax syntax)
{
    using Xml = QsciLexerXML;
    using Sql = QsciLexerSQL;
    const auto own = [](ProjectStyle style, Ink ink) { return std::pair(static_cast<int>(style), ink); };
    switch (syntax) {
    case CodeView::Syntax::Project:
        return {own(ProjectStyle::Comment, Ink::Muted),     own(ProjectStyle::Keyword, Ink::Keyword),
                own(ProjectStyle::String, Ink::String),     own(ProjectStyle::Variable, Ink::Variable),
                own(ProjectStyle::Function, Ink::Function), own(ProjectStyle::Symbol, Ink::Muted)};
    case CodeView::Syntax::Xml:
        return {{Xml::Tag, Ink::Keyword},
                {Xml::UnknownTag, Ink::Keyword},
                {Xml::XMLTagEnd, Ink::Keyword},
                {Xml::Attribute, Ink::Variable},
                {Xml::UnknownAttribute, Ink::Variable},
                {Xml::HTMLDoubleQuotedString, Ink::String},
                {Xml::HTMLSingleQuotedString, Ink::String},
                {Xml::HTMLComment, Ink::Muted},
                {Xml::Entity, Ink::Function},
                {Xml::XMLStart, Ink::Muted},
                {Xml::XMLEnd, Ink::Muted},
                {Xml::SGMLCommand, Ink::Keyword},
                {Xml::SGMLDoubleQuotedString, Ink::String}};
    case CodeView::Syntax::Sql:
        return {{Sql::Comment, Ink::Muted},
                {Sql::CommentLine, Ink::Muted},
                {Sql::Keyword, Ink::Keyword},
                {Sql::Number, Ink::String},
                {Sql::SingleQuotedString, Ink::String}};
    case CodeView::Syntax::Plain: break;
    }
    return {};
}

/// Scintilla keeps the first indicators for lexers.
std::size_t indicatorOf(CodeView::Mark mark)
{
    return QsciScintillaBase::INDIC_CONTAINER + static_cast<std::size_t>(mark);
}

} // namespace

CodeView::CodeView(Syntax syntax, QWidget* parent) : QsciScintilla(parent), m_syntax(syntax)
{
    setUtf8(true);
    setEolMode(EolUnix);
    setReadOnly(true);
    setFrameShape(QFrame::NoFrame);
    setTabWidth(4);
    setWrapIndentMode(WrapIndentIndented);
    setExtraAscent(2);
    setExtraDescent(1);
    setMarginWidth(1, 0);
    send(SCI_SETMARGINLEFT, 0, 8);
    send(SCI_SETUNDOCOLLECTION, 0);
    connect(this, &QsciScintillaBase::SCN_STYLENEEDED, this, &CodeView::styleUpTo);
    connect(this, &QsciScintilla::linesChanged, this, &CodeView::fitMargin);
    setSyntax(syntax);
}

void CodeView::setSyntax(Syntax syntax)
{
    m_syntax = syntax;
    // XML can run on without a space, and the other texts have names with signs in them.
    setWrapMode(syntax == Syntax::Xml ? WrapWord : WrapWhitespace);
    switch (syntax) {
    case Syntax::Project: send(SCI_SETLEXER, SCLEX_CONTAINER); break;
    case Syntax::Xml: send(SCI_SETLEXER, SCLEX_XML); break;
    case Syntax::Plain: send(SCI_SETLEXER, SCLEX_NULL); break;
    case Syntax::Sql:
        send(SCI_SETLEXER, SCLEX_SQL);
        sendText(SCI_SETKEYWORDS, 0, sqlKeywords);
        break;
    }
    applyTheme();
}

void CodeView::setContent(std::string_view content)
{
    const bool wasReadOnly = isReadOnly();
    setReadOnly(false);
    send(SCI_CLEARALL);
    sendText(SCI_APPENDTEXT, content.size(), content.data());
    setReadOnly(wasReadOnly);
}

std::string_view CodeView::content() const
{
    return {static_cast<const char*>(SendScintillaPtrResult(SCI_GETCHARACTERPOINTER)),
            static_cast<std::size_t>(length())};
}

void CodeView::numberLinesFrom(int first)
{
    m_firstLine = first;
    setMarginType(0, first == 1 ? NumberMargin : TextMarginRightJustified);
    for (int line = 0; first > 1 && line < lines(); ++line) {
        sendText(SCI_MARGINSETTEXT, line, QByteArray::number(first + line).constData());
        send(SCI_MARGINSETSTYLE, line, STYLE_LINENUMBER);
    }
    fitMargin();
}

void CodeView::setMarks(Mark mark, const std::vector<Range>& ranges)
{
    const auto size = static_cast<std::size_t>(length());
    send(SCI_SETINDICATORCURRENT, indicatorOf(mark));
    send(SCI_INDICATORCLEARRANGE, 0, size);
    for (const Range& range : ranges) {
        if (range.begin < size)
            send(SCI_INDICATORFILLRANGE, range.begin, std::min(range.end, size) - range.begin);
    }
}

bool CodeView::hasMark(Mark mark, std::size_t offset) const
{
    return send(SCI_INDICATORVALUEAT, indicatorOf(mark), offset) != 0;
}

std::size_t CodeView::caret() const
{
    return send(SCI_GETCURRENTPOS);
}

Range CodeView::selection() const
{
    return {static_cast<std::size_t>(send(SCI_GETSELECTIONSTART)), static_cast<std::size_t>(send(SCI_GETSELECTIONEND))};
}

void CodeView::select(Range range)
{
    send(SCI_SETSELECTION, range.end, range.begin);
    send(SCI_CHOOSECARETX);
    scrollTo(range);
}

void CodeView::scrollTo(Range range)
{
    send(SCI_ENSUREVISIBLE, send(SCI_LINEFROMPOSITION, range.begin)); // Wraps the lines up to there.
    send(SCI_SCROLLRANGE, range.end, range.begin);
}

void CodeView::centreOn(std::size_t offset)
{
    scrollTo({offset, offset});
    const int row = pointAt(offset).y() / textHeight(0) - 1;
    const auto rows = static_cast<int>(send(SCI_LINESONSCREEN));
    if (row < 1 || row > rows / 2)
        setFirstVisibleLine(std::max(0, firstVisibleLine() + row - rows / 4));
}

QPoint CodeView::pointAt(std::size_t offset) const
{
    return {static_cast<int>(send(SCI_POINTXFROMPOSITION, 0, offset)),
            static_cast<int>(send(SCI_POINTYFROMPOSITION, 0, offset)) + textHeight(0)};
}

std::optional<std::size_t> CodeView::offsetAt(QPoint point) const
{
    const long offset = send(SCI_CHARPOSITIONFROMPOINTCLOSE, point.x(), point.y());
    return offset < 0 ? std::nullopt : std::optional<std::size_t>(offset);
}

long CodeView::send(unsigned message, std::size_t first, std::size_t second) const
{
    return SendScintilla(message, static_cast<unsigned long>(first), static_cast<long>(second));
}

void CodeView::sendText(unsigned message, std::size_t first, const char* text) const
{
    SendScintilla(message, static_cast<std::uintptr_t>(first), text);
}

void CodeView::changeEvent(QEvent* event)
{
    QsciScintilla::changeEvent(event);
    if (event->type() == QEvent::PaletteChange)
        applyTheme();
}

void CodeView::applyTheme()
{
    const auto paint = [this](unsigned message, std::size_t number, const QColor& color) {
        SendScintilla(message, static_cast<unsigned long>(number), color);
    };
    const QFont font = theme::codeFont();
    const QColor paper = theme::tint({}, 0);
    sendText(SCI_STYLESETFONT, STYLE_DEFAULT, QFontInfo(font).family().toUtf8().constData());
    send(SCI_STYLESETSIZEFRACTIONAL, STYLE_DEFAULT, qRound(font.pointSizeF() * int{SC_FONT_SIZE_MULTIPLIER}));
    paint(SCI_STYLESETFORE, STYLE_DEFAULT, theme::color(Ink::Text));
    paint(SCI_STYLESETBACK, STYLE_DEFAULT, paper);
    send(SCI_STYLECLEARALL);
    for (const auto& [style, ink] : inksOf(m_syntax))
        paint(SCI_STYLESETFORE, style, theme::color(ink));
    for (const auto& [style, ink] : {std::pair(ErrorNote, Ink::Error), std::pair(WarningNote, Ink::Warning)}) {
        paint(SCI_STYLESETFORE, style, theme::color(ink));
        paint(SCI_STYLESETBACK, style, theme::tint(theme::color(ink), 0.08F));
    }
    paint(SCI_STYLESETFORE, STYLE_LINENUMBER, theme::tint(theme::color(Ink::Text), 0.45F));
    paint(SCI_STYLESETBACK, STYLE_LINENUMBER, paper);
    setCaretForegroundColor(theme::color(Ink::Text));
    setCaretLineBackgroundColor(theme::tint(theme::color(Ink::Text), 0.04F));
    setSelectionBackgroundColor(theme::tint(theme::color(Ink::Accent), 0.28F));
    resetSelectionForegroundColor();
    setMatchedBraceForegroundColor(theme::color(Ink::Text));
    setMatchedBraceBackgroundColor(theme::tint(theme::color(Ink::Text), 0.16F));
    setUnmatchedBraceForegroundColor(theme::color(Ink::Error));

    const auto define = [&](Mark mark, int shape, Ink ink) {
        send(SCI_INDICSETSTYLE, indicatorOf(mark), shape);
        paint(SCI_INDICSETFORE, indicatorOf(mark), theme::color(ink));
        send(SCI_INDICSETALPHA, indicatorOf(mark), 44);
        send(SCI_INDICSETOUTLINEALPHA, indicatorOf(mark), 44);
        send(SCI_INDICSETUNDER, indicatorOf(mark), 1);
    };
    define(Mark::Error, INDIC_SQUIGGLE, Ink::Error);
    define(Mark::Warning, INDIC_SQUIGGLE, Ink::Warning);
    define(Mark::Highlight, INDIC_FULLBOX, Ink::Accent);
    define(Mark::Found, INDIC_FULLBOX, Ink::Warning);
    define(Mark::Null, INDIC_ROUNDBOX, Ink::Null);
    define(Mark::MadeUp, INDIC_ROUNDBOX, Ink::Error);
    fitMargin();
}

void CodeView::styleUpTo(int end)
{
    // No token spans lines, so styling can start at any line.
    const std::size_t begin = send(SCI_POSITIONFROMLINE, send(SCI_LINEFROMPOSITION, send(SCI_GETENDSTYLED)));
    const std::size_t stop = send(SCI_GETLINEENDPOSITION, send(SCI_LINEFROMPOSITION, end)) + 1;
    const std::string styles = projectStyles(content().substr(begin, stop - begin));
    send(SCI_STARTSTYLING, begin);
    sendText(SCI_SETSTYLINGEX, styles.size(), styles.data());
}

void CodeView::fitMargin()
{
    if (m_firstLine > 0)
        setMarginWidth(0, "00" + QString::number(std::max(m_firstLine + lines(), 10)));
}

} // namespace espalier::widgets
