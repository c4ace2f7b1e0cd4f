#pragma once

#include "widgets/canvas/link.h"

#include <QPainterPath>

#include <functional>

namespace espalier::widgets {

/// How far the ends of wires stand from the gutter's edges.
inline constexpr int portInset = 5;

/// One curve in the gutter. Lines of one rule that folding has brought onto the same two rows share a wire.
struct Wire {
    QPainterPath path; ///< Starts at `from`.
    std::vector<LinkId> links;
    End from;
    End to;
    /// Whether `to` is out of sight, so that the wire only points the way to it.
    bool isStub = false;
};

/// The wires for a gutter of this size. Lines with no end in sight get none.
std::vector<Wire> routeWires(const std::vector<Link>& links, QSize gutter,
                             const std::function<Anchor(const End&)>& anchorOf);

/// The wire nearest to the point, if any is within a few pixels.
const Wire* wireAt(const std::vector<Wire>& wires, QPointF point);

/// An S that leaves and arrives level.
QPainterPath levelCurve(QPointF from, QPointF to, qreal sag = 0);

} // namespace espalier::widgets
