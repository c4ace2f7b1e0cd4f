#pragma once

#include "authoring/model/node_path.h"
#include "support/gui/input.h"
#include "support/scratch.h"

#include <memory>

namespace espalier::gui {
class MainWindow;
class OpenProject;
} // namespace espalier::gui

namespace espalier::test {

/// The real main window, shown with fresh settings, and a folder for its files. Drive it with support/gui/input.h.
class Workbench {
public:
    Workbench();
    ~Workbench();

    [[nodiscard]] const Scratch& files() const { return m_files; }
    [[nodiscard]] QString pathOf(std::string_view name) const;
    /// Opens a file of the folder.
    void open(std::string_view name);
    /// Copies a bundled example into the folder, and opens that.
    void openExample(const std::string& name);

    [[nodiscard]] gui::MainWindow& window() const { return *m_window; }
    [[nodiscard]] gui::OpenProject& project() const;
    [[nodiscard]] std::string text() const;
    /// Waits for the check that follows a pause in typing, and for its run.
    void awaitCheck() const;
    /// The XML tab's text, without its declaration and the space between tags. Empty if there is no current solution.
    [[nodiscard]] std::string solution() const;

private:
    Scratch m_files;
    std::unique_ptr<gui::MainWindow> m_window;
};

// Nodes on the mapping canvas, scrolled into view.
Spot source(const authoring::NodePath& path);
Spot target(const authoring::NodePath& path);

/// Opens the context menu there, and clicks the items in turn.
void chooseAt(const Spot& spot, const QStringList& labels);

} // namespace espalier::test
