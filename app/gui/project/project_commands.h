#pragma once

#include "authoring/model/node_path.h"
#include "gui/project/open_project.h"

#include <QCoreApplication>

class QMenu;

namespace espalier::gui {

/// The commands on whole rules and files, which several panes offer. Those that ask the user do so over `parent`.
class ProjectCommands {
    Q_DECLARE_TR_FUNCTIONS(ProjectCommands)

public:
    ProjectCommands(OpenProject& project, QWidget* parent) : m_project(project), m_parent(parent) {}

    void addRule() const;
    // These do nothing for an empty name.
    void renameRule(const std::string& rule) const;
    void removeRule(const std::string& rule) const;

    void chooseSchema(authoring::Side side) const;
    void chooseDocument() const;
    void addSource() const;
    /// The separator, the header row and their like.
    void chooseReading() const;
    void setSchema(authoring::Side side, const QString& path, const std::string& root = {}) const;
    void addFileCommands(QMenu& menu) const;

    /// Puts a diagnostic's replacement in its place. The diagnostic must be of the present text.
    /// Writes their `allow` lines, as one undo step.
    void allow(const std::vector<Finding>& findings) const;
    /// Adds an `instead of` line.
    void addOfferedLine(const std::string& line) const;
    void applyFix(const Diagnostic& problem) const;

private:
    OpenProject& m_project;
    QWidget* m_parent;
};

} // namespace espalier::gui
