#pragma once

#include "formats/table/preview.h"
#include "gui/project/worker.h"

#include <QWidget>

class QComboBox;
class QLabel;
class QSpinBox;

namespace espalier::widgets {
class RowsView;
}

namespace espalier::gui {

/// The first rows of a CSV file or a workbook as they will be read, under the settings that change that.
class ReadingForm : public QWidget {
    Q_OBJECT

public:
    ReadingForm();

    /// It hides for a file that is no table.
    void showFile(const std::filesystem::path& file, const formats::Settings& settings = {});
    /// Only those that the user has chosen. The rest are worked out for each file.
    [[nodiscard]] const formats::Settings& settings() const { return m_chosen; }

    /// Shows it in a dialog. Nothing if that is cancelled.
    static std::optional<formats::Settings> ask(const std::filesystem::path& file, const formats::Settings& settings,
                                                QWidget* parent);

private:
    QLabel* addSetting(const QString& label, QWidget* field, QLayout& row);
    void read();
    void present(const formats::TablePreview& preview);

    QComboBox* m_separator;
    QComboBox* m_encoding;
    QComboBox* m_sheet;
    QSpinBox* m_header;
    std::vector<QWidget*> m_ofCsv;
    std::vector<QWidget*> m_ofWorkbook;
    widgets::RowsView* m_rows;
    QLabel* m_problem;
    std::filesystem::path m_file;
    formats::Settings m_chosen;
    Worker m_worker;
    Job m_job;
};

} // namespace espalier::gui
