#pragma once

#include "gui/project/open_project.h"
#include "gui/queries/paged_grid.h"
#include "widgets/preview/paged_text.h"
#include "widgets/style/notices.h"

class QListWidget;

namespace espalier::gui {

/// A query's result as a grid or as XML, and under the grid the nodes behind its current row.
class ResultPage : public QWidget {
    Q_OBJECT

public:
    struct Witness {
        QString label;
        Span where; ///< Without a file if it cannot be shown.
    };

    explicit ResultPage(Navigator& navigator);

    [[nodiscard]] PagedGrid& grid() const { return *m_grid; }
    /// Null unless XML is shown.
    [[nodiscard]] const std::shared_ptr<const std::string>& xml() const { return m_xmlText; }

    void showGrid();
    void showXml(std::shared_ptr<const std::string> text);
    void showHint(const QString& hint, const std::vector<widgets::Offer>& offers = {});
    /// Shows the first, if there is one.
    void showNotice(const Diagnostics& diagnostics);
    void showWitnesses(std::vector<Witness> witnesses);

signals:
    void rowPicked(int row);

private:
    widgets::Banner* m_notice;
    PagedGrid* m_grid;
    widgets::PagedText* m_xml;
    std::shared_ptr<const std::string> m_xmlText;
    QStackedWidget* m_views;
    widgets::Placeholder* m_placeholder;
    widgets::Pane* m_behind;
    QListWidget* m_witnessList;
    std::vector<Witness> m_witnesses;
};

} // namespace espalier::gui
