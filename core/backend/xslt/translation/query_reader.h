#pragma once

#include "xquery/xquery.h"

#include <string_view>

namespace espalier::backend::xslt {

/// The tree of a main module that Espalier has written, with the declarations of its libraries among the others.
/// `switch`, `typeswitch`, `=>` and windows become what the tree has. Throws std::logic_error at anything else.
xquery::Module readQuery(std::string_view text);

} // namespace espalier::backend::xslt
