#include "gui/project/recovery.h"

#include "base/output.h"
#include "widgets/style/strings.h"

#include <QCryptographicHash>
#include <QDir>
#include <QJsonDocument>
#include <QJsonObject>
#include <QStandardPaths>

namespace espalier::gui {
namespace {

constexpr int copyVersion = 1;

QDir copiesFolder()
{
    return QStandardPaths::writableLocation(QStandardPaths::AppDataLocation) + "/recovery";
}

/// Empty unless the file is a copy that this program understands.
QJsonObject readCopy(const QString& path)
{
    QFile file(path);
    const QJsonObject copy =
        file.open(QIODevice::ReadOnly) ? QJsonDocument::fromJson(file.readAll()).object() : QJsonObject();
    return copy["version"].toInt() == copyVersion ? copy : QJsonObject();
}

/// Only the death of its owner frees a lock, however old it is.
bool acquire(QLockFile& lock)
{
    lock.setStaleLockTime(0);
    return lock.tryLock();
}

} // namespace

Recovery::Recovery(OpenProject& project) : m_project(project)
{
    claimCopy();
    m_delay.setSingleShot(true);
    m_delay.setInterval(300);
    connect(&m_delay, &QTimer::timeout, this, &Recovery::updateCopy);
    const auto updateSoon = [this] {
        if (!m_delay.isActive())
            m_delay.start();
    };
    connect(&project, &OpenProject::textReplaced, this, updateSoon);
    // The text also becomes unsaved work when its file is deleted or overwritten.
    connect(&project.undoStack(), &QUndoStack::cleanChanged, this, updateSoon);
    connect(&project, &OpenProject::saved, this, [this] {
        QFile::remove(m_copy);
        claimCopy();
    });
}

Recovery::~Recovery()
{
    QFile::remove(m_copy);
}

bool Recovery::restore()
{
    const QJsonObject copy = readCopy(m_copy);
    if (!copy.isEmpty())
        m_project.rewrite(tr("Recover unsaved work"), copy["text"].toString().toStdString());
    return m_project.isModified();
}

QStringList Recovery::abandonedProjects()
{
    QStringList projects;
    for (const QFileInfo& file : copiesFolder().entryInfoList({"*.json"}, QDir::Files, QDir::Time)) {
        QLockFile lock(file.filePath() + ".lock");
        if (const QJsonObject copy = readCopy(file.filePath()); !copy.isEmpty() && acquire(lock))
            projects << copy["project"].toString();
    }
    projects.removeDuplicates();
    return projects;
}

void Recovery::claimCopy()
{
    const QDir folder = copiesFolder();
    folder.mkpath(".");
    const QString name = QCryptographicHash::hash(m_project.path().toUtf8(), QCryptographicHash::Sha1).toHex();
    // Each window that has the project open keeps a copy of its own. An abandoned one is taken first.
    QStringList candidates = folder.entryList({name + "-*.json"}, QDir::Files, QDir::Time);
    for (int window = 1;; ++window) {
        m_copy = folder.filePath(candidates.isEmpty() ? QString("%1-%2.json").arg(name).arg(window)
                                                      : candidates.takeFirst());
        if (acquire(m_lock.emplace(m_copy + ".lock")) || m_lock->error() != QLockFile::LockFailedError)
            return;
    }
}

void Recovery::updateCopy()
{
    if (!m_project.isModified()) {
        QFile::remove(m_copy);
        return;
    }
    const QJsonObject copy{
        {"version", copyVersion}, {"project", m_project.path()}, {"text", widgets::toQt(m_project.text())}};
    try {
        writeFile(widgets::toPath(m_copy), QJsonDocument(copy).toJson().toStdString());
    } catch (const Failure& failure) {
        emit m_project.navigator().remarked(
            Severity::Warning,
            tr("Unsaved work would not survive a crash: %1").arg(widgets::translated(failure.diagnostics().front())));
    }
}

} // namespace espalier::gui
