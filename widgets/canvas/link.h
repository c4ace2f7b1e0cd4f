#pragma once

#include <QColor>
#include <QPersistentModelIndex>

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
    RecursesRole,                  ///< Whether unfolding it would never end.
};

struct End {
    Side side = Side::Source;
    QPersistentModelIndex node; ///< Invalid if the tree does not have it, as while filtered.

    bool operator==(const End&) const = default;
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

    [[nodiscard]] std::vector<End> ends() const
    {
        std::vector<End> all;
        for (const auto& [from, to] : lines)
            all.insert(all.end(), {from, to});
        for (const Chip& chip : chips)
            all.push_back(chip.on);
        return all;
    }
};

/// Where a line meets a tree.
struct Anchor {
    enum class Place { Shown, Above, Below, Absent };

    Place place = Place::Absent;
    int y = 0; ///< The middle of the row, in the tree's viewport. A node in a folded branch has the branch's row.
};

} // namespace espalier::widgets
