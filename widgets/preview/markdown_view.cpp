#include "widgets/preview/markdown_view.h"

#include "widgets/style/theme.h"

#include <QDesktopServices>
#include <QEvent>
#include <QFile>
#include <QFontInfo>
#include <QRegularExpression>
#include <QTextBlock>
#include <QTextTable>

namespace espalier::widgets {
namespace {

using theme::Ink;

constexpr int widestPicture = 760;

/// The name by which a link reaches the heading: "keyboard-and-mouse".
QString anchorOfHeading(const QString& heading)
{
    static const QRegularExpression punctuation(R"([^\w\- ])");
    return heading.toLower().remove(punctuation).replace(' ', '-');
}

bool isCode(const QTextBlock& block)
{
    return block.isValid() && block.blockFormat().hasProperty(QTextFormat::BlockCodeLanguage);
}

void typesetBlock(const QTextBlock& block)
{
    QTextCursor cursor(block);
    QTextBlockFormat format = block.blockFormat();
    if (format.headingLevel() > 0) {
        format.setTopMargin(block.position() == 0 ? 0 : 22);
        format.setBottomMargin(8);
        QTextCharFormat anchor;
        anchor.setAnchor(true);
        anchor.setAnchorNames({anchorOfHeading(block.text())});
        cursor.movePosition(QTextCursor::NextCharacter, QTextCursor::KeepAnchor);
        cursor.mergeCharFormat(anchor);
    } else if (isCode(block)) {
        format.setBackground(theme::tint(theme::color(Ink::Text), 0.05F));
        format.setNonBreakableLines(false);
        format.setTopMargin(isCode(block.previous()) ? 0 : 8);
        format.setBottomMargin(isCode(block.next()) ? 0 : 8);
    } else if (cursor.currentTable() == nullptr) {
        format.setTopMargin(block.textList() != nullptr ? 4 : 10);
        format.setBottomMargin(block.textList() != nullptr ? 4 : 10);
    }
    cursor.setBlockFormat(format);

    for (const QTextLayout::FormatRange& run : block.textFormats()) {
        QTextCharFormat change;
        if (!run.format.anchorHref().isEmpty())
            change.setForeground(theme::color(Ink::Accent));
        if (isCode(block) || run.format.fontFixedPitch())
            change.setFontFamilies({QFontInfo(theme::codeFont()).family()});
        cursor.setPosition(block.position() + run.start);
        cursor.setPosition(block.position() + run.start + run.length, QTextCursor::KeepAnchor);
        cursor.mergeCharFormat(change);
    }
}

void typesetTable(QTextTable& table)
{
    QTextTableFormat format = table.format();
    format.setBorder(1);
    format.setBorderCollapse(true);
    format.setBorderStyle(QTextFrameFormat::BorderStyle_Solid);
    format.setBorderBrush(theme::color(Ink::Line));
    format.setCellSpacing(0);
    format.setCellPadding(5);
    format.setTopMargin(8);
    format.setBottomMargin(8);
    table.setFormat(format);
}

} // namespace

MarkdownView::MarkdownView(QWidget* parent) : QTextBrowser(parent)
{
    setFrameShape(QFrame::NoFrame);
    setOpenLinks(false);
    setFont(theme::scaled(font(), 1.1));
    connect(this, &QTextBrowser::anchorClicked, this, &MarkdownView::follow);
    connect(this, &QTextBrowser::sourceChanged, this, &MarkdownView::typeset); // Also after Back and Forward.
}

QVariant MarkdownView::loadResource(int type, const QUrl& name)
{
    const QVariant content = QTextBrowser::loadResource(type, name);
    if (type != QTextDocument::ImageResource)
        return content;
    // The document would scale a picture without smoothing it.
    QImage picture = QImage::fromData(content.toByteArray());
    if (picture.width() > widestPicture) {
        picture = picture.scaledToWidth(qRound(widestPicture * devicePixelRatio()), Qt::SmoothTransformation);
        picture.setDevicePixelRatio(devicePixelRatio());
    }
    return picture;
}

void MarkdownView::doSetSource(const QUrl& name, QTextDocument::ResourceType type)
{
    QTextBrowser::doSetSource(name, type);
    scrollToAnchor(name.fragment()); // The headings have had their anchors only since the page was typeset.
}

void MarkdownView::changeEvent(QEvent* event)
{
    QTextBrowser::changeEvent(event);
    if (event->type() == QEvent::PaletteChange)
        typeset();
}

void MarkdownView::follow(const QUrl& link)
{
    const QUrl url = source().resolved(link);
    if (url.scheme() == "https")
        QDesktopServices::openUrl(url);
    else if (QFile::exists(':' + url.path()))
        setSource(url);
}

void MarkdownView::typeset()
{
    QTextCursor edit(document());
    edit.beginEditBlock(); // Lays the page out once.
    document()->setDocumentMargin(24);
    for (QTextBlock block = document()->begin(); block.isValid(); block = block.next())
        typesetBlock(block);
    for (QTextFrame* frame : document()->rootFrame()->childFrames()) {
        if (auto* table = qobject_cast<QTextTable*>(frame))
            typesetTable(*table);
    }
    edit.endEditBlock();
}

} // namespace espalier::widgets
