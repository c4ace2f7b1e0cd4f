#pragma once

#include "base/text_tools.h"

#include <tsl/robin_map.h>

namespace espalier::backend::stream {

/// For the tables that each record looks into. They outgrow the caches, and this one takes a single miss where
/// std::unordered_map takes three. Adding an entry moves the others.
template <typename Key, typename Item>
using TextMap = tsl::robin_map<Key, Item, StringHash, std::equal_to<>, std::allocator<std::pair<Key, Item>>, true>;

} // namespace espalier::backend::stream
