#pragma once

#include "backend/xslt/translation/sheet.h"

namespace espalier::backend::xslt {

/// In:   $cities := map:merge(for $node in $source//city for $key in $node/@id group by $key return map:entry(…))
/// Out:  <xsl:key name="cities" match="//city" use="@id"/>, and key("cities", $id, $source) for $cities?($id)
///
/// Returns a declaration for each index of the document that a pattern can stand for, and changes its readers.
Nodes keysForIndexes(xquery::Module& module, const std::string& source);

} // namespace espalier::backend::xslt
