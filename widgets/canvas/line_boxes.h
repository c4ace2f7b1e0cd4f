#pragma once

#include "widgets/canvas/link.h"

#include <QFontMetricsF>

#include <functional>

class QPainter;

namespace espalier::widgets {

/// The box of a link, at its place in the gutter.
struct PlacedBox {
    LinkId link = 0;
    QRectF frame;
};

/// Each box stands level with its target's row, so boxes of different rows never overlap. Those of one row line up
/// leftwards from `right`, and share the room that leaves their wires enough to bend in.
std::vector<PlacedBox> placeBoxes(const std::vector<Link>& links, qreal right, const QFontMetricsF& metrics,
                                  const std::function<Anchor(const End&)>& anchorOf);

std::optional<LinkId> boxAt(const std::vector<PlacedBox>& boxes, QPointF point);

void drawBox(QPainter& painter, const PlacedBox& box, const Link& link, bool standsOut);

} // namespace espalier::widgets
