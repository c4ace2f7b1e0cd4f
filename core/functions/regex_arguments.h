#pragma once

#include "base/regex.h"
#include "functions/catalogue.h"
#include "functions/remembered.h"

/// For the functions whose second argument is a regular expression, and whose flags may stand at `flagsAt`.
namespace espalier::functions {

inline const Regex& regexOf(Arguments arguments, std::size_t flagsAt)
{
    return remembered<Regex>(arguments[1], arguments.size() > flagsAt ? arguments[flagsAt] : "");
}

/// What is no constant is replaced by something that is right whatever the rest is, so only constants can fail.
inline const Regex& regexOf(Constants arguments, std::size_t flagsAt)
{
    // With the flag q, any text is a pattern and a replacement.
    const std::string_view flags = arguments.size() > flagsAt ? arguments[flagsAt].value_or("q") : "";
    return remembered<Regex>(arguments[1].value_or("a"), flags);
}

} // namespace espalier::functions
