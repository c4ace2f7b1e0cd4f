#pragma once

#include "backend/xslt/writing/rule_writer.h"

namespace espalier::backend::xslt {

/// The template rules of `copy`: an identity template that gives each node the target's name, and one for each
/// `instead of`. There is a writer for each rule of the mapping.
void writeCopyMode(const ir::Program& mapping, const language::SyntaxTree& syntax, std::deque<RuleWriter>& rules,
                   SheetWriter& writer);

} // namespace espalier::backend::xslt
