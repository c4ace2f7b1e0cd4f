#pragma once

#include "gui/project/preview.h"

class QFormLayout;
class QLineEdit;

namespace espalier::gui {

/// A field for each `param` of the project, whose value every run in the window gets. Hidden if there are none.
class ParameterForm : public QWidget {
    Q_OBJECT

public:
    ParameterForm(OpenProject& project, Preview& preview);

    /// The field of this parameter, or else the first.
    void focusOn(const std::string& name);

private:
    void addRow(const std::string& name);
    void rebuild();

    OpenProject& m_project;
    Preview& m_preview;
    QFormLayout* m_rows;
    std::vector<std::pair<std::string, QLineEdit*>> m_fields;
};

} // namespace espalier::gui
