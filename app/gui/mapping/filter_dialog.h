#pragma once

#include "gui/mapping/gesture_dialog.h"

namespace espalier::gui {

/// Asks for a condition on a source node, and lists the values that the sample has there.
class FilterDialog : public GestureDialog {
    Q_OBJECT

public:
    FilterDialog(OpenProject& project, const authoring::OutlineNode& source, const std::vector<std::string>& samples,
                 QWidget* parent);

private:
    [[nodiscard]] OpenProject::Gesture gesture() const override;

    authoring::NodePath m_source;
    QComboBox* m_comparison;
    QComboBox* m_value;
};

} // namespace espalier::gui
