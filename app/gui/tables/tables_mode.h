#pragma once

#include "gui/modes/mode.h"
#include "gui/tables/table_store.h"

class QComboBox;

namespace espalier::widgets {
class Banner;
class GraphView;
class PagedText;
class Pane;
class Placeholder;
} // namespace espalier::widgets

namespace espalier::gui {

class ComparisonTab;
class PublishedPane;
class RowsTab;
class SchemaView;
class StatementsTab;
class StepsTab;
class TableExports;

/// The source or the solution in tables, under each storage scheme.
class TablesMode : public Mode {
    Q_OBJECT

public:
    TablesMode(OpenProject& project, Preview& preview);
    ~TablesMode() override;

    [[nodiscard]] QString title() const override { return tr("&Tables"); }
    void fillMenu(QMenu& menu) override;
    [[nodiscard]] QString manualTopic() const override { return "tables-mode"; }
    [[nodiscard]] bool showsSolution() const override { return false; }

protected:
    void showEvent(QShowEvent* event) override;

private:
    QWidget* makeBrowser();
    void addPage(QWidget* page, const QString& label, const QString& toolTip);
    void connectParts();
    void bringUpToDate();
    void showDesign();
    void showDiagram();
    void showDdl();
    void showTable();
    void showNode();
    void showRefusal(const Diagnostics& reasons);
    void showEditState();

    OpenProject& m_project;
    TableStore m_store;
    QComboBox* m_side;
    QComboBox* m_scheme;
    widgets::Banner* m_banner;
    widgets::Pane* m_pages;
    SchemaView* m_schema;
    widgets::GraphView* m_diagram;
    widgets::Placeholder* m_diagramPlaceholder;
    widgets::PagedText* m_ddl;
    widgets::Pane* m_data;
    RowsTab* m_rows;
    StatementsTab* m_statements;
    PublishedPane* m_published;
    StepsTab* m_steps;
    ComparisonTab* m_comparison;
    TableExports* m_exports;
    QAction* m_storeAgain;
    QList<QAction*> m_pageCommands;
    std::shared_ptr<const std::string> m_ddlText; ///< Null until the page is shown.
    std::string m_wantedId;                       ///< What the diagram is to select.
    bool m_hasWarnedOfChange = false;
    Worker m_worker;
    Job m_drawing;
    Job m_listing;
};

} // namespace espalier::gui
