#pragma once

#include <QCoreApplication>

class QMimeData;
class QWidget;

namespace espalier::gui {

/// Asks the user for files. An empty answer means that they thought better of it.
class FileDialogs {
    Q_DECLARE_TR_FUNCTIONS(FileDialogs)

public:
    enum class Kind { Project, Schema, Document, Table, Database, XQuery, Sql };

    /// `near` is a folder, or a file to propose.
    static QString toOpen(QWidget* parent, const QString& title, Kind kind, const QString& near);
    static QString toSave(QWidget* parent, const QString& title, Kind kind, const QString& near);

private:
    static QString filterFor(Kind kind);
};

/// The local files among what is being dragged.
QStringList draggedFiles(const QMimeData& data);
/// Whether the name is that of a DTD or an XSD, rather than of a sample.
bool isSchemaFile(const QString& path);

} // namespace espalier::gui
