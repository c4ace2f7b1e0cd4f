#include "gui/mapping/schema_side.h"

#include "gui/desktop/file_dialogs.h"
#include "gui/project/project_commands.h"
#include "language/syntax.h"
#include "schema/files/loading.h"
#include "widgets/style/strings.h"

#include <QDropEvent>
#include <QFileInfo>
#include <QInputDialog>
#include <QLineEdit>
#include <QScopedValueRollback>

namespace espalier::gui {
namespace {

using authoring::NodePath;
using authoring::Side;

constexpr int rowsUnfoldedAtFirst = 80;
/// Fewer where there are connections, so that their ends are in sight together.
constexpr int rowsUnfoldedBesideConnections = 24;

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

SchemaSide::SchemaSide(OpenProject& project, Side side, widgets::TreePanel& panel)
    : m_project(project), m_side(side), m_panel(panel), m_model(new SchemaTreeModel(&panel))
{
    tree().setModel(m_model);
    panel.installEventFilter(this);
    panel.placeholder().showHint(tr("Reading the schema…"));
    connect(m_model, &SchemaTreeModel::redecorated, tree().viewport(), qOverload<>(&QWidget::update));
    connect(&panel.filter(), &QLineEdit::textChanged, this, &SchemaSide::search);
    connect(&tree(), &QTreeView::expanded, this, [this](const QModelIndex& index) { rememberFold(index, true); });
    connect(&tree(), &QTreeView::collapsed, this, [this](const QModelIndex& index) { rememberFold(index, false); });
    connect(&project.navigator(), &Navigator::stopWanted, this, [this] {
        m_sampling = {};
        m_sampled.reset();
    });
}

void SchemaSide::Connected::add(const std::vector<NodePath>& ends, bool unfolds)
{
    all.insert(all.end(), ends.begin(), ends.end());
    if (unfolds)
        unfolded.insert(unfolded.end(), ends.begin(), ends.end());
}

void SchemaSide::showProject(const CheckedProject& project, Connected connected)
{
    std::optional<authoring::Outline> outline = authoring::Outline::of(project, m_side);
    const bool isNewSchema = outline != m_outline;
    m_outline = std::move(outline);
    m_connected = std::move(connected);
    m_model->setMarker({project, m_side});
    m_panel.setCaption(QFileInfo(fileIn(project)).fileName());
    m_panel.filter().setEnabled(m_outline.has_value());
    m_panel.setAcceptDrops(!m_outline);
    if (isNewSchema) {
        m_sampled.reset();
        arrange(std::nullopt);
    }
    if (!m_outline) {
        showAbsence(project);
        return;
    }
    if (!m_selection)
        unfoldTo(m_connected.unfolded);
    if (isNewSchema || m_isOnlyConnected)
        search();
    if (m_side == Side::Source)
        readSamples(project);
}

void SchemaSide::setOnlyConnected(bool isOnlyConnected)
{
    m_isOnlyConnected = isOnlyConnected;
    search();
}

void SchemaSide::goTo(const NodePath& path)
{
    if (!m_model->indexOf(path).isValid()) {
        m_panel.filter().clear();
        arrange(std::nullopt);
    }
    tree().setCurrentIndex(m_model->indexOf(path));
    tree().scrollTo(tree().currentIndex());
}

void SchemaSide::chooseRoot()
{
    const QString file = fileIn(*m_project.picture());
    m_listingRoots = m_reader.run(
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
    return {tree().side(), m_model->indexOf(path)};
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

void SchemaSide::search()
{
    m_search = {};
    if (!m_outline)
        return;
    const std::string words = m_panel.filter().text().trimmed().toStdString();
    if (words.empty()) {
        const bool isNarrowed = m_isOnlyConnected && !m_connected.all.empty();
        const auto wanted = isNarrowed ? std::optional(SchemaTreeModel::Selection{m_connected.all}) : std::nullopt;
        if (wanted != m_selection)
            arrange(wanted);
        m_panel.setFootnote({});
        return;
    }
    m_search = m_searcher.run(
        [outline = *m_outline, words](const Monitor& /*monitor*/) { return outline.search(words); },
        [this](const Result<authoring::SearchResult>& result) {
            const authoring::SearchResult found = result.value.value_or(authoring::SearchResult());
            arrange(SchemaTreeModel::Selection{found.paths, true});
            if (found.paths.empty()) {
                m_panel.setFootnote(tr("No name holds this. Esc clears the filter."));
                return;
            }
            m_panel.setFootnote(found.hasMore ? tr("There are more. Narrow it as in “parent/name”.") : QString());
            goTo(found.paths.front());
        });
}

void SchemaSide::arrange(std::optional<SchemaTreeModel::Selection> selection)
{
    const QScopedValueRollback arranging(m_isArranging, true);
    NodePath current = m_model->nodeAt(tree().currentIndex()).path;
    m_selection = std::move(selection);
    if (m_selection && !m_pinned.empty())
        m_selection->paths.push_back(m_pinned);
    m_model->setOutline(m_outline, m_selection);
    if (!m_outline)
        return;
    m_panel.placeholder().showContent();
    if (m_selection) {
        unfoldTo(m_selection->paths);
    } else {
        tree().unfold(m_model->index(0, 0, {}),
                      m_connected.all.empty() ? rowsUnfoldedAtFirst : rowsUnfoldedBesideConnections);
        unfoldTo(m_connected.unfolded);
        for (const auto& [path, isExpanded] : m_folds)
            tree().setExpanded(m_model->indexOf(path), isExpanded);
    }
    if (const QModelIndex index = m_model->indexOf(current); index.isValid()) {
        tree().setCurrentIndex(index);
        tree().scrollTo(index, QAbstractItemView::PositionAtCenter);
    } else if (!m_connected.all.empty()) {
        tree().scrollTo(m_model->indexOf(m_connected.all.front()));
    }
    emit rearranged();
}

void SchemaSide::unfoldTo(const std::vector<NodePath>& paths)
{
    const QScopedValueRollback arranging(m_isArranging, true);
    for (const NodePath& path : paths) {
        for (QModelIndex above = m_model->indexOf(path).parent(); above.isValid(); above = above.parent()) {
            if (m_selection || !m_folds.contains(m_model->nodeAt(above).path))
                tree().expand(above);
        }
    }
}

void SchemaSide::rememberFold(const QModelIndex& index, bool isExpanded)
{
    if (!m_isArranging && !m_selection)
        m_folds[m_model->nodeAt(index).path] = isExpanded;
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
            m_side == Side::Source ? tr("What do you have?\nDrop an XSD, a DTD or an XML sample here.")
                                   : tr("What do you need?\nDrop an XSD, a DTD or an XML sample here."),
            {choose, {tr("Draw a Schema…"), [this] { emit m_project.navigator().drawingWanted(m_side); }}});
    } else if (std::ranges::any_of(project.diagnostics(), isOpenRoot)) {
        placeholder.showHint(tr("This schema does not say which element a document starts with."),
                             {{tr("Choose the Root…"), [this] { chooseRoot(); }}});
    } else {
        placeholder.showHint(tr("This schema could not be used. Problems says why."), {choose});
    }
}

void SchemaSide::readSamples(const CheckedProject& project)
{
    const std::filesystem::path document = project.document().value_or("");
    const QString path = widgets::fromPath(document);
    const std::pair stamp(path, QFileInfo(path).lastModified());
    if (std::exchange(m_sampled, stamp) == stamp)
        return;
    m_sampling = m_reader.run(
        [outline = *m_outline, document, readsEntities = m_project.readsExternalEntities()](const Monitor& monitor) {
            return authoring::readSamples(outline, document, monitor, readsEntities);
        },
        [this](Result<authoring::Samples> result) {
            m_model->setSamples(std::move(result.value).value_or(authoring::Samples()));
        });
}

QString SchemaSide::fileIn(const CheckedProject& project) const
{
    const auto& statement = statementOf(project, m_side);
    return statement ? widgets::fromPath(project.file().parent_path() / statement->files.front().text) : QString();
}

} // namespace espalier::gui
