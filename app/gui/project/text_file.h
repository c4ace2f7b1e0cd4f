#pragma once

#include <QStringConverter>

#include <string>

namespace espalier::gui {

/// How a file spells its text, so that saving changes only what was edited.
struct TextFormat {
    QStringConverter::Encoding encoding = QStringConverter::Utf8;
    bool hasByteOrderMark = false;
    /// Whether every line ends in CR LF. A file that mixes line ends keeps them in its text.
    bool usesCrLf = false;
};

struct TextFile {
    std::string text; ///< UTF-8.
    TextFormat format;
};

// Both throw a Failure.
TextFile readProjectFile(const QString& path);
/// Replaces the file in one step.
void writeProjectFile(const QString& path, const std::string& text, const TextFormat& format);

} // namespace espalier::gui
