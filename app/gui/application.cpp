#include "gui/application.h"

#include "gui/settings.h"
#include "widgets/style/flat_style.h"

#include <QApplication>
#include <QIcon>
#include <QTranslator>

namespace espalier::gui {

void nameApplication()
{
    QCoreApplication::setOrganizationName("espalier");
    QCoreApplication::setApplicationName("espalier");
    QCoreApplication::setApplicationVersion(ESPALIER_VERSION);
    // English needs a file too, for its plurals. The one installed last is asked first.
    for (const QLocale& locale : {QLocale(QLocale::English), QLocale()}) {
        auto* translator = new QTranslator(QCoreApplication::instance());
        if (translator->load(locale, "espalier", "_", ":/translations"))
            QCoreApplication::installTranslator(translator);
    }
}

void dressApplication()
{
    QApplication::setApplicationDisplayName("Espalier");
    QApplication::setStyle(new widgets::FlatStyle);
    QApplication::setWindowIcon(QIcon(":/icons/espalier.svg"));
    widgets::theme::setAppearance(settings::appearance());
}

} // namespace espalier::gui
