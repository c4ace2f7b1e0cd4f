#pragma once

#include "learn/structure/item.h"

namespace espalier::learn {

/// Says of an item whether to write it. The items under one that is left out are not asked about.
using ItemFilter = std::function<bool(const Item&)>;

/// A rule whose target is the item, laid out as a person would.
std::string printRule(const std::string& name, const Variable& source, const Item& root, const ItemFilter& isWritten);
/// One item, for a rule that lays it out itself.
std::string printItem(const Item& item, const ItemFilter& isWritten);
/// What follows a template's name: its parameter, and the item's children as its body.
std::string printTemplate(const std::string& parameter, const Item& root);

} // namespace espalier::learn
