#pragma once

#include "schema/simple_type.h"

#include <cstdint>
#include <deque>
#include <unordered_set>

namespace espalier::schema {

/// Makes up valid values of a type, to write where it forbids a labelled null.
class Placeholders {
public:
    explicit Placeholders(SimpleTypePtr type);

    /// A value that is not equal to any earlier one. There is none once the type has no more, or no more can be found.
    std::optional<std::string> next();

private:
    SimpleTypePtr m_type;
    /// Each gives its candidates for 0, 1, 2 and so on, until it has none. The type decides among them.
    std::deque<std::function<std::optional<std::string>(std::uint64_t)>> m_series;
    std::uint64_t m_position = 0;
    std::unordered_set<std::size_t> m_given; ///< Hashes: a collision only passes over a candidate.
};

} // namespace espalier::schema
