#pragma once

#include "gui/tables/table_store.h"

#include <QTableWidget>

namespace espalier::gui {

/// The three schemes side by side, for the chosen document and the selected schema node.
class ComparisonTab : public QTableWidget {
    Q_OBJECT

public:
    explicit ComparisonTab(TableStore& store);

    /// `name` is the path as the user knows it.
    void setPath(std::optional<SchemaPath> path, const QString& name);

private:
    void refresh();
    [[nodiscard]] QStringList factsOf(Scheme scheme) const;

    TableStore& m_store;
    std::optional<SchemaPath> m_path;
    QString m_pathName;
};

} // namespace espalier::gui
