#pragma once

#include "exchange/sql/procedure.h"
#include "functions/types.h"
#include "relational/name_pool.h"

/// A table that serves a join on a range or an interval, as in  from <= $day and to >= $day.
///
/// It has a row for each node, with its lowest key for the one comparison and its highest for the other. It only spares
/// nodes that cannot match, so the join keeps its conditions.
namespace espalier::exchange {

struct SpanBound {
    sql::Expr key;    ///< On the rows that the table is made of.
    std::string sign; ///< Of the key against the value.
    sql::Expr value;  ///< On the join so far.
};

struct SpanRequest {
    std::string stem; ///< Of the table's name.
    sql::Select rows; ///< Without outputs.
    sql::Expr node;
    functions::Type type = functions::Type::Untyped;
    std::vector<SpanBound> bounds; ///< An upper one, a lower one, or both.
    std::optional<SpanBound> equality;
};

/// Adds the table to the join, and its filling to the preparation. Its column `target` has the nodes.
sql::Source joinSpans(const SpanRequest& request, sql::Select& join, Procedure& preparation, sql::NamePool& aliases);

bool isSpanTable(std::string_view name);
/// For a database that cannot compute their keys.
void leaveOutSpanTables(sql::Statement& statement);

} // namespace espalier::exchange
