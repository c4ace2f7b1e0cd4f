#pragma once

#include "backend/xslt/writing/sheet_writer.h"

namespace espalier::backend::xslt {

/// The solution for the drafts of the root. They go through those of four passes that the mapping needs: merging,
/// completion, the labelling of nulls, and the check of values against their types.
Expr solutionOf(Expr drafts, const ir::Program& mapping, SheetWriter& writer);

} // namespace espalier::backend::xslt
