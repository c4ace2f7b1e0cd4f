#include "xml/libxml.h"

#include "base/descriptor.h"
#include "base/read_log.h"

#include <cstdio>
#include <libxml/catalog.h>
#include <libxml/parser.h>
#include <libxml/uri.h>
#include <libxml/xmlIO.h>
#include <mutex>

namespace espalier::xml::libxml {
namespace {

/// Catalogs are the only files that libxml2 opens itself.
void* openLogged(const char* uri)
{
    auto* file = static_cast<std::FILE*>(xmlFileOpen(uri));
    if (file)
        ReadLog::add(pathOfDescriptor(fileno(file)));
    return file;
}

} // namespace

void initialise()
{
    static std::once_flag started;
    std::call_once(started, [] {
        xmlInitParser();
        // With only the file reader left, not even a catalog that names a URL can reach a network.
        xmlCleanupInputCallbacks();
        xmlRegisterInputCallbacks(xmlFileMatch, openLogged, xmlFileRead, xmlFileClose);
        // Only locate() asks catalogs, and it resets their tables while other threads parse.
        xmlCatalogSetDefaults(XML_CATA_ALLOW_NONE);
    });
    // libxml2 keeps this handler for each thread.
    xmlSetStructuredErrorFunc(nullptr, [](void*, xmlErrorPtr) {});
}

std::string adopt(void* text)
{
    std::string copy(view(static_cast<const xmlChar*>(text)));
    xmlFree(text);
    return copy;
}

std::string asUri(const std::string& path)
{
    return adopt(xmlURIEscapeStr(chars(path), chars("/")));
}

} // namespace espalier::xml::libxml
