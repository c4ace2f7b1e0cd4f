#pragma once

#include "storage/typed/child_list.h"

namespace espalier::storage {

/// How a scheme spreads elements over rows, as far as the paths of keys need to know.
class RowLayout {
public:
    /// An element that a row holds. The row's own is number 0.
    struct Member {
        TypeIndex type = documentType;
        std::string label; ///< Of an inlined one.
        std::size_t holder = 0;
        std::vector<const ChildList*> lists;
    };
    struct Place {
        TypeIndex row = documentType;
        std::size_t member = 0;
    };

    virtual ~RowLayout() = default;

    std::map<TypeIndex, std::map<std::size_t, Member>> rows;

    [[nodiscard]] const Member& at(Place place) const { return rows.at(place.row).at(place.member); }

    // These give SQL. `node` is an expression for the number of the row.

    /// Empty if the row always has the member.
    [[nodiscard]] virtual std::string presence(Place place, const std::string& node) const = 0;
    [[nodiscard]] virtual std::string textOf(Place place, const std::string& node) const = 0;
    [[nodiscard]] virtual std::string attributeOf(Place place, const std::string& label,
                                                  const std::string& node) const = 0;

    /// The tables with the values of such a row, each with its column for the row's number.
    [[nodiscard]] virtual std::map<std::string, std::string> tablesOf(TypeIndex row) const = 0;
};

} // namespace espalier::storage
