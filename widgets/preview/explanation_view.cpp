#include "widgets/preview/explanation_view.h"

#include <QEvent>

namespace espalier::widgets {

ExplanationView::ExplanationView(QWidget* parent) : QTextBrowser(parent)
{
    setFrameShape(QFrame::NoFrame);
    setOpenLinks(false);
    document()->setDocumentMargin(10);
    connect(this, &QTextBrowser::anchorClicked, this, [this](const QUrl& url) {
        const auto follow = m_links.at(url.fragment().toUInt()); // Following it may replace the links.
        follow();
    });
}

void ExplanationView::setParagraphs(std::vector<Paragraph> paragraphs)
{
    m_paragraphs = std::move(paragraphs);
    compose();
}

void ExplanationView::changeEvent(QEvent* event)
{
    QTextBrowser::changeEvent(event);
    if (event->type() == QEvent::PaletteChange)
        compose();
}

void ExplanationView::compose()
{
    clear();
    m_links.clear();
    QTextCursor cursor(document());
    for (const Paragraph& paragraph : m_paragraphs) {
        QTextBlockFormat block;
        block.setTopMargin(paragraph.isDetail ? 3 : 9);
        block.setLeftMargin(paragraph.isDetail ? 12 : 0);
        if (cursor.atStart())
            cursor.setBlockFormat({});
        else
            cursor.insertBlock(block);
        for (const Phrase& phrase : paragraph.phrases) {
            QTextCharFormat format;
            format.setForeground(theme::color(phrase.follow ? theme::Ink::Accent : phrase.ink));
            format.setFontWeight(phrase.isBold ? QFont::DemiBold : QFont::Normal);
            if (phrase.follow) {
                format.setAnchor(true);
                format.setFontUnderline(true);
                format.setAnchorHref('#' + QString::number(m_links.size()));
                m_links.push_back(phrase.follow);
            }
            if (!cursor.atBlockStart())
                cursor.insertText(" ", QTextCharFormat());
            cursor.insertText(phrase.text, format);
        }
    }
    moveCursor(QTextCursor::Start);
}

} // namespace espalier::widgets
