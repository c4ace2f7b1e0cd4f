#pragma once

#include "authoring/forms/form.h"
#include "gui/mapping/schema_side.h"

#include <QCoreApplication>

namespace espalier::gui {

/// What can be said about a node without drawing a line: filters, constants, functions, keys and dependencies.
class NodeCommands {
    Q_DECLARE_TR_FUNCTIONS(NodeCommands)

public:
    NodeCommands(OpenProject& project, const SchemaSide& source, const SchemaSide& target, QWidget* parent);

    void addFor(authoring::Side side, const authoring::NodePath& path, QMenu& menu) const;
    /// Opens the form of the connection, or else shows it in the text.
    void edit(const authoring::Connection& connection) const;
    /// Opens the form of the target's value.
    void compute(const authoring::NodePath& target) const;

private:
    using FormMaker = std::function<std::optional<authoring::Form>(const CheckedProject&)>;

    /// Once the present text is checked. If there can be no form, it tells the user why.
    void openForm(const FormMaker& make) const;
    /// Those that an element has too: its condition, its loop and templates.
    void addForStructure(const authoring::OutlineNode& node, QMenu& menu) const;
    void addForSource(const authoring::OutlineNode& node, QMenu& menu) const;
    void addForTarget(const authoring::OutlineNode& node, QMenu& menu) const;
    void addDependencies(const authoring::OutlineNode& node, QMenu& menu) const;
    /// An item with a tick. `gesture` is the one that turns it over; if that would be refused, the item says why.
    void addSwitch(QMenu& menu, const QString& label, const QString& explanation, bool isOn,
                   const OpenProject::Gesture& gesture) const;

    OpenProject& m_project;
    const SchemaTreeModel& m_source;
    const SchemaTreeModel& m_target;
    QWidget* m_parent;
    std::string m_rule;
};

} // namespace espalier::gui
