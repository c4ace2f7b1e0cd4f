#include "gui/schemas/new_schema_dialog.h"

#include "widgets/style/notices.h"

#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QPushButton>
#include <QRadioButton>

namespace espalier::gui {

NewSchemaDialog::NewSchemaDialog(authoring::Side side, QWidget* parent)
    : QDialog(parent), m_root(new QLineEdit),
      m_xsd(new QRadioButton(tr("&XSD, which has types, exact counts and keys")))
{
    setWindowTitle(side == authoring::Side::Source ? tr("Draw the Source Schema") : tr("Draw the Target Schema"));
    m_root->setPlaceholderText(tr("The outermost element, such as library"));
    m_xsd->setChecked(true);
    auto* note = new widgets::InkLabel;
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    QPushButton* draw = buttons->addButton(tr("Draw"), QDialogButtonBox::AcceptRole);

    auto* form = new QFormLayout(this);
    form->setContentsMargins(16, 16, 16, 12);
    form->addRow(tr("&Root"), m_root);
    form->addRow(tr("Format"), m_xsd);
    form->addRow(QString(), new QRadioButton(tr("&DTD, which is shorter")));
    form->addRow(note);
    form->addRow(buttons);
    draw->setDefault(true);

    const auto check = [this, note, draw] {
        const bool isValid = xml::isName(root()) && root().find(':') == std::string::npos;
        const bool isFaulty = !isValid && !root().empty();
        draw->setEnabled(isValid);
        note->setInk(isFaulty ? widgets::theme::Ink::Error : widgets::theme::Ink::Muted);
        note->setText(isFaulty ? tr("A name starts with a letter, and has no spaces.")
                               : tr("The file is named after the root, and lies beside the project."));
    };
    check();
    connect(m_root, &QLineEdit::textChanged, this, check);
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
}

std::string NewSchemaDialog::root() const
{
    return m_root->text().trimmed().toStdString();
}

schema::Dialect NewSchemaDialog::dialect() const
{
    return m_xsd->isChecked() ? schema::Dialect::Xsd : schema::Dialect::Dtd;
}

} // namespace espalier::gui
