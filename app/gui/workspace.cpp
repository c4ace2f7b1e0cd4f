#include "gui/workspace.h"

#include "base/text_tools.h"
#include "gui/desktop/settings.h"
#include "gui/kinds/kinds_mode.h"
#include "gui/mapping/mapping_mode.h"
#include "gui/panes/exporter.h"
#include "gui/panes/outline_pane.h"
#include "gui/panes/problems_pane.h"
#include "gui/panes/run_status.h"
#include "gui/panes/solution_pane.h"
#include "gui/panes/work_indicator.h"
#include "gui/project/project_commands.h"
#include "gui/project/run_settings_dialog.h"
#include "gui/queries/queries_mode.h"
#include "gui/schemas/schemas_mode.h"
#include "gui/tables/tables_mode.h"
#include "widgets/style/icons.h"
#include "widgets/style/strings.h"

#include <QBoxLayout>
#include <QKeyEvent>
#include <QMenuBar>
#include <QSplitter>
#include <QToolButton>

namespace espalier::gui {
namespace {

using widgets::icon;

/// Unlike one of QMenu::addSeparator(), it leaves the menu when its owner goes.
QAction* makeSeparator(QObject* owner)
{
    auto* separator = new QAction(owner);
    separator->setSeparator(true);
    return separator;
}

} // namespace

Workspace::Workspace(OpenProject& project, const Menus& menus)
    : m_project(project), m_menus(menus), m_preview(project), m_recovery(project), m_diskWatch(project),
      m_banner(new widgets::Banner), m_refusal(new widgets::Banner), m_modePane(new widgets::Pane),
      m_outline(new OutlinePane(project, m_preview)), m_solution(new SolutionPane(project, m_preview)),
      m_problems(new ProblemsPane(project, m_preview))
{
    auto* columns = new QSplitter(Qt::Horizontal);
    for (QWidget* column : std::initializer_list<QWidget*>{m_outline, m_modePane, m_solution})
        columns->addWidget(column);
    // The outline keeps its width, whatever the window and the other two do.
    columns->setStretchFactor(1, 1);
    columns->setStretchFactor(2, 1);
    auto* toast = new widgets::Toast;
    auto* work = new QWidget; // The toast takes its room from here, so that the buttons of Problems stay put.
    widgets::stack(work, {columns, toast})->setStretch(0, 1);
    auto* rows = new QSplitter(Qt::Vertical);
    rows->addWidget(work);
    rows->addWidget(m_problems);
    auto* status = new RunStatus(project, m_preview);
    widgets::stack(this, {m_banner, m_refusal, rows, status})->setStretch(2, 1);
    settings::keepProportions(*columns, "columns", {150, 905, 310});
    settings::keepProportions(*rows, "rows", {8600, 1400});
    setFocusProxy(m_modePane);

    addCommands();
    addRunCommands(*status);
    addMode(new MappingMode(project, m_preview, *menus.edit));
    addMode(new SchemasMode(project));
    addMode(new TablesMode(project, m_preview));
    addMode(new KindsMode(project, m_preview));
    addMode(new QueriesMode(project, m_preview));
    connect(m_modePane, &widgets::Pane::pageChanged, this, &Workspace::showMode);
    showMode();

    connect(&project.navigator(), &Navigator::remarked, toast, &widgets::Toast::say);
    connect(&project.navigator(), &Navigator::placeWanted, this, &Workspace::reveal);
    connect(&project.navigator(), &Navigator::exportRefused, this, &Workspace::explainRefusal);
    connect(m_solution, &SolutionPane::wanted, this, [this] {
        m_solutionSwitch->setChecked(true);
        if (!static_cast<Mode*>(m_modePane->currentPage())->showsSolution())
            m_modePane->showPage(m_modes.front().first);
    });
    connect(&project, &OpenProject::outdated, m_refusal, &QWidget::hide);
    guardAgainstLoss();
}

Workspace::~Workspace()
{
    // The panes refer to members, which would otherwise go before them.
    while (auto* child = findChild<QWidget*>(QString(), Qt::FindDirectChildrenOnly))
        delete child;
}

QString Workspace::manualTopic() const
{
    return static_cast<const Mode*>(m_modePane->currentPage())->manualTopic();
}

void Workspace::addMode(Mode* mode)
{
    auto* menu = new QMenu(mode->title(), this);
    mode->fillMenu(*menu);
    m_menus.bar->insertMenu(m_menus.help->menuAction(), menu);
    m_modes.emplace_back(mode, menu);
    m_modePane->addPage(mode, mode->title().remove('&'));

    const auto show = [this, mode] { m_modePane->showPage(mode); };
    connect(mode, &Mode::wanted, this, show);
    auto* action = new QAction(mode->title(), this);
    action->setShortcut(QString("Ctrl+%1").arg(m_modes.size()));
    connect(action, &QAction::triggered, this, [show, mode] {
        show();
        mode->setFocus();
    });
    m_menus.view->addAction(action);
}

void Workspace::showMode()
{
    for (const auto& [mode, menu] : m_modes) {
        const bool isShown = mode == m_modePane->currentPage();
        menu->menuAction()->setVisible(isShown);
        if (isShown)
            m_solution->setVisible(mode->showsSolution() && m_solutionSwitch->isChecked());
    }
}

void Workspace::reveal(const Span& place)
{
    if (static_cast<Mode*>(m_modePane->currentPage())->reveal(place))
        return;
    for (const auto& entry : m_modes) {
        if (entry.first->reveal(place)) {
            m_modePane->showPage(entry.first);
            return;
        }
    }
}

void Workspace::explainRefusal(const std::vector<Finding>& findings)
{
    const Finding& first = findings.front();
    const int others = static_cast<int>(findings.size()) - 1;
    QString message = tr("Nothing was exported: %1").arg(widgets::translated(first.diagnostic.what)) + '.';
    std::vector<std::string> names;
    for (const Finding& other : std::span(findings).subspan(1))
        names.push_back(authoring::lastStepOf(other.path));
    if (others > 0)
        message += ' ' + tr("Problems lists %Ln more: %1", nullptr, others).arg(widgets::toQt(listed(names)));
    m_refusal->present(Severity::Error, message,
                       {{tr("Go to It"), [this, first] { emit m_project.navigator().findingWanted(first); }},
                        {others > 0 ? tr("Allow All %L1").arg(findings.size()) : tr("Allow It"),
                         [this, findings] { ProjectCommands(m_project, this).allow(findings); }},
                        {tr("Dismiss")}});
}

void Workspace::addCommands()
{
    QAction* undo = m_project.undoStack().createUndoAction(this, tr("&Undo"));
    undo->setIcon(icon("undo"));
    undo->setShortcuts(QKeySequence::Undo);
    QAction* redo = m_project.undoStack().createRedoAction(this, tr("&Redo"));
    redo->setIcon(icon("redo"));
    redo->setShortcuts({Qt::CTRL | Qt::SHIFT | Qt::Key_Z, Qt::CTRL | Qt::Key_Y});
    m_menus.edit->addActions({undo, redo});
    addClipboardCommands();

    m_modePane->bar().addButton(undo, Qt::ToolButtonIconOnly);
    m_modePane->bar().addButton(redo, Qt::ToolButtonIconOnly);

    addPaneSwitch(tr("&Project Outline"), "outline", m_outline);
    m_solutionSwitch = addPaneSwitch(tr("S&olution"), "solution", m_solution);
    addPaneSwitch(tr("P&roblems"), "problems", m_problems);
    for (const int direction : {1, -1}) {
        auto* action = new QAction(direction > 0 ? tr("&Next Pane") : tr("Pre&vious Pane"), this);
        action->setShortcut(direction > 0 ? QKeySequence(Qt::Key_F6) : QKeySequence(Qt::SHIFT | Qt::Key_F6));
        connect(action, &QAction::triggered, this, [this, direction] { focusNextPane(direction); });
        m_menus.view->addAction(action);
    }
    m_menus.view->addAction(makeSeparator(this));
}

void Workspace::addRunCommands(RunStatus& status)
{
    auto* exporter = new Exporter(m_project, m_preview, m_solution->answers(), this);
    status.addPermanentWidget(exporter->indicator());
    connect(exporter, &Exporter::failed, this,
            [this](const QString& message) { m_banner->present(Severity::Error, message, {{tr("Dismiss")}}); });

    auto* run = new QAction(icon("run", widgets::theme::Ink::Success), tr("R&un"), this);
    run->setShortcut(Qt::Key_F5);
    run->setToolTip(tr("Run again (F5). The solution also follows each edit by itself."));
    connect(run, &QAction::triggered, &m_preview, &Preview::runAgain);
    connect(run, &QAction::triggered, exporter, &Exporter::runOnServer);
    auto* configure = new QAction(tr("Run Sett&ings…"), this);
    connect(configure, &QAction::triggered, this, [this] {
        if (RunSettingsDialog dialog(m_preview.options(), this); dialog.exec() == QDialog::Accepted)
            m_preview.setOptions(dialog.options());
    });
    m_menus.file->insertActions(m_menus.endOfFileCommands,
                                {makeSeparator(this), run, status.stopAction(), configure, exporter->menuAction()});
    m_modePane->bar().addButton(run);
    m_modePane->bar().addButton(exporter->menuAction())->setPopupMode(QToolButton::InstantPopup);
}

void Workspace::addClipboardCommands()
{
    m_menus.edit->addAction(makeSeparator(this));
    for (const auto& [label, key] :
         {std::pair(tr("Cu&t"), QKeySequence::Cut), std::pair(tr("&Copy"), QKeySequence::Copy),
          std::pair(tr("&Paste"), QKeySequence::Paste)}) {
        // The keys are only shown, as they must go on reaching whichever view has the focus.
        const QKeySequence keys(key);
        auto* action = new QAction(label + '\t' + keys.toString(QKeySequence::NativeText), this);
        connect(action, &QAction::triggered, this, [this, keys] {
            QKeyEvent press(QEvent::KeyPress, keys[0].key(), keys[0].keyboardModifiers());
            if (QWidget* view = window()->focusWidget())
                QCoreApplication::sendEvent(view, &press);
        });
        m_menus.edit->addAction(action);
    }
    m_menus.edit->addAction(makeSeparator(this));
}

QAction* Workspace::addPaneSwitch(const QString& label, const QString& name, QWidget* pane)
{
    auto* action = new QAction(label, this);
    settings::keepChecked(*action, name, true);
    pane->setVisible(action->isChecked());
    connect(action, &QAction::toggled, pane, &QWidget::setVisible);
    m_menus.view->addAction(action);
    return action;
}

void Workspace::focusNextPane(int direction)
{
    QList<widgets::Pane*> panes = findChildren<widgets::Pane*>();
    panes.removeIf([](const widgets::Pane* pane) { return !pane->isVisible() || pane->isCollapsed(); });
    std::ranges::stable_sort(panes, {}, [this](const QWidget* pane) {
        const QPoint corner = pane->mapTo(this, QPoint());
        return std::tuple(pane == m_problems, corner.x(), corner.y());
    });
    qsizetype current = 0;
    for (qsizetype i = 0; i < panes.size(); ++i) {
        if (panes[i]->isAncestorOf(window()->focusWidget()))
            current = i; // Of panes within panes, the innermost comes last.
    }
    panes[(current + panes.size() + direction) % panes.size()]->setFocus(Qt::ShortcutFocusReason);
}

void Workspace::guardAgainstLoss()
{
    if (m_recovery.restore()) {
        m_banner->present(
            Severity::Note, tr("Espalier ended without saving last time. Your unsaved work has been recovered."),
            {{tr("Keep It")}, {tr("Go Back to the Saved File"), [this] { m_project.undoStack().setIndex(0); }}});
    }
    const auto reload = [this] {
        try {
            m_project.reload();
        } catch (const Failure& failure) {
            m_banner->present(Severity::Error, widgets::translated(failure.diagnostics().front()), {{tr("Dismiss")}});
        }
    };
    connect(&m_diskWatch, &DiskWatch::projectChanged, this, [this, reload] {
        m_banner->present(
            Severity::Warning, tr("Another program has changed this project on disk. A reload can be undone."),
            {{tr("Re&load"), reload}, {tr("&Keep Mine"), [this] { m_project.undoStack().resetClean(); }}});
    });
    connect(&m_diskWatch, &DiskWatch::projectUnreadable, this, [this](const QString& reason) {
        m_project.undoStack().resetClean();
        m_banner->present(Severity::Warning,
                          tr("The project's file is no longer as it was: %1. Save to write it again.").arg(reason),
                          {{tr("Save As…"), [this] { emit saveAsWanted(); }}, {tr("Dismiss")}});
    });
    connect(&m_project, &OpenProject::saved, m_banner, &QWidget::hide);
}

} // namespace espalier::gui
