#pragma once

#include <QTextBrowser>

namespace espalier::widgets {

/// Typesets Markdown pages from the program's resources, and follows the links between them.
class MarkdownView : public QTextBrowser {
    Q_OBJECT

public:
    explicit MarkdownView(QWidget* parent = nullptr);

    QVariant loadResource(int type, const QUrl& name) override;

protected:
    void doSetSource(const QUrl& name, QTextDocument::ResourceType type) override;
    void changeEvent(QEvent* event) override;

private:
    void follow(const QUrl& link);
    void typeset();
};

} // namespace espalier::widgets
