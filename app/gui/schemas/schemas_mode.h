#pragma once

#include "gui/modes/mode.h"
#include "gui/schemas/part_commands.h"

class QLabel;
class QLineEdit;
class QTabBar;

namespace espalier::gui {

/// The source or the target schema as a diagram to look at and to draw on, beside the properties of the selected part.
class SchemasMode : public Mode {
    Q_OBJECT

public:
    explicit SchemasMode(OpenProject& project);

    [[nodiscard]] QString title() const override { return tr("&Schemas"); }
    void fillMenu(QMenu& menu) override;
    [[nodiscard]] QString manualTopic() const override { return "drawing-schemas"; }
    [[nodiscard]] bool showsSolution() const override { return false; }
    bool reveal(const Span& place) override;

protected:
    bool event(QEvent* event) override;

private:
    QWidget* makeBar();
    void showState();
    /// Goes to the first part that the search field names, or to the next.
    void findNext();

    OpenProject& m_project;
    SchemaCanvas* m_canvas;
    PartCommands* m_commands;
    QWidget* m_properties;
    QTabBar* m_sides;
    QTabBar* m_forms;
    QLabel* m_caption;
    QLineEdit* m_search;
    QAction* m_export;
    std::size_t m_nextMatch = 0;
    Worker m_searcher;
    Job m_searching;
};

} // namespace espalier::gui
