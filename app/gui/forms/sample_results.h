#pragma once

#include "gui/forms/sample_runner.h"
#include "widgets/style/notices.h"

class QTreeWidget;

namespace espalier::gui {

/// What a form gives for the sample: a row for each record, with the fields that it reads and then the result.
class SampleResults : public QWidget {
    Q_OBJECT

public:
    explicit SampleResults(SampleRunner& runner);

    void follow(const authoring::Form& form);

private:
    void present(const std::vector<Text>& columns, const Result<SampleRunner::Table>& result);
    void remark(const QString& remark, widgets::theme::Ink ink);

    SampleRunner& m_runner;
    QLabel* m_heading;
    QTreeWidget* m_rows;
    widgets::InkLabel* m_remark;
    Job m_job;
};

} // namespace espalier::gui
