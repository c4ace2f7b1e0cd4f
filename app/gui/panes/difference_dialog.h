#pragma once

#include "gui/project/open_project.h"
#include "project/project_tests.h"
#include "widgets/preview/paged_text.h"

#include <QDialog>

namespace espalier::gui {

/// What a test expects and what the rules give now, side by side, under the list of their differences.
class DifferenceDialog : public QDialog {
    Q_OBJECT

public:
    DifferenceDialog(OpenProject& project, std::shared_ptr<const TestResult> result, QWidget* parent);

private:
    struct Document {
        std::shared_ptr<const std::string> text;
        std::vector<widgets::Range> elements;

        /// The element, or its start tag if it is long.
        [[nodiscard]] std::vector<widgets::Range> rangeOf(std::size_t element) const;
    };
    using Both = std::array<Document, 2>;

    QWidget* makeSide(widgets::PagedText* view, const QString& title);
    void showDifference(int row);
    void expectSolution();

    OpenProject& m_project;
    std::shared_ptr<const TestResult> m_result;
    std::array<widgets::PagedText*, 2> m_views;
    Both m_documents;
    Job m_reading;
};

} // namespace espalier::gui
