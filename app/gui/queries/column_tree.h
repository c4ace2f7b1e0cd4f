#pragma once

#include "project/sql_schema.h"

#include <QTreeWidget>

namespace espalier::gui {

/// The schema tree, unfolded as far as it is looked at, with the parts of a query lit.
class ColumnTree : public QTreeWidget {
    Q_OBJECT

public:
    ColumnTree();

    void setSchema(std::optional<SqlSchema> schema);
    [[nodiscard]] const SqlSchema* schema() const { return m_schema ? &*m_schema : nullptr; }
    void setParts(std::vector<SqlTranslation::Part> parts);
    /// Selects the part's node.
    void light(std::optional<std::size_t> part);

signals:
    void partPicked(std::size_t part);
    void insertionWanted(const std::string& name);

protected:
    void changeEvent(QEvent* event) override;

private:
    [[nodiscard]] static SchemaRoute routeOf(const QTreeWidgetItem* item);
    [[nodiscard]] std::optional<std::size_t> partOf(const QTreeWidgetItem* item) const;
    QTreeWidgetItem* itemAtRoute(const SchemaRoute& route);
    void describe(QTreeWidgetItem* item);
    void unfold(QTreeWidgetItem* item);
    void paintParts(bool isLit);
    void insert(const QTreeWidgetItem* item);

    std::optional<SqlSchema> m_schema;
    std::vector<SqlTranslation::Part> m_parts;
    bool m_clickHasInserted = false;
};

} // namespace espalier::gui
