#pragma once

#include "gui/project/open_project.h"
#include "learn/lesson.h"

#include <QWidget>

class QLabel;
class QTreeWidget;

namespace espalier::gui {

/// The values that the first example's result has and the preview lacks, and the other way round.
class ExampleDifference : public QWidget {
    Q_OBJECT

public:
    explicit ExampleDifference(OpenProject& project);

    /// Runs the project as it is now on the example's input. Without a lesson, it hides.
    void compareWith(const std::optional<learn::Lesson>& lesson);

private:
    struct Difference {
        std::vector<learn::PlacedValue> lacking;
        std::vector<learn::PlacedValue> surplus;
    };

    static Difference differenceOf(const CheckedProject& project, const learn::Lesson& lesson, const Monitor& monitor);
    void present(const Result<Difference>& result);

    OpenProject& m_project;
    QLabel* m_summary;
    QTreeWidget* m_rows;
    std::string m_comparedText;
    Worker m_worker;
    Job m_job;
};

} // namespace espalier::gui
