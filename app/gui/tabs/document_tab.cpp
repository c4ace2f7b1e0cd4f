#include "gui/tabs/document_tab.h"

#include "formats/files/loading.h"
#include "formats/further_sources.h"
#include "formats/table/table_format.h"
#include "gui/formats/node_grid.h"
#include "gui/project/project_commands.h"
#include "widgets/style/strings.h"

#include <QBoxLayout>
#include <QFileInfo>

namespace espalier::gui {

DocumentTab::DocumentTab(OpenProject& project)
    : m_project(project), m_banner(new widgets::Banner), m_view(new widgets::PagedText(widgets::CodeView::Syntax::Xml)),
      m_grid(new NodeGrid(tr("Rows of the document")))
{
    auto* views = new QWidget;
    widgets::stack(views, {m_view, m_grid});
    m_grid->hide();
    m_placeholder = new widgets::Placeholder(views);
    connect(m_grid, &NodeGrid::nodePicked, this, [this](std::size_t element, const QString& name) {
        if (hasNumbers())
            emit m_project.navigator().destinationsWanted(static_cast<std::int64_t>(element), name);
    });
    m_view->view().setAccessibleName(tr("Document"));
    widgets::stack(this, {m_banner, m_placeholder});
    setFocusProxy(m_view);
    connect(&project, &OpenProject::checked, this, [this] {
        m_places.clear();
        refresh();
    });
    connect(m_view, &widgets::PagedText::picked, this, &DocumentTab::pick);
}

bool DocumentTab::reveal(const Span& place)
{
    const QFileInfo file(widgets::toQt(place.file));
    if (!file.isFile())
        return false;
    m_otherFile = file == QFileInfo(samplePath()) ? QString() : file.filePath();
    m_places.assign(place.line > 0 ? 1 : 0, {.where = place});
    refresh();
    return true;
}

void DocumentTab::highlight(const std::vector<SourceNode>& nodes)
{
    m_otherFile.clear();
    m_places = nodes;
    refresh();
}

void DocumentTab::showEvent(QShowEvent* /*event*/)
{
    refresh();
}

QString DocumentTab::samplePath() const
{
    return m_project.picture() ? widgets::fromPath(m_project.picture()->document().value_or("")) : QString();
}

void DocumentTab::refresh()
{
    if (!isVisible())
        return;
    const QString path = m_otherFile.isEmpty() ? samplePath() : m_otherFile;
    const std::pair stamp(path, QFileInfo(path).lastModified());
    const std::optional<schema::DocumentType> rows = typeOfRows(path);
    if (std::exchange(m_stamp, stamp) == stamp && (rows ? rows->shapes == m_gridShapes : m_text != nullptr)) {
        markPlaces();
        return;
    }
    m_text.reset();
    m_gridShapes.reset();
    m_job = {};
    m_banner->hide();
    if (path.isEmpty()) {
        m_placeholder->showHint(
            tr("The project has no sample document."),
            {{tr("Choose a Sample…"), [this] { ProjectCommands(m_project, this).chooseDocument(); }}});
        return;
    }
    if (rows)
        return showRows(path, *rows);
    m_job = m_reader.run(
        [path](const Monitor& monitor) { return std::make_shared<const DocumentText>(widgets::toPath(path), monitor); },
        [this](auto result) { adopt(std::move(result)); });
}

std::optional<schema::DocumentType> DocumentTab::typeOfRows(const QString& path) const
{
    const std::filesystem::path file = widgets::toPath(path);
    if (!m_project.picture() || !m_project.picture()->mapping().source ||
        !isTable(formats::kindOf(file).value_or(formats::Kind::Xml)))
        return std::nullopt;
    return formats::sourceFor(*m_project.picture()->mapping().source, file);
}

bool DocumentTab::hasNumbers() const
{
    const language::SyntaxTree& syntax = m_project.picture()->syntax();
    return m_otherFile.isEmpty() && syntax.furtherSources.empty() && syntax.source &&
           !formats::isProject(syntax.source->files.front().text);
}

void DocumentTab::showRows(const QString& path, const schema::DocumentType& type)
{
    m_job = m_reader.run(
        [file = widgets::toPath(path), type](const Monitor& monitor) {
            // The first file of a chain is not read by the schema of the last project.
            return formats::columnsOf(type.schema()).empty()
                       ? NodeTable::of(file, formats::loadSchema({file}, {}, {}, {}), monitor)
                       : NodeTable::of(file, type.schema(), monitor);
        },
        [this, type](Result<NodeTable> result) {
            showBanner(result.value && result.value->isCutShort);
            if (!result.value)
                return m_placeholder->showHint(widgets::translated(result.diagnostics.front()));
            m_gridShapes = type.shapes;
            m_grid->setTable(std::move(*result.value));
            m_view->hide();
            m_grid->show();
            m_placeholder->showContent();
            markPlaces();
        });
}

void DocumentTab::showBanner(bool isCutShort)
{
    if (!m_otherFile.isEmpty()) {
        m_banner->present(Severity::Note, tr("This is %1.").arg(QFileInfo(m_otherFile).fileName()),
                          {{tr("Back to the Sample"), [this] { highlight({}); }}});
    } else if (isCutShort) {
        m_banner->present(Severity::Note, tr("The document is too large to show in full. The run reads all of it."));
    }
}

void DocumentTab::adopt(Result<std::shared_ptr<const DocumentText>> result)
{
    showBanner(result.value && (*result.value)->isCutShort());
    if (!result.value) {
        m_placeholder->showHint(widgets::translated(result.diagnostics.front()));
        return;
    }
    m_text = std::move(*result.value);
    m_view->setText({m_text, &m_text->text()});
    m_grid->hide();
    m_view->show();
    m_placeholder->showContent();
    markPlaces();
}

void DocumentTab::markPlaces()
{
    // The others are in further sources.
    std::erase_if(m_places, [this](const SourceNode& node) {
        return node.where.place && !node.where.place->file.empty() &&
               QFileInfo(widgets::toQt(node.where.file)) != QFileInfo(m_stamp.first);
    });
    if (m_gridShapes) {
        std::vector<std::size_t> numbers;
        std::vector<int> lines;
        for (const SourceNode& node : m_places) {
            numbers.push_back(static_cast<std::size_t>(node.number));
            lines.push_back(node.where.line);
        }
        hasNumbers() && std::ranges::count(numbers, 0U) == 0 ? m_grid->selectNodes(numbers)
                                                             : m_grid->selectLines(lines);
        return;
    }
    std::vector<language::Range> ranges(m_places.size());
    std::ranges::transform(m_places, ranges.begin(), [this](const SourceNode& node) { return m_text->placeOf(node); });
    m_view->highlight(std::move(ranges));
}

void DocumentTab::pick(std::size_t offset)
{
    const auto element = m_text && hasNumbers() ? m_text->elementAt(offset) : std::nullopt;
    if (!element)
        return;
    m_places.clear();
    m_view->mark({m_text->placeOf({*element})});
    emit m_project.navigator().destinationsWanted(*element, widgets::toQt(m_text->nameOf(*element)));
}

} // namespace espalier::gui
