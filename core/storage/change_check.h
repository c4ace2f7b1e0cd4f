#pragma once

#include "storage/stored_file.h"
#include "xml/events.h"

namespace espalier::storage {

/// Runs `publish`, and passes its events on to the handler for as long as they fit the schema inside the file. If a
/// lenient reading may have stored the document, what that could have left in it is only a warning.
void publishChecked(StoredFile& file, bool mayBeLenient, xml::Handler& handler, const Monitor& monitor,
                    const std::function<void(xml::Handler&)>& publish);

[[noreturn]] void refuseAsInvalid(const StoredFile& file, Text what);

} // namespace espalier::storage
