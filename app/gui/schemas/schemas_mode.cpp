#include "gui/schemas/schemas_mode.h"

#include "gui/desktop/settings.h"
#include "gui/modes/diagram_commands.h"
#include "gui/project/project_commands.h"
#include "gui/schemas/part_form.h"
#include "widgets/graph/graph_view.h"
#include "widgets/style/icons.h"
#include "widgets/style/notices.h"
#include "widgets/style/pane.h"
#include "widgets/style/strings.h"

#include <QFileInfo>
#include <QKeyEvent>
#include <QLineEdit>
#include <QMenu>
#include <QScrollArea>
#include <QSplitter>
#include <QTabBar>

namespace espalier::gui {
namespace {

QTabBar* makeSwitch(const QString& name, std::initializer_list<std::pair<QString, QString>> labelsAndToolTips)
{
    auto* tabs = new QTabBar;
    tabs->setAccessibleName(name);
    tabs->setExpanding(false);
    tabs->setDrawBase(false);
    tabs->setUsesScrollButtons(false);
    for (const auto& [label, toolTip] : labelsAndToolTips)
        tabs->setTabToolTip(tabs->addTab(label), toolTip);
    return tabs;
}

QWidget* scrolling(QWidget* content)
{
    auto* area = new QScrollArea;
    area->setFrameShape(QFrame::NoFrame);
    area->setFocusPolicy(Qt::NoFocus);
    area->setWidgetResizable(true);
    area->setWidget(content);
    return area;
}

} // namespace

SchemasMode::SchemasMode(OpenProject& project)
    : m_project(project), m_canvas(new SchemaCanvas(project)), m_commands(new PartCommands(*m_canvas)),
      m_properties(scrolling(new PartForm(*m_canvas, *m_commands))),
      m_sides(makeSwitch(tr("Schema"), {{tr("Source"), tr("What you have")}, {tr("Target"), tr("What you need")}})),
      m_forms(makeSwitch(tr("Form"), {{tr("Graph"), tr("Each element once, however many places it has")},
                                      {tr("Tree"), tr("Unfolded: each element in each of its places")},
                                      {tr("File"), tr("The schema as a DTD or an XSD")}})),
      m_caption(new widgets::InkLabel), m_search(new QLineEdit), m_export(makeExportAction(project, m_canvas->view()))
{
    auto* columns = new QSplitter(Qt::Horizontal);
    widgets::stack(this, {makeBar(), columns});
    columns->addWidget(m_canvas);
    columns->addWidget(m_properties);
    settings::keepProportions(*columns, "schemas", {7600, 2400});
    setFocusProxy(m_canvas);

    connect(m_sides, &QTabBar::currentChanged, this,
            [this](int index) { m_canvas->setSide(static_cast<sketch::Side>(index)); });
    connect(m_forms, &QTabBar::currentChanged, this,
            [this](int index) { m_canvas->setForm(static_cast<SchemaCanvas::Form>(index)); });
    connect(m_search, &QLineEdit::returnPressed, this, &SchemasMode::findNext);
    connect(m_search, &QLineEdit::textChanged, this, [this] { m_nextMatch = 0; });
    connect(m_canvas, &SchemaCanvas::changed, this, &SchemasMode::showState);
    connect(&project.navigator(), &Navigator::drawingWanted, this, [this](sketch::Side side) {
        m_sides->setCurrentIndex(static_cast<int>(side));
        emit wanted();
        m_canvas->drawNew();
    });
    showState();
}

QWidget* SchemasMode::makeBar()
{
    m_search->setAccessibleName(tr("Find in the schema"));
    m_search->setPlaceholderText(tr("Find"));
    m_search->setToolTip(tr("A name, or “parent/name”. Enter goes to the next match (Ctrl+F)."));
    m_search->addAction(widgets::icon("search"), QLineEdit::LeadingPosition);
    m_search->setMaximumWidth(fontMetrics().averageCharWidth() * 22);
    m_caption->setContentsMargins(6, 0, 6, 0);

    auto* bar = new widgets::Bar;
    bar->add(m_sides);
    bar->add(m_caption, 1);
    for (QAction* action : m_commands->favourites())
        bar->addButton(action);
    bar->add(m_forms);
    bar->add(m_search);
    for (QAction* action : m_canvas->view().zoomActions() + QList{m_export})
        bar->addButton(action, Qt::ToolButtonIconOnly);
    return bar;
}

void SchemasMode::fillMenu(QMenu& menu)
{
    const auto addSwitch = [this](QMenu& parent, const QString& label, const QKeySequence& keys, QTabBar* tabs,
                                  int index) {
        parent.addAction(label, keys, this, [this, tabs, index] {
            tabs->setCurrentIndex(index);
            emit wanted();
            m_canvas->setFocus();
        });
    };
    addSwitch(menu, tr("&Source"), Qt::CTRL | Qt::Key_BracketLeft, m_sides, 0);
    addSwitch(menu, tr("&Target"), Qt::CTRL | Qt::Key_BracketRight, m_sides, 1);
    QMenu* view = menu.addMenu(tr("&View"));
    addSwitch(*view, tr("&Graph"), {}, m_forms, 0);
    addSwitch(*view, tr("&Tree"), {}, m_forms, 1);
    addSwitch(*view, tr("Fi&le"), {}, m_forms, 2);
    view->addSeparator();
    view->addActions(m_canvas->view().zoomActions());
    menu.addSeparator();
    menu.addActions(m_commands->actions());
    menu.addSeparator();
    menu.addAction(tr("Draw a N&ew Schema…"), m_canvas, &SchemaCanvas::drawNew);
    menu.addAction(tr("Choose a F&ile…"), this,
                   [this] { ProjectCommands(m_project, this).chooseSchema(m_canvas->side()); });
    QMenu* copy = menu.addMenu(tr("Save a Co&py As"));
    copy->addAction(tr("&XSD"), this, [this] { m_canvas->copyAs(schema::Dialect::Xsd); });
    copy->addAction(tr("&DTD"), this, [this] { m_canvas->copyAs(schema::Dialect::Dtd); });
    connect(&menu, &QMenu::aboutToShow, this, [this, copy] { copy->setEnabled(m_canvas->type().has_value()); });
    menu.addAction(m_export);
}

bool SchemasMode::reveal(const Span& place)
{
    // A line of a file is for the modes that show text.
    if (place.line > 0 || !m_project.picture())
        return false;
    for (const sketch::Side side : {sketch::Side::Source, sketch::Side::Target}) {
        const schema::DocumentType* type = sketch::schemaOf(*m_project.picture(), side);
        if (type && !type->schema().files.empty() &&
            QFileInfo(widgets::fromPath(type->schema().files.front())) == QFileInfo(widgets::toQt(place.file))) {
            m_sides->setCurrentIndex(static_cast<int>(side));
            return true;
        }
    }
    return false;
}

bool SchemasMode::event(QEvent* event)
{
    const bool isOverride = event->type() == QEvent::ShortcutOverride;
    if (!isOverride && event->type() != QEvent::KeyPress)
        return Mode::event(event);
    // Here the window's Find is for the schema, not for the project's text.
    const auto& key = static_cast<const QKeyEvent&>(*event);
    const bool leavesSearch = key.key() == Qt::Key_Escape;
    if (!key.matches(QKeySequence::Find) && !leavesSearch)
        return Mode::event(event);
    event->accept();
    if (!isOverride)
        (leavesSearch ? static_cast<QWidget*>(m_canvas) : m_search)->setFocus(Qt::ShortcutFocusReason);
    return true;
}

void SchemasMode::showState()
{
    const std::optional<schema::DocumentType>& type = m_canvas->type();
    const bool showsDiagram = type && m_forms->currentIndex() != static_cast<int>(SchemaCanvas::Form::Text);
    const QString file = type ? widgets::toQt(type->schema().title()) : QString();
    m_caption->setText(m_canvas->isRevising() ? tr("%1 writing…").arg(file) : file);
    m_properties->setVisible(showsDiagram);
    m_forms->setEnabled(type.has_value());
    m_search->setEnabled(showsDiagram);
    for (QAction* action : m_canvas->view().zoomActions() + QList{m_export})
        action->setEnabled(showsDiagram);
}

void SchemasMode::findNext()
{
    if (!m_canvas->type())
        return;
    m_searching = m_searcher.run(
        [type = *m_canvas->type(), words = m_search->text().toStdString()](const Monitor& /*monitor*/) {
            return sketch::searchParts(type.schema(), type.root, words);
        },
        [this](const Result<std::vector<sketch::PartId>>& found) {
            if (!found.value || found.value->empty()) {
                emit m_project.navigator().remarked(Severity::Warning, tr("No name in this schema holds that."));
                return;
            }
            const std::size_t match = m_nextMatch++ % found.value->size();
            const sketch::PartId& id = (*found.value)[match];
            m_canvas->goTo(id);
            emit m_project.navigator().remarked(
                Severity::Note, tr("%1 of %2: %3").arg(match + 1).arg(found.value->size()).arg(widgets::toQt(id)));
        });
}

} // namespace espalier::gui
