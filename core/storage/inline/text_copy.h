#pragma once

#include "relational/sql.h"

/// The text column of an element that holds more than text is a copy of all the text under it. The table
/// espalier_copies has a checksum of each, which tells a copy that was edited from one that an edit below it has left
/// behind.
namespace espalier::storage {

sql::CreateTable copiesTable();
std::int64_t checksumOf(std::string_view text);

/// `pieces` alternate between an element's own text and that of a child, and start and end with the first. Changes its
/// own so that together they read `wanted`, and returns true, if there is no doubt where each child stands in that.
bool refit(std::vector<std::string>& pieces, std::string_view wanted);

} // namespace espalier::storage
