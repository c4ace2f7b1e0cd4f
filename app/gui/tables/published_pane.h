#pragma once

#include "gui/tables/table_store.h"
#include "widgets/preview/paged_text.h"
#include "widgets/style/notices.h"

class QComboBox;
class QLineEdit;

namespace espalier::gui {

/// The document that the stored copy publishes, where elements can be inserted and deleted.
class PublishedPane : public widgets::Pane {
    Q_OBJECT

public:
    explicit PublishedPane(TableStore& store);

    /// Insert Element and Delete Element.
    [[nodiscard]] QList<QAction*> commands() const { return {m_insert, m_remove}; }

private:
    void refresh();
    void select(std::optional<std::size_t> element);
    void pick(std::size_t offset);
    void insert();
    [[nodiscard]] CopyContents::Element selected() const { return m_contents->elements.at(m_element.value()); }

    TableStore& m_store;
    std::shared_ptr<const CopyContents> m_contents;
    std::optional<std::size_t> m_element;
    widgets::PagedText* m_text;
    widgets::Placeholder* m_placeholder;
    QComboBox* m_where;
    QLineEdit* m_xml;
    QAction* m_insert;
    QAction* m_remove;
    Job m_question;
};

} // namespace espalier::gui
