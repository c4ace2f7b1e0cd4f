#include "gui/desktop/preferences_dialog.h"

#include "gui/desktop/application.h"
#include "gui/desktop/settings.h"
#include "widgets/style/notices.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QFormLayout>

namespace espalier::gui {

PreferencesDialog::PreferencesDialog(QWidget* parent) : QDialog(parent)
{
    setWindowTitle(tr("Preferences"));
    setAttribute(Qt::WA_DeleteOnClose);
    setMinimumWidth(fontMetrics().averageCharWidth() * 66);

    auto* appearance = new QComboBox;
    appearance->setAccessibleName(tr("Appearance"));
    appearance->addItems({tr("As the system"), tr("Light"), tr("Dark")});
    appearance->setCurrentIndex(static_cast<int>(settings::appearance()));
    connect(appearance, &QComboBox::currentIndexChanged, this, [](int index) {
        settings::setAppearance(static_cast<widgets::theme::Appearance>(index));
        widgets::theme::setAppearance(settings::appearance());
    });

    auto* language = new QComboBox;
    language->setAccessibleName(tr("Language"));
    language->addItem(tr("As the system"), QString());
    for (const QString& code : languages()) {
        language->addItem(
            code == "en" ? "English" : tr("%1 (model-translated)").arg(QLocale(code).nativeLanguageName()), code);
    }
    language->setCurrentIndex(std::max(language->findData(settings::language()), 0));
    auto* note = new widgets::InkLabel;
    connect(language, &QComboBox::currentIndexChanged, this, [language, note] {
        settings::setLanguage(language->currentData().toString());
        note->setText(tr("The language changes at the next start."));
    });

    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    auto* form = new QFormLayout(this);
    form->setContentsMargins(18, 18, 18, 14);
    form->setSpacing(10);
    form->addRow(tr("&Appearance"), appearance);
    form->addRow(tr("&Language"), language);
    form->addRow(QString(), note);
    form->addRow(buttons);
}

} // namespace espalier::gui
