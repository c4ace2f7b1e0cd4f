#pragma once

#include "diagram/layout.h"

#include <istream>
#include <limits>
#include <ostream>

namespace espalier::diagram {

/// A graph of bare rectangles: Graphviz never sees a user's text, nor a font.
/// It goes to the program espalier-layout and comes back as a list of numbers. All of this is inline, as that program
/// links none of our libraries.
struct Skeleton {
    struct Box {
        Rect rect;
        std::vector<Rect> bands; ///< From the box's corner.
    };

    struct End {
        std::size_t box = 0;
        std::size_t band = 0;

        bool operator==(const End&) const = default;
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

/// Hands each number of a value to `pass`, which writes it or reads it. One routine for both keeps the two ends alike.
template <typename Pass>
class SkeletonWire {
public:
    explicit SkeletonWire(Pass pass) : m_pass(std::move(pass)) {}

    void transfer(double& number) { m_pass(number); }
    void transfer(Point& point) { transferAll(point.x, point.y); }
    void transfer(Rect& rect) { transferAll(rect.x, rect.y, rect.width, rect.height); }
    void transfer(Skeleton::Box& box) { transferAll(box.rect, box.bands); }
    void transfer(Skeleton::End& end) { transferAll(end.box, end.band); }
    void transfer(Skeleton::Link& link) { transferAll(link.from, link.to, link.label, link.curve); }
    void transfer(Skeleton& whole)
    {
        transferAll(whole.direction, whole.gap, whole.alignsLeaves, whole.boxes, whole.links);
    }

    template <typename Whole>
    requires std::is_integral_v<Whole> || std::is_enum_v<Whole>
    void transfer(Whole& whole)
    {
        auto number = static_cast<std::size_t>(whole);
        m_pass(number);
        whole = static_cast<Whole>(number);
    }

    template <typename Item>
    void transfer(std::vector<Item>& items)
    {
        std::size_t count = items.size();
        transfer(count);
        for (std::size_t i = 0; i < count; ++i)
            transfer(i < items.size() ? items[i] : items.emplace_back());
    }

private:
    void transferAll(auto&... parts) { (transfer(parts), ...); }

    Pass m_pass;
};

inline void writeSkeletons(std::ostream& out, std::vector<Skeleton> skeletons)
{
    out.imbue(std::locale::classic());
    out.precision(std::numeric_limits<double>::max_digits10);
    SkeletonWire([&](auto number) { out << number << '\n'; }).transfer(skeletons);
}

/// Throws std::ios::failure if the input ends early, or holds anything else.
inline std::vector<Skeleton> readSkeletons(std::istream& in)
{
    in.imbue(std::locale::classic());
    in.exceptions(std::ios::failbit | std::ios::eofbit);
    std::vector<Skeleton> skeletons;
    SkeletonWire([&](auto& number) { in >> number; }).transfer(skeletons);
    return skeletons;
}

} // namespace espalier::diagram
