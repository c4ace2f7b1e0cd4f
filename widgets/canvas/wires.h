#pragma once

#include "widgets/canvas/line_boxes.h"

#include <QPainterPath>

#include <functional>

namespace espalier::widgets {

/// How far the ends of wires stand from the gutter's edges.
inline constexpr int portInset = 5;

/// One curve in the gutter. Lines that folding has brought onto the same two rows share a wire, and so do all that
/// lead from one row out of sight.
struct Wire {
    QPainterPath path; ///< Starts at `from`.
    std::vector<LinkId> links;
    End from;
    End to;
    /// Whether `to` is out of sight, so that the wire only points the way to it.
    bool isStub = false;
    qreal underBoxes = 0;                         ///< The length at its target's end that boxes cover.
    Anchor::Place towards = Anchor::Place::Shown; ///< Where `to` is.
    QString farPath; ///< Of `to`, or of the lowest node that holds the far ends of all its lines.
    QString label;   ///< Of a stub: what it leads to.
    QRectF labelFrame;
};

/// The wires for a gutter of this size. Lines with no end in sight get none. All that reach a row with boxes run
/// through those.
std::vector<Wire> routeWires(const std::vector<Link>& links, QSize gutter, const std::vector<PlacedBox>& boxes,
                             const std::function<Anchor(const End&)>& anchorOf);

/// Gives each stub a label at its tip, in the room that boxes and the labels across the gutter leave.
void labelStubs(std::vector<Wire>& wires, qreal gutterWidth, const std::vector<PlacedBox>& boxes,
                const QFontMetricsF& metrics);

/// The stub whose label is at the point, or else the nearest wire, if any is within a few pixels.
const Wire* wireAt(const std::vector<Wire>& wires, QPointF point);

/// An S that leaves and arrives level.
QPainterPath levelCurve(QPointF from, QPointF to, qreal sag = 0);

} // namespace espalier::widgets
