#pragma once

#include "query/tables/join_translator.h"

namespace espalier::query {

/// A copy of an edge table with only a few rows under each parent.
struct ThinTable {
    sql::CreateTable table;
    sql::Select rows;
};

/// Keeps a join from making the product of lists that stand side by side, where a few members of each decide the
/// result: one of a list that only conditions read, and under `limit n` the first n of each.
///
/// Lets the join, which must have its outputs, read the tables that it returns. Their names start with `stem`.
std::vector<ThinTable> thinOut(JoinTranslator& join, const Plan& plan, const EdgeTables& tables,
                               const std::string& stem);

} // namespace espalier::query
