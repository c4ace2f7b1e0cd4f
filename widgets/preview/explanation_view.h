#pragma once

#include "widgets/style/theme.h"

#include <QTextBrowser>

#include <functional>

namespace espalier::widgets {

/// A run of plain text in an explanation.
struct Phrase {
    QString text;
    theme::Ink ink = theme::Ink::Text;
    bool isBold = false;
    std::function<void()> follow; ///< Makes it a link.
};

struct Paragraph {
    std::vector<Phrase> phrases; ///< Shown with spaces between them.
    bool isDetail = false;       ///< Indented, and close to the paragraph above.
};

/// Short prose with links, which the mouse or the keyboard can follow. No text is ever read as markup.
class ExplanationView : public QTextBrowser {
    Q_OBJECT

public:
    explicit ExplanationView(QWidget* parent = nullptr);

    void setParagraphs(std::vector<Paragraph> paragraphs);

protected:
    void changeEvent(QEvent* event) override;

private:
    void compose();

    std::vector<Paragraph> m_paragraphs;
    std::vector<std::function<void()>> m_links;
};

} // namespace espalier::widgets
