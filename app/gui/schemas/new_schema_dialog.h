#pragma once

#include "authoring/model/node_path.h"
#include "schema/files/inference.h"

#include <QDialog>

class QLineEdit;
class QRadioButton;

namespace espalier::gui {

/// Asks for the root and the format of a schema to draw.
class NewSchemaDialog : public QDialog {
    Q_OBJECT

public:
    NewSchemaDialog(authoring::Side side, QWidget* parent);

    [[nodiscard]] std::string root() const;
    [[nodiscard]] schema::Dialect dialect() const;

private:
    QLineEdit* m_root;
    QRadioButton* m_xsd;
};

} // namespace espalier::gui
