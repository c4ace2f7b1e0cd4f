#pragma once

#include "gui/project/open_project.h"

#include <QDateTime>
#include <QFileSystemWatcher>

namespace espalier::gui {

/// Notices what other programs do to a project's files. A changed schema or document is simply read again.
class DiskWatch : public QObject {
    Q_OBJECT

public:
    explicit DiskWatch(OpenProject& project);

signals:
    void projectChanged();
    void projectUnreadable(const QString& reason);

private:
    using Stamp = std::pair<QDateTime, qint64>;

    static Stamp stampOf(const QString& path);
    void watchFiles();
    void compare();

    OpenProject& m_project;
    QFileSystemWatcher m_watcher;
    std::map<QString, Stamp> m_stamps;
    QTimer m_settle; ///< A program that saves may touch a file several times.
};

} // namespace espalier::gui
