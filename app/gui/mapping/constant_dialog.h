#pragma once

#include "gui/mapping/gesture_dialog.h"

namespace espalier::gui {

/// Asks for the fixed value of a target node, and lists those that its type names.
class ConstantDialog : public GestureDialog {
    Q_OBJECT

public:
    ConstantDialog(OpenProject& project, const authoring::OutlineNode& target, QWidget* parent);

private:
    [[nodiscard]] OpenProject::Gesture gesture() const override;

    authoring::NodePath m_target;
    QComboBox* m_value;
};

} // namespace espalier::gui
