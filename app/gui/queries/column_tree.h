#pragma once

#include "gui/mapping/tree_search.h"
#include "project/sql_schema.h"

#include <QTreeWidget>

namespace espalier::gui {

class OpenProject;
class SampleValues;

/// The schema tree, unfolded as far as it is looked at, with the sample's values, and with the parts of a query lit.
class ColumnTree : public QTreeWidget {
    Q_OBJECT

public:
    explicit ColumnTree(OpenProject& project);

    /// The widget that holds it, under the field that searches it.
    [[nodiscard]] QWidget* panel() const { return parentWidget(); }
    /// The schema is one of the project's picture.
    void setSchema(std::optional<SqlSchema> schema, SqlSubject subject);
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
    enum class Making { Nothing, Itself, WithSiblings };

    [[nodiscard]] std::optional<std::size_t> partOf(const QTreeWidgetItem* item) const;
    /// Unfolds the tree to it. Null only if it is not there and nothing is to be made.
    QTreeWidgetItem* itemAtRoute(const SchemaRoute& route, Making making);
    void fill();
    void unfoldAtFirst();
    QTreeWidgetItem* addItem(QTreeWidgetItem* parent, const SchemaRoute& route);
    void unfold(QTreeWidgetItem* item);
    void showSamples();
    void showSample(QTreeWidgetItem* item);
    void paintParts(bool isLit);
    void insert(const QTreeWidgetItem* item);

    OpenProject& m_project;
    const SampleValues& m_samples;
    TreeSearch* m_search = nullptr;
    std::optional<SqlSchema> m_schema;
    SqlSubject m_subject = SqlSubject::Source;
    std::vector<SqlTranslation::Part> m_parts;
    bool m_clickHasInserted = false;
};

} // namespace espalier::gui
