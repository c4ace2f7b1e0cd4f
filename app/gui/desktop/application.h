#pragma once

#include <QStringList>

namespace espalier::gui {

/// Sets the name and version under which settings are kept, and loads the translations.
void nameApplication();
/// The codes of the languages that the workbench speaks, such as "de".
QStringList languages();
/// Speaks the language of the preferences, or else the first of the user's own that it knows, or else English.
void loadTranslations();
/// Sets the palette and the icon, and the style unless the user has asked for one.
void dressApplication(bool keepsStyle = false);

} // namespace espalier::gui
