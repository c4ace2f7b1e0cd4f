#pragma once

#include <QColor>
#include <QPersistentModelIndex>

#include <optional>
#include <vector>

/// What the mapping canvas draws, without what it means.
namespace espalier::widgets {

enum class Side { Source, Target };

/// What a tree's model gives beyond a node's name, icon and tooltip.
enum NodeRole {
    OccurrenceRole = Qt::UserRole, ///< Such as "*", drawn against the name.
    DetailRole,                    ///< A sample value or a type.
    TagsRole,                      ///< A list of words, such as "key".
    WarningRole,                   ///< A word that stands out, such as "unfed".
    StaysFoldedRole,               ///< Whether it unfolds only when it is itself asked to.
    FoldedNoteRole,                ///< What is left to do below it, such as "3 unfed". Shown while it is folded.
    ProminenceRole,                ///< A Prominence.
};

/// How much a node's name stands out.
enum class Prominence { Normal, Faint, Strong };

struct End {
    Side side = Side::Source;
    QPersistentModelIndex node; ///< Invalid if the tree does not have it, as while filtered.
    QString path;               ///< Of a link's end: "/order/total". It names a node that is out of sight.

    bool operator==(const End& other) const { return side == other.side && node == other.node; }
};

/// A link's index in the canvas's list.
using LinkId = std::size_t;

struct Link {
    enum class Stroke { Solid, Broad, Dotted, Suggested };

    /// The two ends may be on one side.
    std::vector<std::pair<End, End>> lines;
    Stroke stroke = Stroke::Solid;
    std::size_t rule = 0;
    bool isOptional = false;
    QString description;

    /// A label on a node's row, for what a line cannot say.
    struct Chip {
        End on;
        QString icon;
        QString text;
    };
    std::vector<Chip> chips;

    /// A label on the line, just before its target, for what happens to the data on the way. A click activates the
    /// link.
    struct Box {
        End before;
        QString icon;
        QString text;
    };
    std::optional<Box> box;

    [[nodiscard]] std::vector<End> ends() const
    {
        std::vector<End> all;
        for (const auto& [from, to] : lines)
            all.insert(all.end(), {from, to});
        for (const Chip& chip : chips)
            all.push_back(chip.on);
        if (box)
            all.push_back(box->before);
        return all;
    }
};

/// Where a line meets a tree.
struct Anchor {
    enum class Place { Shown, Above, Below, Absent };

    Place place = Place::Absent;
    int y = 0; ///< The middle of the row, in the tree's viewport. A node in a folded branch has the branch's row.
    bool isFoldedAway = false;
};

} // namespace espalier::widgets
