#pragma once

#include "gui/desktop/file_dialogs.h"
#include "gui/tables/table_store.h"

#include <QMenu>

namespace espalier::gui {

/// Writes the stored copy, or a part of it, to a file.
class TableExports : public QMenu {
    Q_OBJECT

public:
    TableExports(OpenProject& project, TableStore& store, QWidget* parent);

private:
    using Writer = std::function<void(StoredCopy&, const std::filesystem::path&, const Monitor&)>;

    void exportDdl();
    void exportCsv();
    void exportDocument();
    void exportFromCopy(const QString& title, FileDialogs::Kind kind, const QString& ending, Writer write);
    QString askForPath(const QString& title, FileDialogs::Kind kind, const QString& ending);
    void report(const Result<QString>& result);

    OpenProject& m_project;
    TableStore& m_store;
    std::vector<Job> m_writes;
};

} // namespace espalier::gui
