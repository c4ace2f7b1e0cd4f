#pragma once

#include "project/row_printer.h"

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
    enum class Kind {
        Project,
        Schema,
        Sample,
        Document,
        Json,
        Workbook,
        Report,
        Specification,
        Table,
        Database,
        XQuery,
        Xslt,
        Sql
    };

    /// `near` is a folder, or a file to propose.
    static QString toOpen(QWidget* parent, const QString& title, Kind kind, const QString& near);
    static QStringList toOpenSeveral(QWidget* parent, const QString& title, Kind kind, const QString& near);
    static QString toSave(QWidget* parent, const QString& title, Kind kind, const QString& near);

private:
    static QString filterFor(Kind kind);
};

/// For a file that was asked for as a Table.
RowFormat rowFormatFor(const std::filesystem::path& file);

/// The local files among what is being dragged.
QStringList draggedFiles(const QMimeData& data);
/// A folder stands for the documents in it.
std::vector<std::filesystem::path> toPaths(const QStringList& files);

} // namespace espalier::gui
