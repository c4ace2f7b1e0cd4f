#pragma once

#include "xquery/xquery.h"

namespace espalier::xquery {

/// Where a tagged expression or clause stands in the text, in bytes.
struct Mark {
    int tag = 0;
    std::size_t offset = 0;
    std::size_t length = 0;
};

/// What fits on a line stays on one; the rest is broken and indented. Parentheses stand only where they are needed.
std::string print(const Module& module, std::vector<Mark>* marks = nullptr);
std::string print(const Expr& expression);

} // namespace espalier::xquery
