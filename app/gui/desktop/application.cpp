#include "gui/desktop/application.h"

#include "gui/desktop/settings.h"
#include "widgets/style/flat_style.h"

#include <QApplication>
#include <QDir>
#include <QIcon>
#include <QLibraryInfo>
#include <QTranslator>

namespace espalier::gui {

void nameApplication()
{
    QCoreApplication::setOrganizationName("espalier");
    QCoreApplication::setApplicationName("espalier");
    QCoreApplication::setApplicationVersion(ESPALIER_VERSION);
    loadTranslations();
}

QStringList languages()
{
    QStringList codes;
    for (const QFileInfo& file : QDir(":/translations").entryInfoList({"espalier_*.qm"}, QDir::Files, QDir::Name))
        codes << file.baseName().section('_', 1);
    return codes;
}

void loadTranslations()
{
    QStringList wanted{settings::language()};
    for (const QString& name : QLocale().uiLanguages())
        wanted << name.section('-', 0, 0);
    wanted.removeIf([known = languages()](const QString& code) { return !known.contains(code); });
    const QString language = wanted.value(0, "en");

    qDeleteAll(QCoreApplication::instance()->findChildren<QTranslator*>());
    const QString ofQt = QLibraryInfo::path(QLibraryInfo::TranslationsPath);
    // English needs a file too, for its plurals. The one installed last is asked first.
    for (const QString& file : QStringList{":/translations/espalier_en", ofQt + "/qtbase_" + language,
                                           ofQt + "/qscintilla_" + language, ":/translations/espalier_" + language}) {
        auto* translator = new QTranslator(QCoreApplication::instance());
        if (translator->load(file + ".qm"))
            QCoreApplication::installTranslator(translator);
    }
}

void dressApplication(bool keepsStyle)
{
    QApplication::setApplicationDisplayName("Espalier");
    if (!keepsStyle)
        QApplication::setStyle(new widgets::FlatStyle);
    QApplication::setWindowIcon(QIcon(":/icons/espalier.svg"));
    widgets::theme::setAppearance(settings::appearance());
}

} // namespace espalier::gui
