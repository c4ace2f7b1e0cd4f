#pragma once

#include "gui/project/open_project.h"

#include <QLockFile>

namespace espalier::gui {

/// Keeps a copy of a project's unsaved text, which outlives the program only if that is killed.
class Recovery : public QObject {
    Q_OBJECT

public:
    explicit Recovery(OpenProject& project);
    ~Recovery() override;

    /// Puts back what a killed program left unsaved, as one undo step. False if there was nothing.
    bool restore();

    /// The projects for which a killed program left unsaved text.
    static QStringList abandonedProjects();

private:
    void claimCopy();
    void updateCopy();

    OpenProject& m_project;
    QString m_copy;
    std::optional<QLockFile> m_lock; ///< Tells the copy of a running program from an abandoned one.
    QTimer m_delay;
};

} // namespace espalier::gui
