#pragma once

#include "authoring/new_project.h"
#include "gui/desktop/file_dialogs.h"
#include "gui/project/worker.h"
#include "learn/learned_project.h"

#include <QDialog>

class QComboBox;
class QFormLayout;
class QLabel;
class QLineEdit;

namespace espalier::gui {

class ReadingForm;

/// Asks for a source, a target and samples, each of which may be left for later, and writes the project's file.
class NewProjectDialog : public QDialog {
    Q_OBJECT

public:
    /// The files, as they were dropped, fill the fields.
    NewProjectDialog(const QStringList& files, QWidget* parent);

    [[nodiscard]] QString projectPath() const;
    void accept() override;

protected:
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    QLineEdit* addField(const QString& label, const QString& hint, FileDialogs::Kind kind);
    QLineEdit* addColumnsField();
    /// The sample that is made of the typed columns. Empty if there is none.
    [[nodiscard]] QString columnsPath() const;
    void showFirstRows();
    void browse(QLineEdit* field, FileDialogs::Kind kind);
    /// Finds a field for each by what it holds.
    void take(const QStringList& files);
    void swapSides();
    [[nodiscard]] authoring::ProjectFiles chosenFiles() const;
    /// Each result with the sample in its place. Empty if their numbers do not allow that.
    [[nodiscard]] std::vector<learn::Example> chosenExamples() const;
    void create();
    void proposePath();
    [[nodiscard]] QString objection() const;

    QFormLayout* m_form;
    QLineEdit* m_source;
    QLineEdit* m_target;
    QComboBox* m_columnsFormat;
    QLineEdit* m_columns;
    QLineEdit* m_document;
    QLineEdit* m_result;
    QLineEdit* m_path;
    ReadingForm* m_reading;
    QLabel* m_trouble;

    std::shared_ptr<schema::SchemaStore> m_schemas = std::make_shared<schema::SchemaStore>();
    QStringList m_unplaced; ///< While take() reads them.
    bool m_isConfirmed = false;
    Worker m_worker;
    Job m_job;
};

} // namespace espalier::gui
