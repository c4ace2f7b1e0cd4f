#pragma once

#include "gui/desktop/file_dialogs.h"

#include <QDialog>

class QFormLayout;
class QLabel;
class QLineEdit;

namespace espalier::gui {

/// Asks for a source, a target and a sample, each of which may be left for later, and writes the project's file.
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
    void take(const QStringList& files);
    void proposePath();
    [[nodiscard]] QString objection() const;

    QFormLayout* m_form;
    QLineEdit* m_source;
    QLineEdit* m_target;
    QLineEdit* m_document;
    QLineEdit* m_path;
    QLabel* m_trouble;
};

} // namespace espalier::gui
