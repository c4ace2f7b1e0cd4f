#pragma once

#include "base/diagnostic.h"

#include <libxml/xmlerror.h>

namespace espalier::xml {

/// Where the parser stood at a mistake.
struct MistakeSite {
    Span where;
    std::string_view before; ///< As much of the text as the parser still holds.
    std::string_view after;  ///< Empty at the end of the file.
    std::string_view encoding;
    bool hasBadBytes = false; ///< Whether a converter of libxml2's own has given up.
    bool followsTag = false;  ///< Whether the root element has begun.
    bool isInDtd = false;
    bool isInEntity = false; ///< Whether the text is that of an entity, and not of a file.
};

/// Says what libxml2 found, and how to mend it, in words for someone who does not know libxml2.
Diagnostic explainMistake(const xmlError& problem, const MistakeSite& site);

} // namespace espalier::xml
