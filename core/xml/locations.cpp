#include "xml/locations.h"

#include "base/handle.h"
#include "base/text_tools.h"
#include "xml/libxml.h"

#include <algorithm>
#include <libxml/catalog.h>
#include <libxml/parser.h>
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
    xmlCatalogCleanup(); // It would keep each file as it first read it.
    xmlInitializeCatalog();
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

/// In the order in which they are asked.
std::vector<fs::path> firstCatalogsFor(const fs::path& referrer)
{
    const char* variable = std::getenv("XML_CATALOG_FILES"); // NOLINT(concurrency-mt-unsafe): nothing sets it
    const std::string listed = variable ? variable : "/etc/xml/catalog";
    std::vector catalogs{referrer.parent_path() / "catalog.xml"};
    // It may be one path with spaces, and no list.
    for (const std::string_view each :
         localFile(listed, {}) ? std::vector<std::string_view>{listed} : splitTokens(listed))
        catalogs.push_back(localFile(std::string(each), {}).value_or(each));
    return catalogs;
}

/// Adds the files that nextCatalog and the delegate entries name, at the node and under it.
void addFurtherCatalogs(xmlNode* entry, std::vector<fs::path>& catalogs)
{
    if (const std::string next = libxml::adopt(xmlGetProp(entry, libxml::chars("catalog"))); !next.empty()) {
        const std::string base = libxml::adopt(xmlNodeGetBase(entry->doc, entry));
        const std::string uri = libxml::adopt(xmlBuildURI(libxml::chars(next), libxml::chars(base)));
        if (const auto file = localFile(uri, {}); file && std::ranges::count(catalogs, fs::canonical(*file)) == 0)
            catalogs.push_back(fs::canonical(*file));
    }
    for (xmlNode* child = xmlFirstElementChild(entry); child; child = xmlNextElementSibling(child))
        addFurtherCatalogs(child, catalogs);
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

    for (const fs::path& catalog : firstCatalogsFor(referrer)) {
        if (auto file = isFile(catalog) ? lookUp(catalog, systemId, publicId) : std::nullopt)
            return file;
    }
    return std::nullopt;
}

std::vector<fs::path> catalogsFor(const std::vector<fs::path>& referrers)
{
    libxml::initialise();
    std::vector<fs::path> catalogs;
    for (const fs::path& referrer : referrers) {
        for (fs::path& catalog : firstCatalogsFor(referrer)) {
            if (std::ranges::count(catalogs, catalog) == 0)
                catalogs.push_back(std::move(catalog));
        }
    }
    for (std::size_t next = 0; next < catalogs.size(); ++next) {
        if (!isFile(catalogs[next]))
            continue;
        const Handle<xmlDoc, xmlFreeDoc> document(
            xmlReadFile(libxml::asUri(fs::canonical(catalogs[next])).c_str(), nullptr, XML_PARSE_NONET));
        if (xmlNode* root = xmlDocGetRootElement(document.get()))
            addFurtherCatalogs(root, catalogs);
    }
    return catalogs;
}

} // namespace espalier::xml
