#pragma once

#include "learn/model/definitions.h"
#include "learn/structure/item.h"

namespace espalier::learn {

/// Where elements of one type are each made from an element of one other type, learns them again together, and has
/// them call one template if that explains them all. A field that only one of them shows then serves the others too.
///
/// In:   seller[name = ($o/from/title)], buyer[name = ($o/to/title), phone = ($o/to/tel)]
/// Out:  seller[party($o/from)], buyer[party($o/to)]
void shareTemplates(Item& root, const schema::Schema& source, const schema::Schema& target, Definitions& definitions,
                    const Monitor& monitor);

} // namespace espalier::learn
