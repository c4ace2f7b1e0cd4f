#pragma once

#include "authoring/gestures.h"
#include "gui/mapping/gesture_dialog.h"

class QLineEdit;

namespace espalier::gui {

/// Asks for the expression that computes a target node. Clicks on fields and functions write it, as does typing.
class FormulaDialog : public GestureDialog {
    Q_OBJECT

public:
    FormulaDialog(OpenProject& project, const authoring::NodePath& target, QWidget* parent);

private:
    [[nodiscard]] OpenProject::Gesture gesture() const override;
    QWidget* makeFieldList(const CheckedProject& project, const std::vector<authoring::NodePath>& used);
    QWidget* makeFunctionList();
    /// The variable that stands for the source here, such as "$title".
    QString variableFor(const authoring::NodePath& source);
    void insertArgument(const QString& argument);
    /// Makes the selection, or else all, the first argument. The caret waits for the next.
    void wrapIn(const QString& function, bool takesMore);

    authoring::NodePath m_target;
    QLineEdit* m_expression;
    std::map<QString, authoring::NodePath> m_variables;
};

} // namespace espalier::gui
