#pragma once

#include "backend/stream/large_pages.h"
#include "base/text_tools.h"

#include <tsl/robin_map.h>

namespace espalier::backend::stream {

/// For a table that grows with the document, and would otherwise be half empty.
inline constexpr float fullLoad = 0.8F;

/// For the tables that each record looks into. They outgrow the caches, and this one takes a single miss where
/// std::unordered_map takes three. Adding an entry moves the others.
template <typename Key, typename Item, typename Equal = std::equal_to<>>
using TextMap = tsl::robin_map<Key, Item, StringHash, Equal, LargePageAllocator<std::pair<Key, Item>>, true>;

} // namespace espalier::backend::stream
