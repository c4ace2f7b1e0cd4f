#include "gui/mapping/constant_dialog.h"

#include "authoring/gestures.h"
#include "widgets/style/strings.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLineEdit>

namespace espalier::gui {

using widgets::toQt;

ConstantDialog::ConstantDialog(OpenProject& project, const authoring::OutlineNode& target, QWidget* parent)
    : GestureDialog(project, tr("Constant"),
                    tr("Give every %1 this value:").arg(toQt(authoring::lastStepOf(target.path))), parent),
      m_target(target.path), m_value(makeValueField(target, {}))
{
    body().addWidget(m_value);
    // Only a string without escapes reads the same in the field as in the text.
    const QString present = toQt(authoring::formulaOf(*project.picture(), m_target, rule()).expression);
    if (present.startsWith('"') && present.endsWith('"') && present.count('"') == 2 && !present.contains('\\'))
        m_value->setEditText(present.mid(1).chopped(1));
    m_value->lineEdit()->selectAll();
    m_value->setFocus();
    connect(m_value, &QComboBox::editTextChanged, this, &ConstantDialog::tryGesture);
}

OpenProject::Gesture ConstantDialog::gesture() const
{
    return [target = m_target, value = m_value->currentText().toStdString(), rule = rule()](
               const CheckedProject& project) { return authoring::setConstant(project, target, value, rule); };
}

} // namespace espalier::gui
