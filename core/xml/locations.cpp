#include "xml/locations.h"

#include "base/handle.h"
#include "base/text_tools.h"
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
    for (const fs::path& path : {folder / location, folder / plainPath(location)}) {
        // "link/.." is the folder above the link's target, so only the file system can shorten such a path.
        if (std::error_code isNoFile; isFile(path) && !fs::equivalent(path, path.lexically_normal(), isNoFile))
            return fs::canonical(path);
        if (isFile(path.lexically_normal()))
            return path.lexically_normal();
    }
    return std::nullopt;
}

/// Asks a catalog in each of the ways that catalogs are written.
std::optional<fs::path> lookUp(const fs::path& file, const std::string& systemId, const std::string& publicId)
{
    // libxml2 loads catalogs lazily into shared tables.
    static std::mutex catalogs;
    const std::scoped_lock lock(catalogs);
    const Handle<void, xmlCatalogFreeLocal> catalog(
        xmlCatalogAddLocal(nullptr, libxml::chars(libxml::asUri(fs::canonical(file)))));
    const auto asEntity = [&](const std::string& system, const std::string& identifier) {
        return libxml::adopt(xmlCatalogLocalResolve(catalog.get(),
                                                    identifier.empty() ? nullptr : libxml::chars(identifier),
                                                    system.empty() ? nullptr : libxml::chars(system)));
    };
    const auto asUri = [&](const std::string& uri) {
        return libxml::adopt(xmlCatalogLocalResolveURI(catalog.get(), libxml::chars(uri)));
    };
    for (const std::string& found :
         {asEntity(systemId, publicId), asUri(systemId), asUri(publicId), asEntity(publicId, {})}) {
        if (auto local = localFile(found, {}))
            return local;
    }
    return std::nullopt;
}

} // namespace

std::string plainPath(std::string_view location)
{
    std::string path = libxml::adopt(xmlURIUnescapeString(std::string(location).c_str(), 0, nullptr));
    std::ranges::replace(path, '\\', '/');
    return path;
}

std::optional<fs::path> locate(const Reference& reference, const fs::path& referrer)
{
    libxml::initialise();
    const std::string systemId(reference.systemId);
    const std::string publicId(reference.publicId);
    if (auto file = localFile(systemId, referrer.parent_path()))
        return file;

    const char* variable = std::getenv("XML_CATALOG_FILES"); // NOLINT(concurrency-mt-unsafe): nothing sets it
    const std::string listed = variable ? variable : "/etc/xml/catalog";
    std::vector catalogs{localFile("catalog.xml", referrer.parent_path()), localFile(listed, {})};
    if (!catalogs.back()) { // It is a list, and not one path with spaces.
        for (const std::string_view each : splitTokens(listed))
            catalogs.push_back(localFile(std::string(each), {}));
    }
    for (const std::optional<fs::path>& catalog : catalogs) {
        if (auto file = catalog ? lookUp(*catalog, systemId, publicId) : std::nullopt)
            return file;
    }
    return std::nullopt;
}

} // namespace espalier::xml
