#pragma once

#include <QColor>
#include <QFont>

#include <cstdint>

/// The colours that a palette lacks. Each is chosen to be readable on the application's current palette.
namespace espalier::widgets::theme {

enum class Appearance { System, Light, Dark };

enum class Ink { Text, Muted, Line, Accent, Error, Warning, Success, Null, Keyword, String, Variable, Function };

void setAppearance(Appearance appearance);
bool isDark();

QColor color(Ink ink);
/// In place of a rule's index, for what is drawn in the colour of errors.
inline constexpr std::size_t faultyRule = SIZE_MAX;
/// The colour of the rule with this index. Neighbours differ for all common kinds of colour blindness.
QColor ruleColor(std::size_t rule);
/// The background of views with a share of `color` in it.
QColor tint(const QColor& color, float share);

QFont codeFont();
/// The font at `factor` times its size.
QFont scaled(QFont font, qreal factor);

} // namespace espalier::widgets::theme
