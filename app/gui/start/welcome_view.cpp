#include "gui/start/welcome_view.h"

#include "gui/desktop/settings.h"
#include "gui/project/recovery.h"
#include "gui/start/examples.h"
#include "widgets/style/card_button.h"
#include "widgets/style/icons.h"
#include "widgets/style/notices.h"

#include <QBoxLayout>
#include <QDir>

namespace espalier::gui {
namespace {

using widgets::CardButton;
using widgets::icon;
using widgets::InkLabel;
using widgets::theme::Ink;

constexpr qsizetype shownProjects = 4;
constexpr int cardInset = 12;

QLabel* makeLabel(const QString& text, Ink ink, qreal scale)
{
    auto* label = new InkLabel(text, ink);
    label->setFont(widgets::theme::scaled(label->font(), scale));
    return label;
}

QLabel* makeHeading(const QString& text)
{
    QLabel* label = makeLabel(text, Ink::Muted, 1.2);
    label->setContentsMargins(cardInset, 22, 0, 6);
    return label;
}

QBoxLayout* makeMasthead()
{
    auto* logo = new QLabel;
    logo->setPixmap(QIcon(":/icons/espalier.svg").pixmap(64));
    auto* words = new QVBoxLayout;
    words->setSpacing(0);
    words->addWidget(makeLabel("Espalier", Ink::Text, 2.5));
    words->addWidget(makeLabel(WelcomeView::tr("Draw how one XML format becomes another, and watch the result grow."),
                               Ink::Muted, 1.1));
    auto* row = new QHBoxLayout;
    row->setContentsMargins(cardInset, 0, 0, 8);
    row->setSpacing(18);
    row->addWidget(logo);
    row->addLayout(words, 1);
    return row;
}

} // namespace

WelcomeView::WelcomeView(QWidget* parent) : QWidget(parent), m_recent(new QVBoxLayout)
{
    setBackgroundRole(QPalette::Base);
    setAutoFillBackground(true);
    auto* grid = new QGridLayout(this);
    grid->setHorizontalSpacing(28);
    grid->addLayout(makeMasthead(), 1, 1, 1, 2);
    grid->addLayout(makeStartColumn(), 2, 1);
    grid->addLayout(makeExampleColumn(), 2, 2);
    grid->setColumnStretch(0, 1);
    grid->setColumnStretch(3, 1);
    grid->setRowStretch(0, 2);
    grid->setRowStretch(3, 3);
}

void WelcomeView::refresh()
{
    while (const std::unique_ptr<QLayoutItem> item{m_recent->takeAt(0)})
        delete item->widget();
    const QStringList unsaved = Recovery::abandonedProjects();
    QStringList paths = settings::recentProjects();
    paths.removeIf([&unsaved](const QString& path) { return unsaved.contains(path) || !QFile::exists(path); });
    for (const QString& path : (unsaved + paths).mid(0, shownProjects)) {
        const QFileInfo file(path);
        auto* card =
            unsaved.contains(path)
                ? new CardButton(icon("warning", Ink::Warning), file.fileName(), tr("Has unsaved work to recover"))
                : new CardButton(icon("document"), file.fileName(), QDir::toNativeSeparators(file.path()));
        connect(card, &CardButton::clicked, this, [this, path] { emit projectChosen(path); });
        m_recent->addWidget(card);
    }
    if (m_recent->count() == 0) {
        auto* none = new InkLabel(tr("The projects that you open will be listed here."));
        none->setContentsMargins(cardInset, 6, 0, 0);
        m_recent->addWidget(none);
    }
}

QBoxLayout* WelcomeView::makeStartColumn()
{
    auto* create = new CardButton(icon("new", Ink::Accent), tr("New project"),
                                  tr("Choose schemas or samples, or drop them on this window"));
    auto* open = new CardButton(icon("open", Ink::Accent), tr("Open a project"), tr("Go on with an .esp file"));
    auto* learn = new CardButton(icon("note", Ink::Accent), tr("Take the tutorial"),
                                 tr("From two files to an exported result in ten minutes"));
    connect(learn, &CardButton::clicked, this, &WelcomeView::tutorialWanted);
    connect(create, &CardButton::clicked, this, &WelcomeView::newProjectWanted);
    connect(open, &CardButton::clicked, this, &WelcomeView::openDialogWanted);
    setFocusProxy(create);

    auto* column = new QVBoxLayout;
    column->setSpacing(2);
    column->addWidget(makeHeading(tr("Start")));
    column->addWidget(create);
    column->addWidget(open);
    column->addWidget(learn);
    column->addWidget(makeHeading(tr("Recent")));
    column->addLayout(m_recent);
    column->addStretch();
    return column;
}

QBoxLayout* WelcomeView::makeExampleColumn()
{
    auto* column = new QVBoxLayout;
    column->setSpacing(2);
    column->addWidget(makeHeading(tr("Examples")));
    for (const Example& example : examples()) {
        auto* card = new CardButton(icon(example.icon, Ink::Success), example.title, example.summary);
        connect(card, &CardButton::clicked, this, [this, name = example.name] { emit exampleChosen(name); });
        column->addWidget(card);
    }
    column->addStretch();
    return column;
}

} // namespace espalier::gui
