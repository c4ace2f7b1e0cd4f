#pragma once

#include "gui/queries/paged_grid.h"
#include "gui/queries/sql_runner.h"
#include "widgets/preview/paged_text.h"
#include "widgets/style/notices.h"

class QComboBox;
class QStackedWidget;

namespace espalier::gui {

/// HICT and each LICT as tables, and the document that HICT gives back. It reads the document only while it is shown.
class TableauPage : public QWidget {
    Q_OBJECT

public:
    TableauPage(OpenProject& project, Preview& preview);
    ~TableauPage() override;

    /// The schema must last until the next call.
    void setSchema(const SqlSchema* schema, SqlSubject subject);
    void refresh();

protected:
    void showEvent(QShowEvent* event) override;

private:
    void listTableaux();
    void listEnds();
    [[nodiscard]] bool isOnDocument() const;
    void showRows();
    void showDocument();

    SqlRunner m_runner;
    const SqlSchema* m_schema = nullptr;
    SqlSubject m_subject = SqlSubject::Source;
    std::vector<SchemaRoute> m_references;
    std::vector<SchemaRoute> m_ends; ///< For HICT the nodes to look under, and for a LICT its elements.
    std::size_t m_mostRows = 0;

    QComboBox* m_tableaux;
    QComboBox* m_endChoice;
    widgets::Banner* m_notice;
    PagedGrid* m_grid;
    widgets::PagedText* m_document;
    QStackedWidget* m_views;
    widgets::Placeholder* m_placeholder;
    Job m_job;
};

} // namespace espalier::gui
