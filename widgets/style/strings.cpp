#include "widgets/style/strings.h"

#include "base/text_tools.h"

#include <QCoreApplication>
#include <QFile>

namespace espalier::widgets {

QString toQt(std::string_view utf8)
{
    return QString::fromUtf8(utf8.data(), static_cast<qsizetype>(utf8.size()));
}

QString fromPath(const std::filesystem::path& path)
{
    return QString::fromStdU16String(path.u16string());
}

std::filesystem::path toPath(const QString& path)
{
    return QFile(path).filesystemFileName();
}

QString translated(const Text& text)
{
    const auto inUsersWords = [](const std::string& sentence) {
        return QCoreApplication::translate("Engine", sentence.c_str());
    };
    QString pattern = inUsersWords(text.pattern);
    // The engine puts its verdict before a sentence that the catalogue has alone.
    for (const std::string verdict :
         {QT_TRANSLATE_NOOP("Engine", "no solution: "), QT_TRANSLATE_NOOP("Engine", "undecided: ")}) {
        if (pattern.startsWith(toQt(verdict)))
            pattern = inUsersWords(verdict) + inUsersWords(text.pattern.substr(verdict.size()));
    }
    return toQt(Text{pattern.toStdString(), text.arguments}.str());
}

QString translated(const Diagnostic& diagnostic)
{
    const QString what = translated(diagnostic.what);
    return diagnostic.remedy.empty() ? what : what + "; " + translated(diagnostic.remedy);
}

QString asSentence(const Text& text)
{
    QString sentence = translated(text);
    const bool startsWithName = text.pattern.starts_with('%'); // XML names keep their case.
    return startsWithName ? sentence : sentence.replace(0, 1, sentence.left(1).toUpper());
}

QString withNotes(QString message, const Diagnostics& diagnostics)
{
    for (const Diagnostic& note : diagnostics) {
        if (note.severity == Severity::Note)
            message += '\n' + asSentence(note.what);
    }
    return message;
}

QString withoutMnemonic(const QString& label)
{
    QString plain = label.section('\t', 0, 0);
    for (qsizetype at = 0; (at = plain.indexOf('&', at)) >= 0; ++at)
        plain.remove(at, 1);
    return plain;
}

QString shortPlace(const Span& span)
{
    const QString name = toQt(span.file).section('/', -1);
    if (span.place && span.place->endsWithLine)
        return name + " (" + translated(span.place->words) + QString::number(span.line) + ')';
    return span.line > 0 ? name + ':' + QString::number(span.line) : name;
}

QString oneLine(std::string_view utf8, std::size_t mostBytes)
{
    utf8 = trimmed(utf8);
    if (utf8.size() <= mostBytes)
        return toQt(utf8).simplified();
    while (mostBytes > 0 && isUtf8Continuation(utf8[mostBytes]))
        --mostBytes;
    return toQt(utf8.substr(0, mostBytes)).simplified() + u'…';
}

QString asRichText(const QString& plain)
{
    return "<span>" + plain.toHtmlEscaped().replace('\n', "<br>") + "</span>";
}

} // namespace espalier::widgets
