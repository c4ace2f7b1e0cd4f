#include "gui/schemas/part_commands.h"

#include "sketch/identity.h"
#include "widgets/graph/graph_view.h"
#include "widgets/style/icons.h"
#include "widgets/style/pane.h"
#include "widgets/style/strings.h"

#include <QMenu>

namespace espalier::gui {
namespace {

using Grouping = schema::Particle::Kind;
using sketch::Part;
using sketch::Placement;
using sketch::Sketch;
using widgets::toQt;

bool canHoldParts(const Part& part)
{
    return part.isElement() || part.kind == Part::Kind::Group;
}

bool canMove(const Part& part)
{
    return !part.isRoot() && part.kind != Part::Kind::DerivedType;
}

/// Whether it stands in a content model.
bool isParticle(const Part& part)
{
    return canMove(part) && !part.isAttribute();
}

bool hasOwnName(const Part& part)
{
    return part.isElement() || part.isAttribute();
}

} // namespace

std::string nameOf(const Part& part)
{
    if (part.kind == Part::Kind::Group)
        return PartCommands::tr("the group").toStdString();
    return part.kind == Part::Kind::Wildcard ? PartCommands::tr("any element").toStdString() : part.spelling();
}

PartCommands::PartCommands(SchemaCanvas& canvas) : QObject(&canvas), m_canvas(canvas)
{
    addGrowth();
    addSeparator();
    addSwitches();
    addSeparator();
    addArrangement();
    addSeparator();
    m_fold = new QAction(tr("&Fold"), this);
    m_fold->setShortcut(Qt::Key_F);
    connect(m_fold, &QAction::triggered, this,
            [this] { m_canvas.toggleFold(m_canvas.view().selection().toStdString()); });
    m_actions << m_fold;

    widgets::GraphView* view = &canvas.view();
    for (QAction* action : m_actions)
        action->setShortcutContext(Qt::WidgetShortcut);
    view->addActions(m_actions);
    connect(&canvas, &SchemaCanvas::changed, this, &PartCommands::update);
    connect(view, &widgets::GraphView::activated, this, &PartCommands::activate);
    connect(view, &widgets::GraphView::dragged, this, &PartCommands::offerDrops);
    connect(view, &widgets::GraphView::menuRequested, this,
            [this](const QString& /*id*/, const QPoint& position) { openMenu(position); });
    connect(view, &widgets::GraphView::removalRequested, this, [this](const QString& id) {
        if (const std::optional<Part> part = m_canvas.partAt(id))
            remove(*part);
    });
    update();
}

QAction* PartCommands::add(const QString& label, const QList<QKeySequence>& keys, Test applies, Act act, Test isOn)
{
    auto* action = new QAction(label, this);
    action->setShortcuts(keys);
    action->setCheckable(isOn != nullptr);
    connect(action, &QAction::triggered, this, [this, act = std::move(act)] {
        if (const std::optional<Part> part = m_canvas.selection())
            act(*part);
    });
    m_commands.push_back({action, std::move(applies), std::move(isOn)});
    m_actions << action;
    return action;
}

void PartCommands::addSeparator()
{
    m_actions << new QAction(this);
    m_actions.back()->setSeparator(true);
}

void PartCommands::addGrowth()
{
    m_favourites << add(tr("Add &Children…"), {Qt::Key_A, Qt::Key_Insert}, canHoldParts, [this](const Part& part) {
        askForNames(part, Placement::Into, tr("Names, such as: @id title author+ year? note*"));
    });
    m_favourites.back()->setIcon(widgets::icon("element"));
    m_favourites << add(tr("Add &Attributes…"), {Qt::Key_At}, &Part::isElement, [this](const Part& part) {
        askForNames(part, Placement::Into, tr("Names, such as: id language?"), true);
    });
    m_favourites.back()->setIcon(widgets::icon("attribute"));
    add(tr("Add &Before…"), {Qt::Key_B}, canMove, [this](const Part& part) {
        askForNames(part, Placement::Before, tr("What comes before %1").arg(toQt(nameOf(part))), part.isAttribute());
    });
    add(tr("Add &Next…"), {Qt::Key_N}, canMove, [this](const Part& part) {
        askForNames(part, Placement::After, tr("What comes after %1").arg(toQt(nameOf(part))), part.isAttribute());
    });
    add(tr("Add A&lternative…"), {Qt::Key_Bar}, isParticle, [this](const Part& part) {
        askForNames(part, Placement::Instead, tr("What may stand instead of %1").arg(toQt(nameOf(part))));
    });
}

void PartCommands::addSwitches()
{
    const auto isOptional = [](const Part& part) { return part.occurs.min == 0; };
    const auto repeats = [](const Part& part) { return part.occurs.max > 1; };
    const auto switchTo = [this](const Part& part, schema::Occurs occurs) {
        setOccurs(part, occurs == schema::Occurs() ? "1" : sketch::multiplicity(occurs));
    };
    add(
        tr("&Optional"), {Qt::Key_O}, canMove,
        [=](const Part& part) {
            switchTo(part, {isOptional(part) ? 1U : 0U, part.occurs.max});
        },
        isOptional);
    add(
        tr("&Repeats"), {Qt::Key_R}, isParticle,
        [=](const Part& part) {
            switchTo(part, {isOptional(part) ? 0U : 1U, repeats(part) ? 1 : schema::unbounded});
        },
        repeats);

    const auto groupingOf = [this](const Part& part) { return sketch::groupingOf(m_canvas.type()->schema(), part); };
    const auto isChoice = [=](const Part& part) { return groupingOf(part) == Grouping::Choice; };
    add(
        tr("Only One of Its C&hildren"), {Qt::Key_C}, [=](const Part& part) { return groupingOf(part).has_value(); },
        [=, this](const Part& part) { setGrouping(part, isChoice(part) ? Grouping::Sequence : Grouping::Choice); },
        isChoice);

    const auto isKey = [this](const Part& part) { return sketch::identityOf(m_canvas.type()->schema(), part).isKey(); };
    add(
        tr("&Key"), {Qt::Key_K},
        [this](const Part& part) { return !part.isRoot() && sketch::valueTypeOf(m_canvas.type()->schema(), part); },
        [=, this](const Part& part) { setKey(part, !isKey(part)); }, isKey);
}

void PartCommands::addArrangement()
{
    add(tr("Rena&me"), {Qt::Key_F2}, hasOwnName, [this](const Part& part) { askForName(part); });
    for (const bool isUp : {true, false}) {
        add(isUp ? tr("Move &Up") : tr("Move Do&wn"), {Qt::CTRL | (isUp ? Qt::Key_Up : Qt::Key_Down)}, canMove,
            [this, isUp](const Part& part) {
                m_canvas.edit(text("Move %1", nameOf(part)), part.id,
                              [isUp](Sketch& sketch, const Part& own) { sketch.shift(own, isUp); });
            });
    }
    m_favourites << add(tr("&Delete"), {Qt::Key_Delete}, canMove, [this](const Part& part) { remove(part); });
    m_favourites.back()->setIcon(widgets::icon("close"));
}

void PartCommands::update()
{
    const std::optional<Part> part = m_canvas.selection();
    for (const Command& command : m_commands) {
        command.action->setEnabled(part && m_canvas.isDrawn() && command.applies(*part));
        command.action->setChecked(part && command.isOn && command.isOn(*part));
    }
    m_fold->setEnabled(part && (part->isElement() || part->kind == Part::Kind::DerivedType) &&
                       !sketch::partsUnder(m_canvas.type()->schema(), *part).empty());
    m_fold->setText(part && m_canvas.picture().folded.contains(part->id) ? tr("Un&fold") : tr("&Fold"));
    if (m_canvas.isDrawn())
        m_canvas.view().setDropTest([](const QString& /*from*/, const QString& /*to*/) { return true; });
    else
        m_canvas.view().setDropTest({});
}

void PartCommands::setOccurs(const Part& part, const std::string& written)
{
    m_canvas.edit(text("Set how often %1 occurs", nameOf(part)), part.id,
                  [written](Sketch& sketch, const Part& own) { sketch.setOccurs(own, sketch::parseOccurs(written)); });
}

void PartCommands::setGrouping(const Part& part, Grouping grouping)
{
    m_canvas.edit(text("Regroup %1", nameOf(part)), part.id,
                  [grouping](Sketch& sketch, const Part& own) { sketch.setGrouping(own, grouping); });
}

void PartCommands::setKey(const Part& part, bool isKey)
{
    m_canvas.edit(isKey ? text("Make %1 a key", nameOf(part)) : text("Remove the key %1", nameOf(part)), part.id,
                  [isKey](Sketch& sketch, const Part& own) { sketch.setKey(own, isKey); });
}

void PartCommands::setReference(const Part& part, const sketch::PartId& key)
{
    m_canvas.edit(text("Set what %1 refers to", nameOf(part)), part.id, [key](Sketch& sketch, const Part& own) {
        if (key.empty())
            sketch.removeReference(own);
        else
            sketch.setReference(own, sketch.part(key));
    });
}

void PartCommands::askForNames(const Part& anchor, Placement placement, const QString& hint, bool areAttributes)
{
    const auto accept = [=, this](const QString& typed) {
        QStringList names = QString(typed).replace(',', ' ').split(' ', Qt::SkipEmptyParts);
        for (QString& name : names)
            name.prepend(areAttributes && !name.startsWith('@') ? "@" : "");
        if (names.isEmpty())
            return;
        const std::string written = names.join(' ').toStdString();
        m_canvas.edit(text("Add %1", written), anchor.id,
                      [=](Sketch& sketch, const Part& own) { sketch.add(written, placement, own); });
    };
    m_canvas.view().ask(toQt(anchor.id), {.hint = hint, .isBelow = true, .accept = accept});
}

void PartCommands::askForName(const Part& part)
{
    m_canvas.view().ask(toQt(part.id),
                        {.text = toQt(part.name.local),
                         .hint = tr("Name"),
                         .accept = [this, id = part.id](const QString& name) { m_canvas.rename(id, name); }});
}

void PartCommands::remove(const Part& part)
{
    m_canvas.edit(text("Delete %1", nameOf(part)), part.id, &Sketch::remove);
}

void PartCommands::activate(const QString& id)
{
    const std::optional<Part> part = m_canvas.partAt(id);
    if (part && m_canvas.isDrawn() && hasOwnName(*part) && !m_canvas.picture().folded.contains(part->id))
        askForName(*part);
    else if (m_fold->isEnabled())
        m_fold->trigger();
}

void PartCommands::openMenu(const QPoint& position)
{
    QMenu* menu = widgets::makePopupMenu(&m_canvas);
    for (QAction* action : m_canvas.selection() ? m_actions : m_canvas.view().zoomActions()) {
        if (action->isEnabled())
            menu->addAction(action);
    }
    if (m_canvas.type() && !m_canvas.isDrawn()) {
        menu->addAction(tr("Edit a &Copy"), this,
                        [this] { m_canvas.copyAs(sketch::dialectOf(m_canvas.type()->schema())); });
    }
    menu->popup(position);
}

void PartCommands::offerDrops(const QString& from, const QString& to, const QPoint& position)
{
    const std::optional<Part> part = m_canvas.partAt(from);
    const std::optional<Part> anchor = m_canvas.partAt(to);
    if (!part || !anchor)
        return;
    const QString there = toQt(nameOf(*anchor));
    QMenu* menu = widgets::makePopupMenu(&m_canvas);
    const auto offerMove = [&](bool applies, const QString& label, Placement placement) {
        if (!applies || !canMove(*part))
            return;
        menu->addAction(label.arg(there), this, [=, this] {
            m_canvas.movePart(text("Move %1", nameOf(*part)), part->id, placement, anchor->id);
        });
    };
    const bool areAlike = canMove(*anchor) && part->isAttribute() == anchor->isAttribute();
    offerMove(canHoldParts(*anchor), tr("Move &into %1"), Placement::Into);
    offerMove(areAlike, tr("Move &before %1"), Placement::Before);
    offerMove(areAlike, tr("Move &after %1"), Placement::After);
    offerMove(areAlike && isParticle(*part), tr("Make It an A&lternative to %1"), Placement::Instead);
    if (part->isElement() && canHoldParts(*anchor)) {
        menu->addAction(tr("&Use It in %1 Too").arg(there), this, [=, this] {
            m_canvas.edit(text("Use %1 again", nameOf(*part)), part->id,
                          [=](Sketch& sketch, const Part& own) { sketch.reuse(own, sketch.part(anchor->id)); });
        });
    }
    const schema::Schema& schema = m_canvas.type()->schema();
    if (sketch::valueTypeOf(schema, *part) && sketch::valueTypeOf(schema, *anchor))
        menu->addAction(tr("&Refer to %1").arg(there), this, [=, this] { setReference(*part, anchor->id); });
    if (menu->isEmpty())
        menu->addAction(tr("%1 cannot go there").arg(toQt(nameOf(*part))))->setEnabled(false);
    else
        menu->setActiveAction(menu->actions().front());
    menu->popup(position);
}

} // namespace espalier::gui
