#pragma once

#include "exchange/output/publisher.h"

namespace espalier::exchange {

/// A stretch of a solution, on its way from the thread that reads the tables to the one that writes.
/// An element's attributes stand before its start, and a block ends only after the end of an element.
struct SolutionBlock {
    struct Item {
        enum class Kind : std::uint8_t { Attribute, TypeName, Nil, Start, Text, End };

        Kind kind = Kind::End;
        bool holdsOnlyElements = false;
        bool isGiven = false; ///< Of a TypeName: whether a rule named it, so that it is no choice.
        SolutionObserver::Value value = SolutionObserver::Value::None;
        PlaceId place = 0; ///< Of a TypeName or a Nil, which are xsi:type and xsi:nil: that of its element.
        Id row = 0;
        Id null = 0;
        std::size_t textEnd = 0; ///< Its text starts where that of the item before it ends.
    };

    std::vector<Item> items;
    std::string texts;
};

} // namespace espalier::exchange
