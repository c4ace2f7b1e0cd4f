#pragma once

#include "gui/project/open_project.h"
#include "gui/tabs/document_text.h"
#include "widgets/preview/paged_text.h"
#include "widgets/style/notices.h"

#include <QDateTime>

namespace espalier::gui {

class NodeGrid;

/// Shows the sample document, or for a while another file that a message points into. It reads only while it is shown.
class DocumentTab : public QWidget {
    Q_OBJECT

public:
    explicit DocumentTab(OpenProject& project);

    /// False if there is no such file.
    bool reveal(const Span& place);
    /// Returns to the sample, and marks these elements in it.
    void highlight(const std::vector<SourceNode>& nodes);

protected:
    void showEvent(QShowEvent* event) override;

private:
    [[nodiscard]] QString samplePath() const;
    /// Nothing unless the file is a table.
    [[nodiscard]] std::optional<schema::DocumentType> typeOfRows(const QString& path) const;
    /// Whether the elements of the file that is shown have the numbers that a run gives them.
    [[nodiscard]] bool hasNumbers() const;
    void refresh();
    void adopt(Result<std::shared_ptr<const DocumentText>> result);
    void showRows(const QString& path, const schema::DocumentType& type);
    void showBanner(bool isCutShort);
    void markPlaces();
    void pick(std::size_t offset);

    OpenProject& m_project;
    widgets::Banner* m_banner;
    widgets::PagedText* m_view;
    NodeGrid* m_grid;
    widgets::Placeholder* m_placeholder;
    QString m_otherFile; ///< Empty while the sample is shown.
    std::vector<SourceNode> m_places;
    std::pair<QString, QDateTime> m_stamp;              ///< Of the file that was last asked for.
    std::shared_ptr<const DocumentText> m_text;         ///< Null until that has been read.
    std::shared_ptr<const schema::Shapes> m_gridShapes; ///< What the rows in the grid were read with, if it is shown.
    Worker m_reader;
    Job m_job;
};

} // namespace espalier::gui
