#pragma once

#include <QDialog>

namespace espalier::gui {

/// The language and the appearance. Each choice is kept as it is made. It deletes itself when closed.
class PreferencesDialog : public QDialog {
    Q_OBJECT

public:
    explicit PreferencesDialog(QWidget* parent);
};

} // namespace espalier::gui
