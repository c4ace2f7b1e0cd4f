#include "gui/schemas/schema_canvas.h"

#include "gui/modes/diagram_commands.h"
#include "gui/project/project_commands.h"
#include "gui/schemas/new_schema_dialog.h"
#include "language/syntax.h"
#include "widgets/graph/graph_view.h"
#include "widgets/preview/paged_text.h"
#include "widgets/style/notices.h"
#include "widgets/style/overlays.h"
#include "widgets/style/strings.h"

#include <QBoxLayout>

namespace espalier::gui {

using sketch::PartId;
using sketch::Side;
using widgets::toQt;

SchemaCanvas::SchemaCanvas(OpenProject& project)
    : m_project(project), m_reviser(new Reviser(project, this)), m_banner(new widgets::Banner),
      m_losses(new widgets::Banner), m_view(new widgets::GraphView),
      m_text(new widgets::PagedText(widgets::CodeView::Syntax::Xml)), m_forms(new QStackedWidget),
      m_placeholder(new widgets::Placeholder(m_forms)),
      m_veil(new widgets::Overlay(widgets::Overlay::Kind::Veil, *m_forms))
{
    m_view->setAccessibleName(tr("Schema diagram"));
    m_text->view().setAccessibleName(tr("Schema text"));
    m_forms->addWidget(m_view);
    m_forms->addWidget(m_text);
    m_forms->setFocusProxy(m_view);
    widgets::stack(this, {m_banner, m_losses, m_placeholder});
    setFocusProxy(m_placeholder);

    connect(&project, &OpenProject::checked, this, &SchemaCanvas::refresh);
    connect(m_reviser, &Reviser::copied, this, &SchemaCanvas::showLosses);
    connect(&project.undoStack(), &QUndoStack::indexChanged, m_losses, &QWidget::hide);
    connect(m_reviser, &Reviser::busyChanged, this, &SchemaCanvas::changed);
    connect(m_view, &widgets::GraphView::selectionChanged, this, [this](const QString& id) {
        m_places[m_shown.side].selection = id.toStdString();
        emit changed();
    });
}

void SchemaCanvas::setSide(Side side)
{
    m_side = side;
    refresh();
}

void SchemaCanvas::setForm(Form form)
{
    m_form = form;
    m_forms->setCurrentIndex(form == Form::Text ? 1 : 0);
    m_forms->setFocusProxy(m_forms->currentWidget());
    m_veil->raise();
    refresh();
}

std::optional<sketch::Part> SchemaCanvas::partAt(const QString& id) const
{
    return type() ? sketch::findPart(type()->schema(), type()->root, id.toStdString()) : std::nullopt;
}

std::optional<sketch::Part> SchemaCanvas::selection() const
{
    return m_form == Form::Text || m_shown.side != m_side ? std::nullopt : partAt(m_view->selection());
}

void SchemaCanvas::goTo(const PartId& id)
{
    unfoldTo(id);
    refresh();
}

void SchemaCanvas::unfoldTo(const PartId& id)
{
    Place& place = m_places[m_side];
    place.selection = id;
    for (PartId above = authoring::parentOf(id); !above.empty(); above = authoring::parentOf(above))
        place.isUnfolded[above] = true;
}

void SchemaCanvas::toggleFold(const PartId& id)
{
    m_places[m_side].isUnfolded[id] = picture().folded.contains(id);
    refresh();
}

void SchemaCanvas::drawNew()
{
    NewSchemaDialog dialog(m_side, this);
    if (dialog.exec() != QDialog::Accepted)
        return;
    setFocus();
    revise([side = m_side, dialect = dialog.dialect(), root = dialog.root()](const CheckedProject& project) {
        return sketch::createSchema(project, side, dialect, root);
    });
}

void SchemaCanvas::copyAs(schema::Dialect dialect)
{
    setFocus();
    revise(
        [side = m_side, dialect](const CheckedProject& project) { return sketch::copySchema(project, side, dialect); });
}

void SchemaCanvas::edit(const Text& title, const PartId& id,
                        const std::function<void(sketch::Sketch&, const sketch::Part&)>& change)
{
    revise([side = m_shown.side, title, id, change](const CheckedProject& project) {
        return sketch::editSchema(project, side, title,
                                  [&](sketch::Sketch& sketch) { change(sketch, sketch.part(id)); });
    });
}

void SchemaCanvas::movePart(const Text& title, const PartId& id, sketch::Placement placement, const PartId& anchor)
{
    revise([side = m_shown.side, title, id, placement, anchor](const CheckedProject& project) {
        sketch::Revision revision = sketch::movePart(project, side, id, placement, anchor);
        revision.change.title = title;
        return revision;
    });
}

void SchemaCanvas::rename(const PartId& id, const QString& name)
{
    revise([side = m_shown.side, id, name = name.trimmed().toStdString()](const CheckedProject& project) {
        return sketch::renamePart(project, side, id, name);
    });
}

void SchemaCanvas::revise(Reviser::Plan plan)
{
    m_reviser->revise(std::move(plan), [this, side = m_side, selected = m_view->selection()](const PartId& focus) {
        // The selection follows the edit, unless the user has moved on.
        if (!focus.empty() && side == m_side && selected == m_view->selection())
            unfoldTo(focus);
    });
}

void SchemaCanvas::showEvent(QShowEvent* /*event*/)
{
    refresh();
}

void SchemaCanvas::refresh()
{
    if (!isVisible() || !m_project.picture())
        return;
    m_veil->present(Severity::Warning,
                    m_project.hasSyntaxError() ? tr("Stale: the text has a syntax error") : QString());
    Shown next{.side = m_side};
    const schema::DocumentType* type = sketch::schemaOf(*m_project.picture(), m_side);
    if (!type) {
        m_job = {};
        adopt(std::move(next));
        return;
    }
    next.type = *type;
    if (m_shown.type && m_shown.type->shapes == type->shapes)
        std::tie(next.isDrawn, next.text) = std::tie(m_shown.isDrawn, m_shown.text);
    const sketch::Viewpoint viewpoint{.isTree = m_form == Form::Tree,

                                      .isUnfolded = m_places[m_side].isUnfolded,
                                      .translate = inUsersLanguage};
    m_job = m_worker.run(
        [next, viewpoint](const Monitor& /*monitor*/) {
            Shown shown = next;
            shown.picture = sketch::overviewOf(*shown.type, viewpoint);
            if (!shown.text) {
                shown.isDrawn = sketch::isDrawn(shown.type->schema());
                shown.text = std::make_shared<const std::string>(sketch::textOf(shown.type->schema()));
            }
            return shown;
        },
        [this](Result<Shown> result) {
            adopt(result.value ? std::move(*result.value) : Shown{.side = m_side});
            if (!result.value)
                m_placeholder->showHint(widgets::translated(result.diagnostics.front()));
        });
}

void SchemaCanvas::adopt(Shown shown)
{
    const bool hadFocus = isAncestorOf(window()->focusWidget());
    const bool isOtherPicture = shown.side != m_shown.side || !m_shown.type;
    m_shown = std::move(shown);
    offerCopy();
    if (type()) {
        m_placeholder->showContent();
        if (m_form == Form::Text)
            m_text->setText(m_shown.text);
        const PartId wanted = m_places[m_side].selection;
        m_view->setDiagram(picture().diagram);
        if (isOtherPicture)
            m_view->resumeFitting();
        if (const QString id = toQt(picture().nearestTo(wanted)); id != m_view->selection())
            m_view->select(id);
    } else {
        showAbsence();
    }
    if (hadFocus && (isOtherPicture || !type()))
        setFocus();
    emit changed();
}

void SchemaCanvas::showAbsence()
{
    const language::SyntaxTree& syntax = m_project.picture()->syntax();
    QString hint = m_side == Side::Source ? tr("There is no source schema yet: it describes what you have.")
                                          : tr("There is no target schema yet: it describes what you need.");
    if (m_side == Side::Source ? syntax.source : syntax.target)
        hint = tr("This schema could not be used. Problems says why.");
    m_placeholder->showHint(
        hint, {{tr("Draw a Schema…"), [this] { drawNew(); }},
               {tr("Choose a File…"), [this] { ProjectCommands(m_project, this).chooseSchema(m_side); }}});
}

void SchemaCanvas::showLosses(const std::vector<Text>& losses)
{
    QStringList lines{tr("The copy does not say all that the original says:")};
    for (const Text& loss : losses)
        lines << "• " + widgets::translated(loss);
    m_losses->present(
        Severity::Warning, lines.join('\n'),
        {{tr("Keep the Copy")}, {tr("Go Back to the Original"), [this] { m_project.undoStack().undo(); }}});
}

void SchemaCanvas::offerCopy()
{
    if (!type() || isDrawn()) {
        m_banner->hide();
        return;
    }
    const schema::Schema& schema = type()->schema();
    const QString message = sketch::isInferred(schema)
                                ? tr("This schema is inferred from the sample %1. To change it, edit a copy.")
                                : tr("%1 was not drawn here, and writing it again could lose some of what it says.");
    m_banner->present(Severity::Note, message.arg(toQt(schema.title())),
                      {{tr("Edit a Copy"), [this, dialect = sketch::dialectOf(schema)] {
                            m_banner->show(); // It stays if the copy is refused.
                            copyAs(dialect);
                        }}});
}

} // namespace espalier::gui
