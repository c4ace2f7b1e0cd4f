#pragma once

#include "ir/program.h"
#include "project/sql.h"
#include "query/tree/schema_tree.h"

namespace espalier::detail {

/// Adds the first problem of each `sql` statement whose schema has loaded.
void checkSql(const language::SyntaxTree& syntax, const ir::Program& mapping, Diagnostics& problems);

/// Whether the failure is about a column that a wildcard could let in, which only a document can tell.
bool mayBeAdmitted(const Failure& failure, const query::SchemaTree& tree);

/// Throws a Failure if the project's schema for that side has not loaded.
std::shared_ptr<const query::SchemaTree> treeOf(const Project& project, SqlSubject subject);

SchemaRoute routeTo(const query::SchemaTree& tree, query::NodeId node);
query::NodeId nodeAt(const query::SchemaTree& tree, const SchemaRoute& route);

} // namespace espalier::detail
