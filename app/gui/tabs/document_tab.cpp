#include "gui/tabs/document_tab.h"

#include "gui/project/project_commands.h"
#include "widgets/style/strings.h"

#include <QFileInfo>

namespace espalier::gui {

DocumentTab::DocumentTab(OpenProject& project)
    : m_project(project), m_banner(new widgets::Banner), m_view(new widgets::PagedText(widgets::CodeView::Syntax::Xml)),
      m_placeholder(new widgets::Placeholder(m_view))
{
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
    if (std::exchange(m_stamp, stamp) == stamp && m_text) {
        markPlaces();
        return;
    }
    m_text.reset();
    m_job = {};
    m_banner->hide();
    if (path.isEmpty()) {
        m_placeholder->showHint(
            tr("The project has no sample document."),
            {{tr("Choose a Sample…"), [this] { ProjectCommands(m_project, this).chooseDocument(); }}});
        return;
    }
    m_job = m_reader.run(
        [path](const Monitor& monitor) { return std::make_shared<const DocumentText>(widgets::toPath(path), monitor); },
        [this](auto result) { adopt(std::move(result)); });
}

void DocumentTab::adopt(Result<std::shared_ptr<const DocumentText>> result)
{
    if (!m_otherFile.isEmpty()) {
        m_banner->present(Severity::Note, tr("This is %1.").arg(QFileInfo(m_otherFile).fileName()),
                          {{tr("Back to the Sample"), [this] { highlight({}); }}});
    } else if (result.value && (*result.value)->isCutShort()) {
        m_banner->present(Severity::Note, tr("The document is too large to show in full. The run reads all of it."));
    }
    if (!result.value) {
        m_placeholder->showHint(widgets::translated(result.diagnostics.front()));
        return;
    }
    m_text = std::move(*result.value);
    m_view->setText({m_text, &m_text->text()});
    m_placeholder->showContent();
    markPlaces();
}

void DocumentTab::markPlaces()
{
    std::vector<language::Range> ranges(m_places.size());
    std::ranges::transform(m_places, ranges.begin(), [this](const SourceNode& node) { return m_text->placeOf(node); });
    m_view->highlight(std::move(ranges));
}

void DocumentTab::pick(std::size_t offset)
{
    const auto element = m_text && m_otherFile.isEmpty() ? m_text->elementAt(offset) : std::nullopt;
    if (!element)
        return;
    m_places.clear();
    m_view->mark({m_text->placeOf({*element})});
    emit m_project.navigator().destinationsWanted(*element, widgets::toQt(m_text->nameOf(*element)));
}

} // namespace espalier::gui
