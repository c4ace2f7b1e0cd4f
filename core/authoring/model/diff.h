#pragma once

#include <string_view>
#include <vector>

namespace espalier::authoring {

/// A word that two sequences have in common, by its index in each.
struct Kept {
    std::size_t before = 0;
    std::size_t after = 0;
};

/// A longest common subsequence, followed by the two sizes as an end mark. Where the sequences differ in thousands of
/// words, only what they start and end with.
std::vector<Kept> commonWords(const std::vector<std::string_view>& before, const std::vector<std::string_view>& after);

} // namespace espalier::authoring
