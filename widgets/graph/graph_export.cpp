#include "widgets/graph/graph_export.h"

#include "base/output.h"
#include "base/text_tools.h"
#include "diagram/printers.h"
#include "widgets/style/strings.h"

#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>
#include <QSvgRenderer>

#include <cmath>

namespace espalier::widgets {
namespace {

/// The largest scale up to `wanted` at which neither side is longer than `longestSide`.
qreal scaleWithin(QSizeF size, qreal wanted, qreal longestSide)
{
    return std::min(wanted, longestSide / std::max(size.width(), size.height()));
}

bool writePng(QSvgRenderer& picture, QIODevice& device)
{
    constexpr qreal longestSide = 30'000; // Of what QPainter can address.
    constexpr qreal mostPixels = 50e6;
    const QSizeF size = picture.defaultSize();
    const qreal wanted = std::min(2.0, std::sqrt(mostPixels / (size.width() * size.height())));
    QImage image((size * scaleWithin(size, wanted, longestSide)).toSize().expandedTo({1, 1}), QImage::Format_RGB32);
    image.fill(Qt::white);
    QPainter painter(&image);
    picture.render(&painter);
    return painter.end() && image.save(&device, "PNG");
}

bool writePdf(QSvgRenderer& picture, const QString& title, QIODevice& device)
{
    constexpr qreal longestSide = 14'400; // In points: the largest page that PDF 1.4 allows.
    constexpr qreal pointsPerPixel = 0.75;
    const QSizeF size = picture.defaultSize();
    QPdfWriter writer(&device);
    writer.setTitle(title);
    writer.setPageSize(
        QPageSize(size * scaleWithin(size, pointsPerPixel, longestSide), QPageSize::Point, {}, QPageSize::ExactMatch));
    writer.setPageMargins({});
    QPainter painter(&writer);
    picture.render(&painter);
    return painter.end();
}

} // namespace

void exportPicture(const diagram::Layout& layout, const std::filesystem::path& file)
{
    const std::string svg = diagram::toSvg(layout);
    const std::string extension = asciiLowered(file.extension().string());
    if (extension == ".svg") {
        writeFile(file, svg);
        return;
    }
    if (extension != ".png" && extension != ".pdf") {
        throw Failure(error("picture-format", {file.string()}, text("the file's name does not tell its format"),
                            text("end it in .svg, .png or .pdf")));
    }
    QSvgRenderer picture(QByteArray::fromStdString(svg));
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    if (!(extension == ".png" ? writePng(picture, buffer) : writePdf(picture, toQt(layout.title), buffer)))
        throw Failure(
            error("picture", {file.string()}, text("the picture could not be drawn"), text("export it as SVG")));
    writeFile(file, buffer.data().toStdString());
}

} // namespace espalier::widgets
