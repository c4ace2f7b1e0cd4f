#pragma once

#include "diagram/layout.h"

namespace espalier::diagram {

/// A graph of bare rectangles: Graphviz never sees a user's text, nor a font.
struct Skeleton {
    struct Box {
        Rect rect;
        std::vector<Rect> bands; ///< From the box's corner.
    };

    struct End {
        std::size_t box = 0;
        std::size_t band = 0;
    };

    struct Link {
        End from;
        End to;
        Rect label; ///< Without a width if there is none.
        std::vector<Point> curve;
    };

    Direction direction = Direction::Right;
    double gap = 0; ///< Between the boxes of a rank.
    bool alignsLeaves = false;
    std::vector<Box> boxes;
    std::vector<Link> links;
};

/// Moves the boxes and labels, and gives the links their curves. A link for which Graphviz finds no route gets none.
void arrange(Skeleton& skeleton);

} // namespace espalier::diagram
