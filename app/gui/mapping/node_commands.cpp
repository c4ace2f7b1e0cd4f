#include "gui/mapping/node_commands.h"

#include "authoring/draft/terms.h"
#include "authoring/forms/templates.h"
#include "authoring/gestures.h"
#include "gui/mapping/constant_dialog.h"
#include "gui/mapping/filter_dialog.h"
#include "gui/mapping/formula_dialog.h"
#include "language/syntax.h"
#include "widgets/style/icons.h"
#include "widgets/style/strings.h"

#include <QMenu>

namespace espalier::gui {

using authoring::Connection;
using authoring::Form;
using authoring::NodePath;
using authoring::OutlineNode;
using authoring::Side;
using widgets::icon;

NodeCommands::NodeCommands(OpenProject& project, const SchemaSide& source, const SchemaSide& target, QWidget* parent)
    : m_project(project), m_source(source.model()), m_target(target.model()), m_parent(parent),
      m_rule(project.navigator().rule())
{
}

void NodeCommands::addFor(Side side, const NodePath& path, QMenu& menu) const
{
    const SchemaTreeModel& model = side == Side::Source ? m_source : m_target;
    const OutlineNode& node = model.nodeAt(model.indexOf(path));
    if (node.kind == OutlineNode::Kind::Wildcard)
        return;
    if (side == Side::Source)
        addForSource(node, menu);
    else
        addForTarget(node, menu);
    const bool isOptional = model.marksOf(path).isOptionalInRule;
    addSwitch(menu, tr("&Optional"),
              side == Side::Source ? tr("Keep the record even where this is absent")
                                   : tr("Leave this out where its source is absent"),
              isOptional, [=, rule = m_rule](const CheckedProject& project) {
                  return authoring::setOptional(project, side, path, !isOptional, rule);
              });
}

void NodeCommands::edit(const Connection& connection) const
{
    openForm([connection, &navigator = m_project.navigator()](const CheckedProject& project) {
        std::optional<Form> form = Form::of(project, connection);
        if (!form)
            emit navigator.placeWanted(project.syntax().span(connection.ranges.front()));
        return form;
    });
}

void NodeCommands::compute(const NodePath& target) const
{
    openForm([target, rule = m_rule](const CheckedProject& project) { return Form::ofValue(project, target, rule); });
}

void NodeCommands::openForm(const FormMaker& make) const
{
    m_project.whenChecked([self = *this, make](const CheckedProject& project) {
        const auto sampleOf = [&source = self.m_source](const NodePath& path) { return source.sampleOf(path); };
        try {
            if (std::optional<Form> form = make(project))
                (new FormulaDialog(self.m_project, std::move(*form), sampleOf, self.m_parent))->open();
        } catch (const authoring::Refusal& refusal) {
            emit self.m_project.navigator().remarked(Severity::Warning, widgets::asSentence(refusal.why));
        }
    });
}

void NodeCommands::addForSource(const OutlineNode& node, QMenu& menu) const
{
    const authoring::Sample sample = m_source.sampleOf(node.path);
    if (node.holdsValue() || !node.isRequired()) {
        menu.addAction(icon("filter"), tr("&Filter…"), m_parent, [self = *this, node, sample] {
            (new FilterDialog(self.m_project, node, sample.values, self.m_parent))->open();
        });
    }
    if (const auto document = m_project.picture()->document(); document && sample.count > 0) {
        menu.addAction(icon("document"), tr("Show in the Sa&mple"), m_parent,
                       [self = *this, place = Span{document->string(), sample.firstLine}] {
                           emit self.m_project.navigator().placeWanted(place);
                       });
    }
    if (node.repeats()) {
        const bool isOnlyFirst = m_source.marksOf(node.path).isOnlyFirst;
        addSwitch(menu, tr("Only the F&irst"), tr("Take one of these, as a field of its parent"), isOnlyFirst,
                  [=, path = node.path, rule = m_rule](const CheckedProject& project) {
                      return authoring::setOnlyFirst(project, path, !isOnlyFirst, rule);
                  });
    }
}

void NodeCommands::addForTarget(const OutlineNode& node, QMenu& menu) const
{
    if (!node.holdsValue()) {
        addForStructure(node, menu);
        return;
    }
    menu.addAction(icon("constant"), tr("&Constant…"), m_parent,
                   [self = *this, node] { (new ConstantDialog(self.m_project, node, self.m_parent))->open(); });
    menu.addAction(icon("function"), tr("&Function…"), m_parent, [self = *this, node] { self.compute(node.path); });
    menu.addAction(icon("lookup"), tr("&Lookup Table…"), m_parent, [self = *this, node] {
        self.openForm([path = node.path, rule = self.m_rule](const CheckedProject& project) {
            return Form::ofValue(project, path, rule).withNew(authoring::Term::Kind::Lookup);
        });
    });
    menu.addAction(icon("value"), tr("&Parameter…"), m_parent, [self = *this, node] {
        self.openForm([path = node.path, rule = self.m_rule](const CheckedProject& project) {
            return Form::ofValue(project, path, rule).withNew(authoring::Term::Kind::Parameter);
        });
    });
    addForStructure(node, menu);
    const bool isGrouped = m_target.marksOf(node.path).isGrouped;
    addSwitch(menu, tr("&Group by This"), tr("Merge the elements that agree on this value (a key)"), isGrouped,
              [isGrouped, path = node.path](const CheckedProject& project) {
                  return isGrouped ? authoring::ungroup(project, path) : authoring::groupBy(project, path);
              });
    addDependencies(node, *menu.addMenu(tr("D&epends On")));
}

void NodeCommands::addForStructure(const OutlineNode& node, QMenu& menu) const
{
    const auto addForm = [&](QMenu& to, const QIcon& picture, const QString& label, const FormMaker& make) {
        to.addAction(picture, label, m_parent, [self = *this, make] { self.openForm(make); });
    };
    const NodePath& path = node.path;
    if (!authoring::parentOf(path).empty()) {
        addForm(menu, icon("filter"), tr("Only &When…"), [path, rule = m_rule](const CheckedProject& project) {
            return Form::ofCondition(project, path, rule);
        });
    }
    if (node.repeats()) {
        addForm(menu, icon("sort"), tr("Filter, Group or Sor&t…"),
                [path, rule = m_rule](const CheckedProject& project) { return Form::ofLoop(project, path, rule); });
    }
    if (node.hasChildren) {
        menu.addAction(icon("template"), tr("&Make This a Template"), m_parent, [self = *this, path] {
            self.m_project.perform([path, rule = self.m_rule](const CheckedProject& project) {
                return authoring::makeTemplate(project, path, rule);
            });
        });
    }
    for (const std::string& name : authoring::templatesFor(*m_project.picture(), path)) {
        addForm(menu, icon("template"), tr("Use the Template %1…").arg(widgets::toQt(name)),
                [path, name, rule = m_rule](const CheckedProject& project) {
                    return Form::ofNewCall(project, path, name, rule);
                });
    }
    menu.addSeparator();
}

void NodeCommands::addDependencies(const OutlineNode& node, QMenu& menu) const
{
    const NodePath parent = authoring::parentOf(node.path);
    menu.setToolTipsVisible(true);
    for (const OutlineNode& sibling :
         parent.empty() ? std::vector<OutlineNode>() : m_target.outline()->children(parent)) {
        if (!sibling.holdsValue() || sibling.repeats() || sibling.path == node.path)
            continue;
        std::vector<NodePath> fields = m_target.marksOf(node.path).dependsOn;
        const bool isField = std::erase(fields, sibling.path) > 0;
        if (!isField)
            fields.push_back(sibling.path);
        QAction* action =
            menu.addAction(widgets::toQt(sibling.name), m_parent, [self = *this, path = node.path, fields] {
                self.m_project.perform(
                    [=](const CheckedProject& project) { return authoring::setDependency(project, path, fields); });
            });
        action->setCheckable(true);
        action->setChecked(isField);
        action->setToolTip(tr("Wherever the ticked fields agree, this value does too (a value dependency)"));
    }
    menu.setEnabled(!menu.isEmpty());
}

void NodeCommands::addSwitch(QMenu& menu, const QString& label, const QString& explanation, bool isOn,
                             const OpenProject::Gesture& gesture) const
{
    const authoring::Change trial = gesture(*m_project.lastCheck());
    QAction* action = menu.addAction(label, m_parent, [&project = m_project, gesture] { project.perform(gesture); });
    action->setCheckable(true);
    action->setChecked(isOn);
    action->setEnabled(!trial.isRefused());
    action->setToolTip(widgets::asRichText(trial.isRefused() ? widgets::asSentence(trial.refusal) : explanation));
}

} // namespace espalier::gui
