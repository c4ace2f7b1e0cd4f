#pragma once

#include <libxml/xmlstring.h>
#include <string>
#include <string_view>

/// Glue for the few files that call libxml2.
namespace espalier::xml::libxml {

/// Starts the library once, with its network readers taken out and its own printing silenced.
void initialise();

inline std::string_view view(const xmlChar* text)
{
    return text ? std::string_view(reinterpret_cast<const char*>(text)) : std::string_view();
}

inline std::string_view view(const xmlChar* begin, const xmlChar* end)
{
    return {reinterpret_cast<const char*>(begin), static_cast<std::size_t>(end - begin)};
}

inline const xmlChar* chars(const std::string& text)
{
    return reinterpret_cast<const xmlChar*>(text.c_str());
}

/// Copies and frees a string that the library allocated.
std::string adopt(void* text);

/// libxml2 wants the names of files as URIs, to resolve references against them.
std::string asUri(const std::string& path);

} // namespace espalier::xml::libxml
