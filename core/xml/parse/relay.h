#pragma once

#include "xml/reader.h"

namespace espalier::xml {

/// Has libxml2 read a document on another thread, and gives its events to the handler on this one. What either throws
/// is thrown here.
void relay(const std::filesystem::path& path, Handler& handler, const ReadOptions& options, const Monitor& monitor);

} // namespace espalier::xml
