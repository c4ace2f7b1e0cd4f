#pragma once

#include "base/diagnostic.h"
#include "widgets/style/theme.h"

#include <QIcon>

namespace espalier::widgets {

/// The drawing resources/icons/<name>.svg in one ink. It follows the palette when that changes.
QIcon icon(const QString& name, theme::Ink ink = theme::Ink::Muted);
QIcon ruleIcon(std::size_t rule);
QIcon severityIcon(Severity severity);
theme::Ink severityInk(Severity severity);

} // namespace espalier::widgets
