#include "gui/desktop/file_dialogs.h"

#include "formats/format.h"

#include <QFileDialog>
#include <QMimeData>

namespace espalier::gui {

namespace {

const QStringList samplePatterns{"*.xml",  "*.xml.gz", "*.csv",    "*.tsv", "*.xlsx",
                                 "*.json", "*.jsonl",  "*.sqlite", "*.db"};

} // namespace

RowFormat rowFormatFor(const std::filesystem::path& file)
{
    return formats::kindOf(file) == formats::Kind::Workbook ? RowFormat::Workbook : RowFormat::SpreadsheetCsv;
}

QString FileDialogs::toOpen(QWidget* parent, const QString& title, Kind kind, const QString& near)
{
    return QFileDialog::getOpenFileName(parent, title, near, filterFor(kind));
}

QStringList FileDialogs::toOpenSeveral(QWidget* parent, const QString& title, Kind kind, const QString& near)
{
    return QFileDialog::getOpenFileNames(parent, title, near, filterFor(kind));
}

QString FileDialogs::toSave(QWidget* parent, const QString& title, Kind kind, const QString& near)
{
    QFileDialog dialog(parent, title, near, filterFor(kind));
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix(QFileInfo(near).suffix());
    QObject::connect(&dialog, &QFileDialog::filterSelected, [&dialog](const QString& filter) {
        if (const QString suffix = filter.section("(*.", 1).section(')', 0, 0).section(' ', 0, 0); !suffix.isEmpty())
            dialog.setDefaultSuffix(suffix);
    });
    return dialog.exec() == QDialog::Accepted ? dialog.selectedFiles().value(0) : QString();
}

QString FileDialogs::filterFor(Kind kind)
{
    const QString rest = ";;" + tr("All files (*)");
    const QString workbooks = tr("Excel workbooks (*.xlsx)");
    switch (kind) {
    case Kind::Project: return tr("Espalier projects (*.esp)") + rest;
    case Kind::Schema:
        return tr("Schemas and samples (%1)").arg("*.xsd *.dtd *.wsdl *.esp " + samplePatterns.join(' ')) + rest;
    case Kind::Sample: return tr("Documents (%1)").arg(samplePatterns.join(' ')) + rest;
    case Kind::Json: return tr("JSON (*.json)") + ";;" + tr("JSON Lines (*.jsonl)") + rest;
    case Kind::Workbook: return workbooks + ";;" + tr("Comma-separated values (*.csv)") + rest;
    case Kind::Document: return tr("XML documents (*.xml *.xml.gz)") + rest;
    case Kind::Report: return tr("Web pages (*.html)") + ";;" + tr("JSON (*.json)") + rest;
    case Kind::Specification:
        return tr("Web pages (*.html)") + ";;" + tr("Comma-separated values (*.csv)") + ";;" + workbooks + rest;
    case Kind::Table: return tr("Comma-separated values (*.csv)") + ";;" + workbooks + rest;
    case Kind::Database: return tr("SQLite databases (*.db *.sqlite)") + rest;
    case Kind::XQuery: return tr("XQuery programs (*.xq)") + rest;
    case Kind::Xslt: return tr("XSLT stylesheets (*.xsl *.xslt)") + rest;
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

std::vector<std::filesystem::path> toPaths(const QStringList& files)
{
    std::vector<std::filesystem::path> paths;
    for (const QString& file : files) {
        const QFileInfo own(file);
        for (const QFileInfo& each :
             own.isDir() ? QDir(file).entryInfoList(samplePatterns, QDir::Files, QDir::Name) : QFileInfoList{own})
            paths.push_back(each.filesystemAbsoluteFilePath());
    }
    return paths;
}

} // namespace espalier::gui
