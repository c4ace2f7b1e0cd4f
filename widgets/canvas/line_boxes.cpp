#include "widgets/canvas/line_boxes.h"

#include "widgets/style/icons.h"

#include <QPainter>

#include <algorithm>
#include <cmath>
#include <map>

namespace espalier::widgets {
namespace {

constexpr qreal boxPadding = 3;
constexpr qreal boxGap = 4;
constexpr qreal boxIconSize = 12;
constexpr qreal narrowestBox = boxIconSize + 2 * boxPadding;

} // namespace

std::vector<PlacedBox> placeBoxes(const std::vector<Link>& links, qreal right, const QFontMetricsF& metrics,
                                  const std::function<Anchor(const End&)>& anchorOf)
{
    std::map<int, std::vector<LinkId>> rows;
    for (LinkId id = 0; id < links.size(); ++id) {
        if (const Anchor anchor = links[id].box ? anchorOf(links[id].box->before) : Anchor();
            anchor.place == Anchor::Place::Shown)
            rows[anchor.y].push_back(id);
    }
    const qreal room = right * 0.68;
    const qreal height = std::ceil(metrics.height()) + 2;
    std::vector<PlacedBox> boxes;
    for (auto& [y, ids] : rows) {
        // Enter still reaches a link whose box has no room.
        ids.resize(std::clamp<std::size_t>(static_cast<std::size_t>(std::max(room, 0.0) / (narrowestBox + boxGap)), 1,
                                           ids.size()));
        const auto wanted = [&](LinkId id) {
            return std::ceil(narrowestBox + metrics.horizontalAdvance(links[id].box->text) + 2 * boxPadding);
        };
        qreal edge = right - 0.5;
        qreal spare = room - static_cast<qreal>(ids.size()) * (narrowestBox + boxGap);
        for (const LinkId id : ids) {
            // A few letters and dots say less than the sign alone.
            const qreal most = narrowestBox + spare;
            const qreal width =
                most >= std::min(wanted(id), 4 * narrowestBox) ? std::min(most, wanted(id)) : narrowestBox;
            spare -= width - narrowestBox;
            boxes.push_back({id, {edge - width, y - std::floor(height / 2) - 0.5, width, height}});
            edge -= width + boxGap;
        }
    }
    return boxes;
}

std::optional<LinkId> boxAt(const std::vector<PlacedBox>& boxes, QPointF point)
{
    const auto box = std::ranges::find_if(boxes, [point](const PlacedBox& each) { return each.frame.contains(point); });
    return box == boxes.end() ? std::nullopt : std::optional(box->link);
}

void drawBox(QPainter& painter, const PlacedBox& box, const Link& link, bool standsOut)
{
    const QColor color = theme::ruleColor(link.rule);
    painter.setPen(QPen(color, standsOut ? 1.8 : 1));
    painter.setBrush(theme::tint(color, standsOut ? 0.24F : 0.1F));
    painter.drawRoundedRect(box.frame, 3, 3);
    const QRectF sign(box.frame.left() + boxPadding, box.frame.center().y() - boxIconSize / 2, boxIconSize,
                      boxIconSize);
    icon(link.box->icon, theme::Ink::Text).paint(&painter, sign.toRect());
    const QRectF words = box.frame.adjusted(narrowestBox, 0, -1, 0);
    painter.setPen(theme::color(theme::Ink::Text));
    painter.drawText(words, Qt::AlignVCenter,
                     painter.fontMetrics().elidedText(link.box->text, Qt::ElideRight, static_cast<int>(words.width())));
}

} // namespace espalier::widgets
