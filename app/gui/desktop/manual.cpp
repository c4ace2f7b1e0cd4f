#include "gui/desktop/manual.h"

#include "gui/desktop/settings.h"
#include "widgets/preview/markdown_view.h"
#include "widgets/style/icons.h"
#include "widgets/style/pane.h"

#include <QBoxLayout>
#include <QDir>
#include <QLineEdit>
#include <QListWidget>
#include <QScreen>
#include <QShortcut>
#include <QSplitter>

namespace espalier::gui {
namespace {

QUrl urlOfTopic(const QString& topic)
{
    QUrl url("qrc:/docs/" + topic);
    url.setPath(url.path() + ".md");
    return url;
}

/// The pages for a new user come first.
QStringList manualPages()
{
    QStringList pages{"tutorial", "workbench", "cookbook", "language"};
    pages.removeIf([](const QString& page) { return !QFile::exists(":/docs/" + page + ".md"); });
    for (const QFileInfo& file : QDir(":/docs").entryInfoList({"*.md"}, QDir::Files, QDir::Name))
        pages << file.baseName();
    pages.removeDuplicates();
    return pages;
}

} // namespace

Manual::Manual(QWidget* parent)
    : QDialog(parent), m_words(new QLineEdit), m_pages(new QListWidget), m_view(new widgets::MarkdownView)
{
    setWindowTitle(tr("Manual"));
    resize(screen()->availableSize().boundedTo({1080, 720}));
    m_words->setAccessibleName(tr("Search the manual"));
    m_words->setPlaceholderText(tr("Search"));
    m_words->setClearButtonEnabled(true);
    m_words->addAction(widgets::icon("search"), QLineEdit::LeadingPosition);
    m_pages->setAccessibleName(tr("Pages"));
    m_pages->setFrameShape(QFrame::NoFrame);
    m_pages->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    m_view->setAccessibleName(tr("Manual"));

    auto* bar = new widgets::Bar;
    bar->add(m_words);
    auto* contents = new QWidget;
    widgets::stack(contents, {bar, m_pages});
    auto* halves = new QSplitter;
    halves->addWidget(contents);
    halves->addWidget(m_view);
    widgets::stack(this, {halves});
    settings::keepProportions(*halves, "manual", {2100, 7900});

    listPages();
    connect(m_words, &QLineEdit::textChanged, this, &Manual::listPages);
    connect(m_words, &QLineEdit::returnPressed, this, &Manual::findNext);
    connect(m_view, &QTextBrowser::sourceChanged, this, &Manual::markCurrentPage);
    connect(m_pages, &QListWidget::currentItemChanged, this, [this](const QListWidgetItem* page) {
        if (page != nullptr) {
            m_view->setSource(page->data(Qt::UserRole).toUrl());
            m_view->find(m_words->text());
        }
    });
    new QShortcut(QKeySequence::Find, m_words, [this] {
        m_words->setFocus();
        m_words->selectAll();
    });
    new QShortcut(QKeySequence::FindNext, m_words, [this] { findNext(); });
}

void Manual::showTopic(const QString& topic)
{
    m_words->clear();
    show();
    m_view->setSource(urlOfTopic(topic));
    m_view->setFocus();
    raise();
    activateWindow();
}

void Manual::listPages()
{
    const QSignalBlocker quiet(m_pages);
    m_pages->clear();
    for (const QString& page : manualPages()) {
        QFile file(":/docs/" + page + ".md");
        const QString text = file.open(QIODevice::ReadOnly) ? QString::fromUtf8(file.readAll()) : QString();
        if (text.contains(m_words->text(), Qt::CaseInsensitive)) {
            auto* item = new QListWidgetItem(text.section('\n', 0, 0).remove('#').remove('`'), m_pages);
            item->setData(Qt::UserRole, urlOfTopic(page));
        }
    }
    markCurrentPage();
}

void Manual::markCurrentPage()
{
    const QSignalBlocker quiet(m_pages);
    for (int row = 0; row < m_pages->count(); ++row) {
        if (m_pages->item(row)->data(Qt::UserRole).toUrl().path() == m_view->source().path())
            m_pages->setCurrentRow(row);
    }
}

void Manual::findNext()
{
    if (m_pages->count() == 0 || m_view->find(m_words->text()))
        return;
    m_pages->setCurrentRow((m_pages->currentRow() + 1) % m_pages->count());
    m_view->moveCursor(QTextCursor::Start);
    m_view->find(m_words->text());
}

} // namespace espalier::gui
