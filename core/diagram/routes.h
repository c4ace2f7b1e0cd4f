#pragma once

#include "diagram/layout.h"

/// The curves of the edges that Graphviz does not route.
namespace espalier::diagram {

/// Level from `start` as far as `leave`, then in one bend to the other height, and level again from `arrive`.
std::vector<Point> crossing(Point start, double leave, double arrive, Point end);
/// Between the sides that two boxes turn to each other, left and right.
std::vector<Point> bridgeBetween(const Rect& from, const Rect& to);
/// Between two boxes of one panel, or from a box to itself. Within a rank, the way to the next box may be straight, and
/// all else bows out on the side away from the root.
std::vector<Point> arcBetween(const Rect& from, const Rect& to, Direction direction, bool mayBeStraight);
/// On the middle of the curve's middle segment, or beside it if it would hide a short one.
void placeLabel(Rect& label, const std::vector<Point>& curve);
/// Shortens a curve by the length of an arrowhead, and returns that.
std::vector<Point> cutArrow(std::vector<Point>& curve);

} // namespace espalier::diagram
