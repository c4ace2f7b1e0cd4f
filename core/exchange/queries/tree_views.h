#pragma once

#include "exchange/queries/certain_answers.h"

namespace espalier::exchange {

/// InlTQL: a table for each `for` of a `build` query, with a row for each distinct binding.
///
/// A row's `node` stands for the Skolem term of its binding, and its `parent` is the row of the enclosing `for`. The
/// outermost table has one row. Each has a column for each value that its own items write.
struct TreeViews {
    TreeViews(const language::TreeItem& root, const QueryContext& context);

    Procedure program;
    std::vector<QueryBlock> blocks;
    std::vector<sql::CreateTable> tables; ///< Those that the views read.
    /// By `for`, and the outermost by the root: the rows whose `parent` is the parameter, with their `node` first.
    std::map<const language::TreeItem*, sql::Select> views;
    /// For each item with a value: where it is in the rows of the nearest view.
    std::map<const language::TreeItem*, std::size_t> columns;
};

} // namespace espalier::exchange
