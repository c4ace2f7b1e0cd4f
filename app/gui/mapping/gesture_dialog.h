#pragma once

#include "authoring/model/outline.h"
#include "gui/project/open_project.h"
#include "widgets/style/notices.h"

#include <QDialog>

class QComboBox;

namespace espalier::gui {

/// Asks for the details of a gesture. It tries the gesture after each change, so a refusal shows while it can still be
/// mended. It deletes itself when closed.
class GestureDialog : public QDialog {
    Q_OBJECT

public:
    void accept() override;

protected:
    GestureDialog(OpenProject& project, const QString& title, const QString& lead, QWidget* parent);

    [[nodiscard]] virtual OpenProject::Gesture gesture() const = 0;
    [[nodiscard]] QBoxLayout& body() const { return *m_body; }
    /// The rule that was selected when the dialog opened.
    [[nodiscard]] const std::string& rule() const { return m_rule; }
    void tryGesture();
    /// Until the next try.
    void showRefusal(const Text& why, widgets::theme::Ink ink);

    /// A field for a value of the node, with a list of the samples and of the values that its type names.
    static QComboBox* makeValueField(const authoring::OutlineNode& node, const std::vector<std::string>& samples);

private:
    OpenProject& m_project;
    std::string m_rule;
    QBoxLayout* m_body;
    widgets::InkLabel* m_refusal;
    QPushButton* m_accept = nullptr;
};

} // namespace espalier::gui
