#pragma once

#include "storage/stored_file.h"
#include "xml/events.h"

/// Anyone can change the tables, so what comes out of them is checked.
namespace espalier::storage {

/// Passes events on, and refuses those that XML cannot express: what was put in a table must not become markup.
std::unique_ptr<xml::Handler> wellFormedGuard(const StoredFile& file, xml::Handler& next);

/// Runs `publish`, and passes its events on to the handler for as long as they fit the schema inside the file. If a
/// lenient reading may have stored the document, what that could have left in it is only a warning.
void publishChecked(StoredFile& file, bool mayBeLenient, xml::Handler& handler, const Monitor& monitor,
                    const std::function<void(xml::Handler&)>& publish);

[[noreturn]] void refuseAsInvalid(const StoredFile& file, Text what);

} // namespace espalier::storage
