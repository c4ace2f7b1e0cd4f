#include "gui/tables/table_exports.h"

#include "project/row_printer.h"
#include "widgets/style/icons.h"
#include "widgets/style/strings.h"

#include <QDir>

namespace espalier::gui {

using Kind = FileDialogs::Kind;

TableExports::TableExports(OpenProject& project, TableStore& store, QWidget* parent)
    : QMenu(tr("&Save Tables"), parent), m_project(project), m_store(store)
{
    setIcon(widgets::icon("save"));
    const QList<QAction*> ofCopy{addAction(tr("As a SQLite &Database…"), this,
                                           [this] {
                                               exportFromCopy(tr("Save the Database"), Kind::Database, ".db",
                                                              [](StoredCopy& copy, const auto& file,
                                                                 const Monitor& /*monitor*/) { copy.saveAs(file); });
                                           }),
                                 addAction(tr("This Table as &CSV…"), this, &TableExports::exportCsv),
                                 addAction(tr("The Published &XML…"), this, &TableExports::exportDocument)};
    QAction* ddl = addAction(tr("The DD&L…"), this, &TableExports::exportDdl);
    const auto enable = [this, ofCopy, ddl] {
        for (QAction* action : ofCopy)
            action->setEnabled(m_store.current().contents != nullptr);
        ddl->setEnabled(m_store.current().design.has_value());
    };
    connect(&store, &TableStore::contentsChanged, this, enable);
    enable();
}

void TableExports::exportDdl()
{
    const TableDesign design = *m_store.current().design;
    const QString path = askForPath(tr("Save the DDL"), Kind::Sql, ".sql");
    if (path.isEmpty())
        return;
    m_writes.push_back(m_store.worker().run(
        [design, path](const Monitor& /*monitor*/) {
            writeFile(widgets::toPath(path), design.ddl());
            return path;
        },
        [this](const Result<QString>& result) { report(result); }));
}

void TableExports::exportCsv()
{
    const std::string table = m_store.table();
    exportFromCopy(tr("Save the Table"), Kind::Table, '-' + widgets::toQt(table) + ".csv",
                   [table](StoredCopy& copy, const std::filesystem::path& file, const Monitor& monitor) {
                       Output output(file);
                       RowPrinter csv(output, rowFormatFor(file), copy.rows(table, 0, 0).columns);
                       copy.scan(
                           table, [&csv](const std::vector<Cell>& row) { csv.add(row); }, monitor);
                       csv.finish(monitor);
                       output.commit();
                   });
}

void TableExports::exportDocument()
{
    exportFromCopy(tr("Save the Published Document"), Kind::Document, ".xml",
                   [](StoredCopy& copy, const std::filesystem::path& file, const Monitor& monitor) {
                       const std::shared_ptr<const CopyContents> contents = copy.contents(monitor);
                       if (!contents->problems.empty())
                           throw Failure(contents->problems);
                       writeFile(file, contents->xml);
                   });
}

void TableExports::exportFromCopy(const QString& title, Kind kind, const QString& ending, Writer write)
{
    if (m_store.refusesExport())
        return;
    const QString path = askForPath(title, kind, ending);
    // The project may have moved on while the dialog was open.
    if (path.isEmpty() || !m_store.current().contents)
        return;
    m_writes.push_back(m_store.ask(
        [path, write = std::move(write)](StoredCopy& copy, const Monitor& monitor) {
            write(copy, widgets::toPath(path), monitor);
            return path;
        },
        [this](const Result<QString>& result) { report(result); }));
}

QString TableExports::askForPath(const QString& title, Kind kind, const QString& ending)
{
    const QFileInfo file(m_project.path());
    const QString name = file.completeBaseName() + '-' + widgets::toQt(schemeName(m_store.scheme())) + ending;
    const QString path = FileDialogs::toSave(parentWidget(), title, kind, file.dir().filePath(name));
    try {
        if (!path.isEmpty())
            refuseToOverwrite(widgets::toPath(path), m_project.picture()->inputs());
        return path;
    } catch (const Failure& failure) {
        report({.diagnostics = failure.diagnostics()});
        return {};
    }
}

void TableExports::report(const Result<QString>& result)
{
    emit m_project.navigator().remarked(
        result.value ? Severity::Note : Severity::Error,
        result.value
            ? widgets::withNotes(tr("Saved to %1").arg(QDir::toNativeSeparators(*result.value)), result.diagnostics)
            : tr("Nothing was saved: %1").arg(widgets::translated(result.diagnostics.front())));
}

} // namespace espalier::gui
