#pragma once

#include "base/finding.h"
#include "base/monitor.h"
#include "xml/events.h"
#include "xml/locations.h"

#include <map>

namespace espalier::xml {

/// Internal general entities: their replacement texts by name.
using Entities = std::map<std::string, std::string>;

/// The namespace to read in place of each. The empty name is no namespace.
using NamespaceAliases = std::map<std::string, std::string, std::less<>>;

/// What a run is given besides its document.
struct Given {
    std::map<std::string, std::filesystem::path> documents; ///< Of the further sources, by their names.
    std::map<std::string, std::string> parameters;          ///< For the earlier projects of a chain.
    std::vector<Allowance> allowed;

    bool operator==(const Given&) const = default;
};

struct ReadOptions {
    /// Whether an entity or an xi:include may turn another file into a value.
    bool readExternalEntities = false;
    /// Under a DTD a prefix is just part of a name.
    bool requireBoundPrefixes = true;
    /// Entities that the document may use without declaring them.
    const Entities* entities = nullptr;
    /// Asked about each xi:include. One that the schema declares is an element like any other.
    std::function<bool(const NameView&)> declares;
    NamespaceAliases aliases;
    /// Finds every other file that is read.
    std::function<std::optional<std::filesystem::path>(const Reference&, const std::filesystem::path&)> locate =
        xml::locate;
    /// From this size on a second thread pays, and the file is read in chunks. Only tests need other sizes.
    std::uintmax_t largeFile = 1U << 20U;
    std::size_t chunkSize = 1U << 17U;

    /// If it is set, it gives the events in place of the XML parser. The rest is for it alone.
    std::function<void(const std::filesystem::path&, Handler&, const ReadOptions&, const Monitor&)> reader;
    bool lenient = false;
    Given given;
};

/// Streams a document to the handler in constant memory. Throws a Failure if it is not well-formed.
void read(const std::filesystem::path& path, Handler& handler, const ReadOptions& options = {},
          const Monitor& monitor = {});

} // namespace espalier::xml
