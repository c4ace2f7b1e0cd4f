#pragma once

#include "base/regex_syntax.h"

#include <string>

namespace espalier::regex {

/// The term in PCRE2's syntax, for the option PCRE2_NO_AUTO_CAPTURE. It has only constructs that mean the same there.
/// Throws a Failure if its counted groups are too large to write out, as PCRE2 does.
std::string inPcreSyntax(const Term& term);

} // namespace espalier::regex
