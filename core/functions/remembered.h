#pragma once

#include <array>
#include <map>
#include <string>

namespace espalier::functions {

/// What is compiled from these texts. A run gives the same picture or pattern for each row, so each thread keeps them.
/// The reference lasts until the next call for this type.
template <typename Compiled, typename... Texts>
const Compiled& remembered(const Texts&... texts)
{
    constexpr std::size_t mostKept = 256;
    thread_local std::map<std::array<std::string, sizeof...(Texts)>, Compiled> kept;
    if (kept.size() > mostKept)
        kept.clear();
    return kept.try_emplace({std::string(texts)...}, texts...).first->second;
}

} // namespace espalier::functions
