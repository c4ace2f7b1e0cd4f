#include "gui/main_window.h"

#include "gui/desktop/command_palette.h"
#include "gui/desktop/file_dialogs.h"
#include "gui/desktop/manual.h"
#include "gui/desktop/preferences_dialog.h"
#include "gui/desktop/settings.h"
#include "gui/project/recovery.h"
#include "gui/start/examples.h"
#include "gui/start/new_project_dialog.h"
#include "gui/start/welcome_view.h"
#include "widgets/style/icons.h"
#include "widgets/style/strings.h"

#include <QCloseEvent>
#include <QDir>
#include <QMenuBar>
#include <QMessageBox>
#include <QScreen>

namespace espalier::gui {

using widgets::icon;

MainWindow::MainWindow() : m_trouble(new widgets::Banner), m_pages(new QStackedWidget), m_welcome(new WelcomeView)
{
    m_pages->addWidget(m_welcome);
    setCentralWidget(new QWidget);
    widgets::stack(centralWidget(), {m_trouble, m_pages});
    setAcceptDrops(true);

    makeFileMenu();
    m_menus.edit = menuBar()->addMenu(tr("&Edit"));
    makeViewMenu();
    makeHelpMenu();
    connect(m_welcome, &WelcomeView::newProjectWanted, this, [this] { newProject({}); });
    connect(m_welcome, &WelcomeView::openDialogWanted, this, &MainWindow::chooseProject);
    connect(m_welcome, &WelcomeView::tutorialWanted, this, [this] {
        openExample("contacts");
        showManual("tutorial");
    });
    connect(m_welcome, &WelcomeView::projectChosen, this, &MainWindow::openProject);
    connect(m_welcome, &WelcomeView::exampleChosen, this, &MainWindow::openExample);

    if (!restoreGeometry(settings::windowGeometry()))
        resize(screen()->availableSize().boundedTo({1500, 900}));
    showProject(nullptr);
}

void MainWindow::openProject(const QString& path)
{
    const QString absolute = QFileInfo(path).absoluteFilePath();
    if (!mayLeaveProject())
        return;
    attempt([&] {
        const bool onlyCopyIsLeft = !QFile::exists(absolute) && Recovery::abandonedProjects().contains(absolute);
        showProject(std::make_unique<OpenProject>(absolute, onlyCopyIsLeft ? TextFile() : readProjectFile(absolute)));
    });
}

void MainWindow::openExample(const QString& name)
{
    attempt([&] { openProject(copyExample(name)); });
}

void MainWindow::closeEvent(QCloseEvent* event)
{
    event->setAccepted(mayLeaveProject());
    settings::setWindowGeometry(saveGeometry());
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event)
{
    if (!draggedFiles(*event->mimeData()).isEmpty())
        event->accept();
}

void MainWindow::dropEvent(QDropEvent* event)
{
    event->setDropAction(Qt::CopyAction);
    event->accept();
    // A dialog must wait until the drop is over, or it would hold up the program that the files come from.
    QTimer::singleShot(0, this, [this, files = draggedFiles(*event->mimeData())] {
        if (files.value(0).endsWith(".esp", Qt::CaseInsensitive))
            openProject(files.front());
        else
            newProject(files);
    });
}

void MainWindow::makeFileMenu()
{
    QMenu* file = m_menus.file = menuBar()->addMenu(tr("&File"));
    file->addAction(icon("new"), tr("&New Project…"), QKeySequence::New, this, [this] { newProject({}); });
    file->addAction(icon("open"), tr("&Open…"), QKeySequence::Open, this, &MainWindow::chooseProject);
    QMenu* recent = file->addMenu(tr("Open &Recent"));
    connect(file, &QMenu::aboutToShow, this, [this, recent] {
        recent->clear();
        for (const QString& path : settings::recentProjects())
            recent->addAction(QDir::toNativeSeparators(path).replace('&', "&&"), this,
                              [this, path] { openProject(path); });
        recent->setEnabled(!recent->isEmpty());
    });
    QMenu* exampleMenu = file->addMenu(tr("Open E&xample"));
    for (const Example& example : examples())
        exampleMenu->addAction(example.title, this, [this, name = example.name] { openExample(name); });
    file->addSeparator();
    m_projectActions << file->addAction(icon("save"), tr("&Save"), QKeySequence::Save, this, &MainWindow::save)
                     << file->addAction(tr("Save &As…"), Qt::CTRL | Qt::SHIFT | Qt::Key_S, this, &MainWindow::saveAs);
    m_menus.endOfFileCommands = file->addSeparator();
    file->addAction(tr("&Preferences…"), Qt::CTRL | Qt::Key_Comma, this,
                    [this] { (new PreferencesDialog(this))->open(); });
    m_projectActions << file->addAction(tr("&Close Project"), Qt::CTRL | Qt::Key_W, this, [this] {
        if (mayLeaveProject())
            showProject(nullptr);
    });
    file->addAction(tr("&Quit"), Qt::CTRL | Qt::Key_Q, this, &QWidget::close);
}

void MainWindow::makeViewMenu()
{
    m_menus.view = menuBar()->addMenu(tr("&View"));
    m_menus.view->addAction(icon("search"), tr("&Command Palette…"), Qt::CTRL | Qt::SHIFT | Qt::Key_P, this,
                            [this] { (new CommandPalette(*menuBar()))->open(); });
    m_menus.view->addAction(tr("&Full Screen"), Qt::Key_F11, this,
                            [this] { setWindowState(windowState() ^ Qt::WindowFullScreen); });
    m_menus.view->addSeparator();
}

void MainWindow::makeHelpMenu()
{
    m_menus.bar = menuBar();
    m_menus.help = menuBar()->addMenu(tr("&Help"));
    m_menus.help->addAction(tr("&Manual"), Qt::Key_F1, this,
                            [this] { showManual(m_workspace ? m_workspace->manualTopic() : "workbench"); });
    m_menus.help->addAction(tr("&Tutorial"), this, [this] { showManual("tutorial"); });
    m_menus.help->addAction(tr("&Keyboard Shortcuts"), this, [this] { showManual("workbench#keyboard"); });
    m_menus.help->addSeparator();
    m_menus.help->addAction(tr("&About Espalier"), this, [this] {
        QMessageBox::about(
            this, tr("About Espalier"),
            tr("Espalier %1\n\nA workbench for XML data exchange.").arg(QCoreApplication::applicationVersion()) +
                "\n\n" +
                tr("It uses Qt and GMP (LGPL-3.0), QScintilla (GPL-3.0) and other libraries. Their notices are in the "
                   "file "
                   "“copyright” that is installed with the manual."));
    });
}

void MainWindow::showManual(const QString& topic)
{
    if (m_manual == nullptr)
        m_manual = new Manual(this);
    m_manual->showTopic(topic);
}

void MainWindow::newProject(const QStringList& files)
{
    if (NewProjectDialog dialog(files, this); dialog.exec() == QDialog::Accepted)
        openProject(dialog.projectPath());
}

void MainWindow::chooseProject()
{
    const QString near = QFileInfo(settings::recentProjects().value(0)).path();
    if (const QString path = FileDialogs::toOpen(this, tr("Open a Project"), FileDialogs::Kind::Project, near);
        !path.isEmpty())
        openProject(path);
}

void MainWindow::showProject(std::unique_ptr<OpenProject> project)
{
    m_trouble->hide(); // Its offers are about the project that goes.
    m_workspace.reset();
    m_project = std::move(project);
    for (QAction* action : m_projectActions)
        action->setEnabled(m_project != nullptr);
    m_menus.edit->setEnabled(m_project != nullptr);
    if (m_project) {
        settings::addRecentProject(m_project->path());
        m_workspace = std::make_unique<Workspace>(*m_project, m_menus);
        m_pages->setCurrentIndex(m_pages->addWidget(m_workspace.get()));
        connect(m_workspace.get(), &Workspace::saveAsWanted, this, &MainWindow::saveAs);
        connect(&m_project->undoStack(), &QUndoStack::cleanChanged, m_workspace.get(), [this] { showTitle(); });
    } else {
        m_welcome->refresh();
    }
    m_pages->currentWidget()->setFocus();
    showTitle();
}

void MainWindow::showTitle()
{
    setWindowTitle(m_project ? QFileInfo(m_project->path()).fileName() + "[*]" : QString());
    setWindowModified(m_project && m_project->isModified());
}

bool MainWindow::save()
{
    return attempt([this] { m_project->save(); }, {{tr("Save As…"), [this] { saveAs(); }}});
}

bool MainWindow::saveAs()
{
    const QString path =
        FileDialogs::toSave(this, tr("Save the Project As"), FileDialogs::Kind::Project, m_project->path());
    return !path.isEmpty() && attempt([&] {
        m_project->saveAs(path);
        settings::addRecentProject(path);
        showTitle();
    });
}

bool MainWindow::mayLeaveProject()
{
    if (!m_project || !m_project->isModified())
        return true;
    QMessageBox question(QMessageBox::Warning, tr("Unsaved Changes"),
                         tr("Save the changes to %1?").arg(QFileInfo(m_project->path()).fileName()),
                         QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, this);
    question.setTextFormat(Qt::PlainText);
    question.setDefaultButton(QMessageBox::Save);
    const int answer = question.exec();
    return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save());
}

bool MainWindow::attempt(const std::function<void()>& action, std::vector<widgets::Offer> waysOut)
{
    m_trouble->hide();
    try {
        action();
        return true;
    } catch (const Failure& failure) {
        const Diagnostic& problem = failure.diagnostics().front();
        waysOut.push_back({tr("Dismiss")});
        m_trouble->present(Severity::Error,
                           tr("%1: %2").arg(widgets::toQt(describe(problem.where)), widgets::translated(problem)),
                           waysOut);
        return false;
    }
}

} // namespace espalier::gui
