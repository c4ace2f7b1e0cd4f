#pragma once

#include "relational/sql.h"

#include <span>

/// A row of PostgreSQL must fit a page even with all its long values moved out, which about 250 fields exceed, and a
/// query has at most 1,664 outputs. So the later columns of a wide table are packed into arrays of values:
///
///     book (node, …, c200, c201, …)   →   book (node, …, espalier$pack1, …)
///     book.c200                       →   book.espalier$pack1[8]
namespace espalier::sql::postgres {

inline constexpr std::size_t plainColumns = 192;
/// To read one member, the server fetches its whole array.
inline constexpr std::size_t packSize = 32;

/// The table as the server holds it.
CreateTable packed(const CreateTable& table);

/// The name of the array that holds the column at this position, which is not a plain one.
std::string packName(std::size_t position);
/// The value of that column.
Expr unpacked(const std::string& alias, std::size_t position);
/// An array of up to `packSize` values.
Expr pack(std::span<const Expr> values);

} // namespace espalier::sql::postgres
