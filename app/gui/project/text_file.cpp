#include "gui/project/text_file.h"

#include "base/input_file.h"
#include "base/output.h"
#include "widgets/style/strings.h"

#include <QFile>

namespace espalier::gui {

TextFile readProjectFile(const QString& path)
{
    QByteArray text = QByteArray::fromStdString(readText(widgets::toPath(path), limits::projectSize));
    TextFormat format;
    if (QFile file(path); file.open(QIODevice::ReadOnly)) {
        const auto marked = QStringConverter::encodingForData(file.read(4));
        format.hasByteOrderMark = marked.has_value();
        format.encoding = marked.value_or(QStringConverter::Utf8);
    }
    format.usesCrLf = text.contains('\n') && text.count("\r\n") == text.count('\n');
    if (format.usesCrLf)
        text.replace("\r\n", "\n");
    return {text.toStdString(), format};
}

void writeProjectFile(const QString& path, const std::string& text, const TextFormat& format)
{
    QString content = widgets::toQt(text);
    if (format.usesCrLf)
        content.replace('\n', "\r\n");
    if (format.hasByteOrderMark)
        content.prepend(QChar::ByteOrderMark);
    QStringEncoder encoder(format.encoding);
    saveFile(widgets::toPath(path), QByteArray(encoder(content)).toStdString());
}

} // namespace espalier::gui
