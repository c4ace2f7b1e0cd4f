#pragma once

#include <QColor>
#include <QFont>

/// The colours that a palette lacks. Each is chosen to be readable on the application's current palette.
namespace espalier::widgets::theme {

enum class Appearance { System, Light, Dark };

enum class Ink { Text, Muted, Line, Accent, Error, Warning, Success, Null, Keyword, String, Variable, Function };

void setAppearance(Appearance appearance);
bool isDark();

QColor color(Ink ink);
/// The colour of the rule with this index. Neighbours differ for all common kinds of colour blindness.
QColor ruleColor(std::size_t rule);
/// The background of views with a share of `color` in it.
QColor tint(const QColor& color, float share);

QFont codeFont();
/// The font at `factor` times its size.
QFont scaled(QFont font, qreal factor);

} // namespace espalier::widgets::theme
