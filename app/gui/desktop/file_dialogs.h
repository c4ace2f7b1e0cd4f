#pragma once

#include <QCoreApplication>

#include <filesystem>
#include <vector>

class QMimeData;
class QWidget;

namespace espalier::gui {

/// Asks the user for files. An empty answer means that they thought better of it.
class FileDialogs {
    Q_DECLARE_TR_FUNCTIONS(FileDialogs)

public:
    enum class Kind { Project, Schema, Document, Report, Specification, Table, Database, XQuery, Xslt, Sql };

    /// `near` is a folder, or a file to propose.
    static QString toOpen(QWidget* parent, const QString& title, Kind kind, const QString& near);
    static QStringList toOpenSeveral(QWidget* parent, const QString& title, Kind kind, const QString& near);
    static QString toSave(QWidget* parent, const QString& title, Kind kind, const QString& near);

private:
    static QString filterFor(Kind kind);
};

/// The local files among what is being dragged.
QStringList draggedFiles(const QMimeData& data);
/// A folder stands for the XML documents in it.
std::vector<std::filesystem::path> toPaths(const QStringList& files);

} // namespace espalier::gui
