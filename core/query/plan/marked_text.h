#pragma once

#include <optional>
#include <string>
#include <vector>

namespace espalier::query {

/// Where a listing speaks of one part of a query.
struct Mark {
    std::size_t part = 0;
    std::size_t offset = 0;
    std::size_t length = 0;
};

struct MarkedText {
    std::string text;
    std::vector<Mark> marks;

    void append(const std::string& more, std::optional<std::size_t> part = std::nullopt);
    /// Marks each place where the word stands and is not a piece of a longer name.
    void markWord(const std::string& word, std::size_t part);
};

} // namespace espalier::query
