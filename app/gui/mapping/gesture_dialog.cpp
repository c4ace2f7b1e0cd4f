#include "gui/mapping/gesture_dialog.h"

#include "widgets/style/strings.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QPushButton>

namespace espalier::gui {

using widgets::theme::Ink;

GestureDialog::GestureDialog(OpenProject& project, const QString& title, const QString& lead, QWidget* parent)
    : QDialog(parent), m_project(project), m_rule(project.navigator().rule()), m_body(new QVBoxLayout),
      m_refusal(new widgets::InkLabel({}, Ink::Error))
{
    setWindowTitle(title);
    setAttribute(Qt::WA_DeleteOnClose);
    setMinimumWidth(fontMetrics().averageCharWidth() * 72);
    m_refusal->setWordWrap(true);
    m_refusal->setAlignment(Qt::AlignTop);
    m_refusal->setFixedHeight(2 * fontMetrics().lineSpacing());
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    m_accept = buttons->button(QDialogButtonBox::Ok);
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(16, 16, 16, 12);
    layout->addWidget(new widgets::InkLabel(lead, Ink::Text));
    layout->addLayout(m_body, 1);
    layout->addWidget(m_refusal);
    layout->addWidget(buttons);
}

void GestureDialog::accept()
{
    tryGesture();
    if (!m_accept->isEnabled())
        return;
    m_project.perform(gesture());
    QDialog::accept();
}

void GestureDialog::tryGesture()
{
    const authoring::Change change = gesture()(*m_project.lastCheck());
    showRefusal(change.refusal, Ink::Error);
    m_accept->setEnabled(!change.isRefused());
}

void GestureDialog::showRefusal(const Text& why, Ink ink)
{
    m_refusal->setText(widgets::asSentence(why));
    m_refusal->setInk(ink);
}

QComboBox* GestureDialog::makeValueField(const authoring::OutlineNode& node, const std::vector<std::string>& samples)
{
    QStringList values;
    for (const std::string& value : samples)
        values << widgets::toQt(value);
    for (const std::string& value : node.valueType ? node.valueType->enumeration : std::vector<std::string>())
        values << widgets::toQt(value);
    values.removeDuplicates();
    auto* field = new QComboBox;
    field->setAccessibleName(tr("Value"));
    field->setEditable(true);
    field->setCompleter(nullptr);
    field->setInsertPolicy(QComboBox::NoInsert);
    field->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    field->addItems(values);
    return field;
}

} // namespace espalier::gui
