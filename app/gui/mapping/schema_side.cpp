#include "gui/mapping/schema_side.h"

#include "authoring/survey.h"
#include "gui/desktop/file_dialogs.h"
#include "gui/mapping/sample_values.h"
#include "gui/project/project_commands.h"
#include "language/syntax.h"
#include "schema/files/loading.h"
#include "widgets/style/icons.h"
#include "widgets/style/strings.h"

#include <QAction>
#include <QDropEvent>
#include <QFileInfo>
#include <QInputDialog>

namespace espalier::gui {
namespace {

using authoring::NodePath;
using authoring::Side;

constexpr std::size_t mostUnfed = 1000;

struct Survey {
    authoring::Marker marker;
    std::vector<NodePath> unfed;
};

const std::optional<language::FileStatement>& statementOf(const CheckedProject& project, Side side)
{
    return side == Side::Source ? project.syntax().source : project.syntax().target;
}

/// The likely ones first.
QStringList rootNames(const schema::Schema& schema)
{
    QStringList names;
    for (const schema::ElementId element : schema.rootCandidates())
        names << widgets::toQt(schema.elements[element].name.local);
    for (const auto& entry : schema.globalElements)
        names << widgets::toQt(entry.first.local);
    names.removeDuplicates();
    return names;
}

} // namespace

SchemaSide::SchemaSide(OpenProject& project, Side side, widgets::SidePanel& panel)
    : SchemaBrowser(project, panel), m_project(project), m_side(side), m_panel(panel),
      m_foldAll(new QAction(widgets::icon("fold"), tr("&Fold All"), this))
{
    panel.installEventFilter(this);
    panel.placeholder().showHint(tr("Reading the schema…"));
    m_onlyPressing = side == Side::Source ? addFilter(tr("Only Nodes in the &Sample"), tr("In Sample"),
                                                      tr("Show only the nodes that the sample has"))
                                          : addFilter(tr("Only Required and &Unfed Nodes"), tr("Unfed"),
                                                      tr("Show only the required nodes that no rule feeds"));
    m_onlyConnected =
        addFilter(tr("Only &Connected Nodes"), tr("Connected"), tr("Show only the nodes at which a line ends"));
    panel.bar().addButton(m_foldAll, Qt::ToolButtonIconOnly);
    connect(m_foldAll, &QAction::triggered, this, &SchemaSide::foldAll);
    if (side == Side::Source)
        connect(&samples(), &SampleValues::changed, this, &SchemaSide::showUnread);
}

void SchemaSide::showProject(const CheckedProject& project, const std::vector<authoring::Connection>& connections)
{
    m_connections = connections;
    m_connected.clear();
    Paths landmarks;
    for (const authoring::Connection& connection : connections) {
        const Paths& ends = m_side == Side::Source ? connection.sources : connection.targets;
        m_connected.insert(m_connected.end(), ends.begin(), ends.end());
        if (!connection.isRepeat)
            landmarks.insert(landmarks.end(), ends.begin(), ends.end());
    }
    setLandmarks(std::move(landmarks));
    showSide(m_side);

    const bool hasSchema = model().outline().has_value();
    m_panel.setCaption(QFileInfo(fileIn(project)).fileName());
    m_panel.setAcceptDrops(!hasSchema);
    for (QAction* command : commands())
        command->setEnabled(hasSchema);
    if (!hasSchema)
        showAbsence(project);
    if (m_side == Side::Source)
        showUnread();
    survey(project);
}

void SchemaSide::chooseRoot()
{
    const QString file = fileIn(*m_project.picture());
    m_listingRoots = m_worker.run(
        [file, access = xml::ReadOptions{m_project.readsExternalEntities()}](const Monitor& monitor) {
            return rootNames(schema::loadSchema(widgets::toPath(file), monitor, access));
        },
        [this, file](const Result<QStringList>& names) {
            bool isChosen = false;
            const QString root = QInputDialog::getItem(&m_panel, tr("Choose the Root"), tr("&Documents start with:"),
                                                       names.value.value_or(QStringList()), 0, false, &isChosen);
            if (isChosen)
                ProjectCommands(m_project, &m_panel).setSchema(m_side, file, root.toStdString());
        });
}

widgets::End SchemaSide::endAt(const NodePath& path) const
{
    return {tree().side(), model().indexOf(path), widgets::toQt(path)};
}

bool SchemaSide::eventFilter(QObject* /*watched*/, QEvent* event)
{
    if (event->type() != QEvent::DragEnter && event->type() != QEvent::Drop)
        return false;
    auto& drop = static_cast<QDropEvent&>(*event);
    const QStringList files = draggedFiles(*drop.mimeData());
    if (files.size() != 1 || files.front().endsWith(".esp", Qt::CaseInsensitive))
        return false;
    drop.setDropAction(Qt::CopyAction);
    drop.accept();
    if (event->type() == QEvent::Drop)
        ProjectCommands(m_project, &m_panel).setSchema(m_side, files.front());
    return true;
}

QAction* SchemaSide::addFilter(const QString& label, const QString& shortLabel, const QString& toolTip)
{
    auto* action = new QAction(label, this);
    action->setCheckable(true);
    action->setIconText(shortLabel);
    action->setToolTip(toolTip);
    m_panel.bar().addButton(action, Qt::ToolButtonTextOnly);
    connect(action, &QAction::toggled, this, &SchemaSide::filter);
    return action;
}

void SchemaSide::survey(const CheckedProject& project)
{
    m_survey = m_worker.run(
        [project, side = m_side](const Monitor& /*monitor*/) {
            const authoring::Marker marker(project, side);
            return Survey{marker, marker.unfed(mostUnfed)};
        },
        [this](Result<Survey> result) {
            if (!result.value)
                return;
            decorations().setMarker(std::move(result.value->marker));
            if (m_side == Side::Source)
                return;
            m_unfed = std::move(result.value->unfed);
            decorations().setOpenNodes(m_side, m_unfed);
            filter();
        });
}

void SchemaSide::showUnread()
{
    // Before the first line, all is unread, and that is no news.
    decorations().setOpenNodes(m_side, m_connections.empty() ? Paths()
                                                             : authoring::unreadOf(samples().byPath(), m_connections));
    filter();
}

/// With both filters on, the tree has the nodes of either.
void SchemaSide::filter()
{
    const bool isSource = m_side == Side::Source;
    const Paths& pressing = isSource ? samples().paths() : m_unfed;
    Paths paths;
    QStringList excuses;
    const auto admit = [&](const QAction& filter, const Paths& nodes, const QString& ifNone) {
        if (filter.isChecked())
            paths.insert(paths.end(), nodes.begin(), nodes.end());
        if (filter.isChecked() && nodes.empty())
            excuses << ifNone;
    };
    admit(*m_onlyPressing, pressing,
          isSource ? tr("There is no sample document.") : tr("Every required node of the target is fed."));
    admit(*m_onlyConnected, m_connected, tr("Nothing is connected yet."));
    m_panel.setFootnote(excuses.join(' '));
    narrowTo(m_onlyPressing->isChecked() || m_onlyConnected->isChecked() ? std::optional(paths) : std::nullopt);
}

void SchemaSide::showAbsence(const CheckedProject& project)
{
    const widgets::Offer choose{tr("Choose a File…"),
                                [this] { ProjectCommands(m_project, &m_panel).chooseSchema(m_side); }};
    const auto& statement = statementOf(project, m_side);
    const auto isOpenRoot = [&statement](const Diagnostic& problem) {
        return problem.code == "open-root" && problem.where.offset == statement->range.begin;
    };
    widgets::Placeholder& placeholder = m_panel.placeholder();
    if (!statement) {
        placeholder.showHint(
            m_side == Side::Source
                ? tr("What do you have?\nDrop a schema or a sample here: XML, CSV, Excel, JSON or SQLite.")
                : tr("What do you need?\nDrop a schema or a sample here: XML, CSV, Excel, JSON or SQLite."),
            {choose, {tr("Draw a Schema…"), [this] { emit m_project.navigator().drawingWanted(m_side); }}});
    } else if (std::ranges::any_of(project.diagnostics(), isOpenRoot)) {
        placeholder.showHint(tr("This schema does not say which element a document starts with."),
                             {{tr("Choose the Root…"), [this] { chooseRoot(); }}});
    } else {
        placeholder.showHint(tr("This schema could not be used. Problems says why."), {choose});
    }
}

QString SchemaSide::fileIn(const CheckedProject& project) const
{
    const auto& statement = statementOf(project, m_side);
    return statement ? widgets::fromPath(project.file().parent_path() / statement->files.front().text) : QString();
}

} // namespace espalier::gui
