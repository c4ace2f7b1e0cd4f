#pragma once

#include "storage/projection.h"

#include <set>

namespace espalier::exchange {

/// What a script needs to read a file that `shred` made as a run reads its own tables.
///
/// A run has columns that the file lacks, and fills in the defaults of empty elements. A table with such a column, or
/// one that is to get an index, is hidden by a temporary copy, so the file stays as it is.
struct StoredSource {
    StoredSource(const storage::Projection& projection, const std::set<std::string>& indexedTables);

    std::string statements;
    std::vector<std::string> lackingColumns; ///< Those that cannot be made from the file's.
};

} // namespace espalier::exchange
