#pragma once

#include "base/text_tools.h"

#include <unordered_map>

namespace espalier::sql {

/// Hands out readable names for tables or columns that differ from each other as SQL compares them: without case.
class NamePool {
public:
    NamePool(std::initializer_list<std::string_view> reserved = {});
    /// For the columns of a query, where SQLite would silently rename `true` and `false`.
    static NamePool forResults(std::initializer_list<std::string_view> reserved);

    /// The wish with `_` for its punctuation, and a number after it if that is taken. It never holds a `$`.
    std::string take(std::string_view wish);
    [[nodiscard]] bool isFree(std::string_view wish) const;

private:
    std::unordered_map<std::string, int> m_taken; ///< With the last number that was tried after each.
};

} // namespace espalier::sql
