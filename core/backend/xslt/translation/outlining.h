#pragma once

#include "backend/xslt/translation/sheet.h"

namespace espalier::backend::xslt {

/// The prefix of the project's own functions.
inline constexpr std::string_view projectPrefix = "my";

/// In:   an expansion of iban($text), with the body translate($p/iban, " ", "") and the argument $p/iban
/// Out:  my:iban($p/iban), and a function my:iban($text) with the body translate($text, " ", "")
///
/// Gives the project's templates and functions back their own declarations. What a body reads besides its arguments
/// becomes a further parameter. Where the types at two calls lead to different bodies, the second gets a number.
void outline(xquery::Module& module, const Sheet& sheet);

} // namespace espalier::backend::xslt
