#include "gui/desktop/file_dialogs.h"

#include <QFileDialog>
#include <QMimeData>

namespace espalier::gui {

QString FileDialogs::toOpen(QWidget* parent, const QString& title, Kind kind, const QString& near)
{
    return QFileDialog::getOpenFileName(parent, title, near, filterFor(kind));
}

QString FileDialogs::toSave(QWidget* parent, const QString& title, Kind kind, const QString& near)
{
    QFileDialog dialog(parent, title, near, filterFor(kind));
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix(QFileInfo(near).suffix());
    return dialog.exec() == QDialog::Accepted ? dialog.selectedFiles().value(0) : QString();
}

QString FileDialogs::filterFor(Kind kind)
{
    const QString rest = ";;" + tr("All files (*)");
    switch (kind) {
    case Kind::Project: return tr("Espalier projects (*.esp)") + rest;
    case Kind::Schema: return tr("Schemas and samples (*.xsd *.dtd *.wsdl *.xml *.xml.gz)") + rest;
    case Kind::Document: return tr("XML documents (*.xml *.xml.gz)") + rest;
    case Kind::Table: return tr("Comma-separated values (*.csv)") + rest;
    case Kind::Database: return tr("SQLite databases (*.db *.sqlite)") + rest;
    case Kind::XQuery: return tr("XQuery programs (*.xq)") + rest;
    case Kind::Sql: break;
    }
    return tr("SQL scripts (*.sql)") + rest;
}

QStringList draggedFiles(const QMimeData& data)
{
    QStringList files;
    for (const QUrl& url : data.urls()) {
        if (url.isLocalFile())
            files << url.toLocalFile();
    }
    return files;
}

bool isSchemaFile(const QString& path)
{
    return path.endsWith(".xsd", Qt::CaseInsensitive) || path.endsWith(".dtd", Qt::CaseInsensitive) ||
           path.endsWith(".wsdl", Qt::CaseInsensitive);
}

} // namespace espalier::gui
