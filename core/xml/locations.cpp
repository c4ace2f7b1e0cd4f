#include "xml/locations.h"

#include "base/handle.h"
#include "xml/libxml.h"

#include <algorithm>
#include <libxml/catalog.h>
#include <libxml/uri.h>
#include <mutex>

namespace espalier::xml {
namespace {

namespace fs = std::filesystem;

bool isFile(const fs::path& path)
{
    std::error_code ignored;
    return fs::is_regular_file(path, ignored);
}

std::optional<fs::path> localFile(std::string location, const fs::path& folder)
{
    for (const std::string_view scheme : {"file://localhost", "file://", "file:"}) {
        if (location.starts_with(scheme))
            location.erase(0, scheme.size());
    }
    if (location.empty() || location.find("://") != std::string::npos)
        return std::nullopt;
    // People write plain paths, tools write escaped ones, and Windows writes backslashes.
    std::string unescaped = libxml::adopt(xmlURIUnescapeString(location.c_str(), 0, nullptr));
    std::ranges::replace(unescaped, '\\', '/');
    for (const std::string& spelling : {location, unescaped}) {
        if (isFile(folder / spelling))
            return (folder / spelling).lexically_normal();
    }
    return std::nullopt;
}

/// Asks one catalog, or the default ones if it is null, in each of the ways that catalogs are written.
std::string lookUp(xmlCatalog* catalog, const std::string& systemId, const std::string& publicId)
{
    const auto asEntity = [&](const std::string& system, const std::string& identifier) {
        const xmlChar* systemChars = system.empty() ? nullptr : libxml::chars(system);
        const xmlChar* publicChars = identifier.empty() ? nullptr : libxml::chars(identifier);
        return libxml::adopt(catalog ? xmlACatalogResolve(catalog, publicChars, systemChars)
                                     : xmlCatalogResolve(publicChars, systemChars));
    };
    const auto asUri = [&](const std::string& uri) {
        return libxml::adopt(catalog ? xmlACatalogResolveURI(catalog, libxml::chars(uri))
                                     : xmlCatalogResolveURI(libxml::chars(uri)));
    };
    for (std::string found : {asEntity(systemId, publicId), asUri(systemId), asUri(publicId), asEntity(publicId, {})}) {
        if (!found.empty())
            return found;
    }
    return {};
}

} // namespace

std::optional<fs::path> locate(const Reference& reference, const fs::path& referrer)
{
    libxml::initialise();
    const std::string systemId(reference.systemId);
    const std::string publicId(reference.publicId);
    if (auto file = localFile(systemId, referrer.parent_path()))
        return file;

    // libxml2 loads catalogs lazily into shared tables.
    static std::mutex catalogs;
    const std::scoped_lock lock(catalogs);
    if (const fs::path beside = referrer.parent_path() / "catalog.xml"; isFile(beside)) {
        const std::string uri = libxml::adopt(xmlURIEscapeStr(libxml::chars(fs::absolute(beside)), libxml::chars("/")));
        const Handle<xmlCatalog, xmlFreeCatalog> catalog(xmlLoadACatalog(uri.c_str()));
        if (auto file = localFile(catalog ? lookUp(catalog.get(), systemId, publicId) : "", {}))
            return file;
    }
    return localFile(lookUp(nullptr, systemId, publicId), {});
}

} // namespace espalier::xml
