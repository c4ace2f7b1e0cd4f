#pragma once

#include "gui/schemas/schema_canvas.h"

namespace espalier::gui {

/// What the keys, the menus and a drag do to the parts of a schema's diagram.
class PartCommands : public QObject {
    Q_OBJECT

public:
    explicit PartCommands(SchemaCanvas& canvas);

    [[nodiscard]] const QList<QAction*>& actions() const { return m_actions; }
    /// The few that a tool bar has room for.
    [[nodiscard]] const QList<QAction*>& favourites() const { return m_favourites; }

    // The form makes these edits too.
    void setOccurs(const sketch::Part& part, const std::string& written);
    void setGrouping(const sketch::Part& part, schema::Particle::Kind grouping);
    void setKey(const sketch::Part& part, bool isKey);
    /// No `key` removes the reference.
    void setReference(const sketch::Part& part, const sketch::PartId& key);

private:
    using Act = std::function<void(const sketch::Part&)>;
    using Test = std::function<bool(const sketch::Part&)>;

    struct Command {
        QAction* action = nullptr;
        Test applies;
        Test isOn; ///< Empty unless it is a switch.
    };

    QAction* add(const QString& label, const QList<QKeySequence>& keys, Test applies, Act act, Test isOn = {});
    void addSeparator();
    void addGrowth();
    void addSwitches();
    void addArrangement();
    void update();

    void askForNames(const sketch::Part& anchor, sketch::Placement placement, const QString& hint,
                     bool areAttributes = false);
    void askForName(const sketch::Part& part);
    void remove(const sketch::Part& part);
    void activate(const QString& id);
    void openMenu(const QPoint& position);
    void offerDrops(const QString& from, const QString& to, const QPoint& position);

    SchemaCanvas& m_canvas;
    std::vector<Command> m_commands;
    QList<QAction*> m_actions;
    QList<QAction*> m_favourites;
    QAction* m_fold = nullptr;
};

/// What a menu or an undo step calls the part.
std::string nameOf(const sketch::Part& part);

} // namespace espalier::gui
