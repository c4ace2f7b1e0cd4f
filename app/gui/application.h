#pragma once

namespace espalier::gui {

/// Sets the name and version under which settings are kept, and loads the translation for the user's locale.
void nameApplication();
/// Sets the style, the palette and the icon.
void dressApplication();

} // namespace espalier::gui
