#include "schema/files/loading.h"

#include "base/input_file.h"
#include "base/text_tools.h"
#include "schema/files/dtd_reader.h"
#include "schema/files/inference.h"
#include "schema/files/xsd_reader.h"
#include "schema/xsd/tree.h"
#include "xml/locations.h"

namespace espalier::schema {
namespace {

namespace fs = std::filesystem;

/// Whether the first markup after any comments and instructions is a declaration other than a DOCTYPE.
bool startsLikeDtd(const fs::path& path)
{
    constexpr std::size_t sampleSize = 1U << 16U;
    std::string start(sampleSize, '\0');
    start.resize(InputFile(path).read(start));
    std::erase(start, '\0'); // leaves the markup of UTF-16
    std::string_view rest = start;
    while (true) {
        rest.remove_prefix(std::min(rest.find_first_of("<%"), rest.size()));
        const std::string_view closer = rest.starts_with("<!--") ? "-->" : rest.starts_with("<?") ? "?>" : "";
        if (closer.empty())
            return rest.starts_with('%') || (rest.starts_with("<!") && !rest.starts_with("<!DOCTYPE"));
        rest.remove_prefix(std::min(rest.find(closer), rest.size()));
    }
}

void warnOfMissing(const std::string& location, const fs::path& document, const Monitor& monitor)
{
    monitor.report(warning("missing-schema", {document.string()},
                           text("the schema %1 is not a local file, so it is not used", location),
                           text("put a copy beside this file or map it in an XML catalog; nothing is fetched from a "
                                "network")));
}

Schema doctypeOrInferred(Prolog prolog, const fs::path& document, const Monitor& monitor,
                         const xml::ReadOptions& options)
{
    if (prolog.doctype)
        return std::move(*prolog.doctype);
    if (!prolog.missingDtd.empty())
        warnOfMissing(prolog.missingDtd, document, monitor);
    return inferSchema({document}, Dialect::Xsd, monitor, options);
}

Schema readByKind(const fs::path& path, const Monitor& monitor, const xml::ReadOptions& options)
{
    const bool isZipped = asciiLowered(path.extension().string()) == ".gz";
    const std::string extension = asciiLowered((isZipped ? path.stem() : path).extension().string());
    if (extension == ".xsd" || extension == ".wsdl")
        return readXsd({path}, monitor, options);
    if (extension == ".dtd" || startsLikeDtd(path))
        return readDtd(path, monitor, options);
    Prolog prolog = readProlog(path, monitor, options);
    const auto& [uri, local] = prolog.root;
    if (extension != ".xml" && ((uri == xml::xsdNamespace && local == "schema") || xsd::isWsdlRoot(uri, local)))
        return readXsd({path}, monitor, options);
    return doctypeOrInferred(std::move(prolog), path, monitor, options);
}

/// Also notes in the schema every other file that reading it led to.
Schema withLinks(const xml::ReadOptions& options, const std::function<Schema(const xml::ReadOptions&)>& read)
{
    std::vector<xml::Link> links;
    xml::ReadOptions noting = options;
    noting.locate = [&](const xml::Reference& reference, const fs::path& referrer) {
        const std::optional<fs::path> file = options.locate(reference, referrer);
        if (file)
            links.push_back({referrer, std::string(reference.systemId), std::string(reference.publicId), *file});
        return file;
    };
    Schema schema = read(noting);
    // One file may go by several paths.
    std::map<fs::path, fs::path> known;
    std::error_code isNoFile;
    for (const fs::path& file : schema.files)
        known.emplace(fs::weakly_canonical(file, isNoFile), file);
    for (xml::Link& link : links) {
        const auto [entry, isNew] = known.emplace(fs::weakly_canonical(link.file, isNoFile), link.file);
        if (isNew)
            schema.files.push_back(link.file);
        link.file = entry->second;
    }
    schema.links = std::move(links);
    return schema;
}

} // namespace

Schema loadSchema(const fs::path& path, const Monitor& monitor, const xml::ReadOptions& options)
{
    return withLinks(options, [&](const auto& noting) { return readByKind(path, monitor, noting); });
}

Schema schemaOfDocument(const fs::path& document, const Monitor& monitor, const xml::ReadOptions& options)
{
    Prolog prolog = readProlog(document, monitor, options);
    std::vector<fs::path> files;
    bool coversRoot = false;
    for (std::size_t i = 0; i < prolog.schemaLocations.size() && !prolog.doctype; ++i) {
        const auto& [uri, location] = prolog.schemaLocations[i];
        if (const auto file = options.locate({location, uri}, document)) {
            files.insert(uri == prolog.root.uri ? files.begin() : files.end(), *file);
            coversRoot = coversRoot || uri == prolog.root.uri;
        } else {
            warnOfMissing(location, document, monitor);
        }
    }
    if (!coversRoot)
        return withLinks(options, [&](const auto& noting) {
            return doctypeOrInferred(std::move(prolog), document, monitor, noting);
        });
    Schema schema = withLinks(options, [&](const auto& noting) { return readXsd(files, monitor, noting); });
    schema.declaredRoot = prolog.root;
    return schema;
}

} // namespace espalier::schema
