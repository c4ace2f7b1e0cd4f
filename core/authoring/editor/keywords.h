#pragma once

#include "base/diagnostic.h"

namespace espalier::authoring {

/// How a keyword is written with what belongs to it, and what that does.
struct KeywordHelp {
    std::string_view form;
    Text meaning;
};

std::optional<KeywordHelp> helpForKeyword(std::string_view keyword);

} // namespace espalier::authoring
