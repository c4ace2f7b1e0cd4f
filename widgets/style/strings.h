#pragma once

#include "base/diagnostic.h"

#include <QString>

#include <filesystem>

/// The border between the engine's UTF-8 and Qt's strings.
namespace espalier::widgets {

QString toQt(std::string_view utf8);
QString fromPath(const std::filesystem::path& path);
std::filesystem::path toPath(const QString& path);

/// A sentence of the engine in the user's language. Every such sentence that the window shows passes through here.
QString translated(const Text& text);
/// What is wrong, then how to mend it.
QString translated(const Diagnostic& diagnostic);

/// Translated, and with a capital letter.
QString asSentence(const Text& text);
/// The message, and then a line for each note among the diagnostics.
QString withNotes(QString message, const Diagnostics& diagnostics);

/// The label of a command as it is read: without the & that marks its letter, or a tab and the keys after that.
QString withoutMnemonic(const QString& label);

/// "library.xml:14"
QString shortPlace(const Span& span);
/// The text with each run of whitespace as one space, cut short if it is long.
QString oneLine(std::string_view utf8, std::size_t mostBytes = 300);
/// Rich text that shows exactly `plain`, for tooltips, which would otherwise guess whether it is markup.
QString asRichText(const QString& plain);

} // namespace espalier::widgets
