#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace espalier::xml {

/// What one file says about where another is.
struct Reference {
    std::string_view systemId; ///< A path or a URL.
    std::string_view publicId; ///< Or the namespace of an XSD import.
};

/// A reference, and where it led.
struct Link {
    std::filesystem::path referrer;
    std::string systemId;
    std::string publicId;
    std::filesystem::path file;
};

/// People write plain paths, tools write escaped ones, and Windows writes backslashes.
std::string plainPath(std::string_view location);

/// The local file that a reference in `referrer` means. A path is tried first, then a catalog.xml beside the referrer,
/// then the catalogs of XML_CATALOG_FILES or the system. A URL that no catalog maps has no file: it is never fetched.
std::optional<std::filesystem::path> locate(const Reference& reference, const std::filesystem::path& referrer);

/// Every catalog that locate() may read for these referrers, also by way of another. Some need not exist.
std::vector<std::filesystem::path> catalogsFor(const std::vector<std::filesystem::path>& referrers);

} // namespace espalier::xml
