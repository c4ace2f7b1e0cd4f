#include "gui/project/disk_watch.h"

#include "language/syntax.h"
#include "widgets/style/strings.h"
#include "xml/locations.h"

#include <QDir>

namespace espalier::gui {
namespace {

/// Also those that could not be read, as they may yet appear.
QStringList inputsOf(const CheckedProject& project)
{
    std::vector<std::filesystem::path> files = project.schemaFiles();
    const language::SyntaxTree& syntax = project.syntax();
    for (const auto* statement : {&syntax.source, &syntax.target, &syntax.document}) {
        for (const language::Word& file : statement->value_or(language::FileStatement()).files)
            files.push_back(project.file().parent_path() / file.text);
    }
    std::ranges::move(xml::catalogsFor(files), std::back_inserter(files));
    QStringList paths;
    for (const std::filesystem::path& file : files)
        paths << widgets::fromPath(file);
    return paths;
}

} // namespace

DiskWatch::DiskWatch(OpenProject& project) : m_project(project)
{
    m_settle.setSingleShot(true);
    m_settle.setInterval(150);
    connect(&m_settle, &QTimer::timeout, this, &DiskWatch::compare);
    connect(&m_watcher, &QFileSystemWatcher::fileChanged, &m_settle, qOverload<>(&QTimer::start));
    connect(&m_watcher, &QFileSystemWatcher::directoryChanged, this, [this] {
        if (!m_settle.isActive())
            m_settle.start();
    });
    connect(&project, &OpenProject::checked, this, &DiskWatch::watchFiles);
    watchFiles();
}

DiskWatch::Stamp DiskWatch::stampOf(const QString& path)
{
    const QFileInfo file(path);
    return {file.lastModified(), file.size()};
}

void DiskWatch::watchFiles()
{
    QStringList paths{m_project.path()};
    if (m_project.lastCheck())
        paths << inputsOf(*m_project.lastCheck());
    std::erase_if(m_stamps, [&paths](const auto& entry) { return !paths.contains(entry.first); });

    // A file that is replaced or made anew shows only as a change of its folder.
    const QStringList watched = m_watcher.files() + m_watcher.directories();
    QSet<QString> wanted;
    for (const QString& path : paths) {
        m_stamps.try_emplace(path, stampOf(path));
        wanted << path << QFileInfo(path).absolutePath();
    }
    for (const QString& path : watched) {
        if (!wanted.remove(path))
            m_watcher.removePath(path);
    }
    for (const QString& path : wanted) {
        if (QFileInfo::exists(path))
            m_watcher.addPath(path);
    }
}

void DiskWatch::compare()
{
    QStringList changed;
    for (auto& [path, stamp] : m_stamps) {
        if (const Stamp now = stampOf(path); std::exchange(stamp, now) != now)
            changed << path;
    }
    watchFiles();
    if (changed.removeOne(m_project.path())) {
        try {
            if (m_project.differsOnDisk())
                emit projectChanged();
        } catch (const Failure& failure) {
            emit projectUnreadable(widgets::translated(failure.diagnostics().front().what));
        }
    }
    if (!changed.isEmpty())
        m_project.recheck();
}

} // namespace espalier::gui
