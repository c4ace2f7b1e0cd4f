#include "gui/modes/diagram_commands.h"

#include "gui/project/open_project.h"
#include "widgets/graph/graph_export.h"
#include "widgets/graph/graph_view.h"
#include "widgets/style/icons.h"
#include "widgets/style/pane.h"
#include "widgets/style/strings.h"

#include <QAction>
#include <QBoxLayout>
#include <QCoreApplication>
#include <QFileDialog>
#include <QToolBar>

namespace espalier::gui {
namespace {

constexpr auto exportName = "export picture";

class PictureExport : public QAction {
    Q_DECLARE_TR_FUNCTIONS(PictureExport)

public:
    PictureExport(OpenProject& project, widgets::GraphView& view)
        : QAction(widgets::icon("export"), tr("E&xport Picture…"), &view), m_project(project), m_view(view)
    {
        setObjectName(exportName);
        setToolTip(tr("Export the diagram as SVG, PNG or PDF"));
        connect(this, &QAction::triggered, this, [this] { write(askForFile()); });
    }

private:
    [[nodiscard]] QString askForFile() const
    {
        const QString stem = QFileInfo(widgets::toQt(m_view.diagram().title)).completeBaseName();
        QFileDialog dialog(&m_view, tr("Export Picture"), QFileInfo(m_project.path()).path());
        dialog.setAcceptMode(QFileDialog::AcceptSave);
        dialog.setMimeTypeFilters({"image/svg+xml", "image/png", "application/pdf"});
        dialog.setDefaultSuffix("svg");
        dialog.selectFile(stem.isEmpty() ? tr("diagram") : stem);
        connect(&dialog, &QFileDialog::filterSelected, &dialog, [&dialog](const QString& filter) {
            dialog.setDefaultSuffix(filter.contains("*.png") ? "png" : filter.contains("*.pdf") ? "pdf" : "svg");
        });
        return dialog.exec() == QDialog::Accepted ? dialog.selectedFiles().value(0) : QString();
    }

    void write(const QString& path)
    {
        if (path.isEmpty())
            return;
        m_jobs.push_back(m_worker.run(
            [diagram = m_view.diagram(), path](const Monitor& monitor) {
                widgets::exportPicture(diagram::layOut(diagram, monitor.stop), widgets::toPath(path));
                return QFileInfo(path).fileName();
            },
            [this](const Result<QString>& name) {
                if (name.value)
                    emit m_project.navigator().remarked(Severity::Note, tr("Exported %1.").arg(*name.value));
                else
                    emit m_project.navigator().remarked(Severity::Error, widgets::translated(name.diagnostics.front()));
            }));
    }

    OpenProject& m_project;
    widgets::GraphView& m_view;
    Worker m_worker;
    std::vector<Job> m_jobs; ///< A later export does not stop an earlier one.
};

} // namespace

QAction* makeExportAction(OpenProject& project, widgets::GraphView& view)
{
    return new PictureExport(project, view);
}

QWidget* withPictureButtons(OpenProject& project, widgets::GraphView* view)
{
    makeExportAction(project, *view);
    auto* buttons = new QToolBar;
    buttons->setOrientation(Qt::Vertical);
    buttons->setIconSize({16, 16});
    for (QAction* command : pictureCommands(*view)) {
        buttons->addAction(command);
        buttons->widgetForAction(command)->setFocusPolicy(Qt::TabFocus);
    }
    auto* both = new QWidget;
    widgets::stack(both, {view, buttons})->setDirection(QBoxLayout::LeftToRight);
    both->setFocusProxy(view);
    return both;
}

QList<QAction*> pictureCommands(const widgets::GraphView& view)
{
    return view.zoomActions() + QList{view.findChild<QAction*>(exportName)};
}

std::string inUsersLanguage(const Text& words)
{
    return widgets::translated(words).toStdString();
}

} // namespace espalier::gui
