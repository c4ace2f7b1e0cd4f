#pragma once

#include "base/table_info.h"
#include "storage/typed/child_list.h"

#include <deque>

/// Where LILO's transformations have put everything. Shredding and publishing go straight by this.
namespace espalier::storage {

using PartId = std::size_t;

/// What a row holds is a tree of parts, in document order. The first is the row's own element.
struct Part {
    enum class Kind {
        Element, ///< Its column has its text, or else 1 if it is there. Without a column it is there if its holder is.
        Attribute, ///< Always has a column.
        Choice,    ///< Of Elements; or of Branches, and then its column has the label of the one that is taken.
        Branch,
        List, ///< Children that have rows of their own. The label is the list's name.
    };

    Kind kind = Kind::Element;
    std::string label;
    TypeIndex type = documentType; ///< Of an Element, or else of the one that it stands in.
    PartId holder = 0;
    std::optional<std::size_t> column; ///< Among the table's `values`.
    std::vector<PartId> attributes;
    std::vector<PartId> content;

    // A reader has no use for these.

    bool isOptional = false;
    std::size_t list = 0;
    std::vector<std::string> firstSymbols; ///< That a Branch can start with.
    std::string path;                      ///< Below the row's element: "address/city".
};

/// A mapped relation M_t.
struct LiloTable {
    std::string name;
    TypeIndex type = documentType;
    std::vector<Part> parts;
    std::vector<ColumnInfo> values; ///< The columns after node, parent, place, position and element.
    std::vector<std::size_t> homes; ///< The lists that its rows can stand in.
    std::size_t step = 0;

    /// "city.name"
    [[nodiscard]] std::string nameOfColumn(const Part& part) const { return name + '.' + values[*part.column].name; }
    /// Whether it has the column `place`, for the name of a row's list.
    [[nodiscard]] bool hasPlaces() const { return homes.size() > 1; }
    /// Whether it has the column `element`, for a row's label.
    [[nodiscard]] bool hasLabels() const { return parts.front().label.empty(); }
};

struct LiloLayout {
    static constexpr std::size_t documentList = 0;

    std::map<TypeIndex, LiloTable> tables;
    std::deque<ChildList> lists;
};

/// As espalier_part spells Part::Kind.
inline constexpr std::array<std::string_view, 5> partKinds{"element", "attribute", "choice", "branch", "list"};
/// The table of the attributes that wildcards let in.
inline constexpr std::string_view otherAttributes = "other_attribute";

} // namespace espalier::storage
