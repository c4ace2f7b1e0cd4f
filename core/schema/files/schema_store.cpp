#include "schema/files/schema_store.h"

#include "base/changed_file.h"
#include "schema/files/inference.h"
#include "schema/files/loading.h"
#include "xml/locations.h"

#include <algorithm>

namespace espalier::schema {
namespace {

std::string stampOfAll(const std::vector<std::filesystem::path>& files)
{
    std::string stamp;
    for (const std::filesystem::path& file : files)
        stamp += stampOf(file) + '\n';
    return stamp;
}

/// Also changes when a file appears that might be a missing import.
std::string stampOfAll(const SchemaStore::Entry& entry)
{
    std::vector<std::filesystem::path> files = entry.shapes->schema().files;
    if (!entry.warnings.empty()) {
        for (const std::filesystem::path& file : entry.shapes->schema().files)
            files.push_back(file.parent_path() / ".");
    }
    return stampOfAll(files);
}

} // namespace

SchemaStore::Entry SchemaStore::load(const std::vector<std::filesystem::path>& paths, const std::stop_token& stop,
                                     const xml::NamespaceAliases& aliases)
{
    return load(paths, {}, stop, aliases, [&](const xml::ReadOptions& options, const Monitor& monitor) {
        return paths.size() == 1 ? loadSchema(paths.front(), monitor, options)
                                 : inferSchema(paths, Dialect::Xsd, monitor, options);
    });
}

void SchemaStore::setChainLoader(ChainLoader loader)
{
    const std::scoped_lock lock(m_mutex);
    m_chainLoader = std::move(loader);
}

SchemaStore::ChainLoader SchemaStore::chainLoader()
{
    const std::scoped_lock lock(m_mutex);
    return m_chainLoader;
}

SchemaStore::Entry SchemaStore::load(const std::vector<std::filesystem::path>& paths, const std::string& variant,
                                     const std::stop_token& stop, const xml::NamespaceAliases& aliases,
                                     const Make& make)
{
    const auto isWanted = [&](const Kept& kept) {
        return kept.paths == paths && kept.variant == variant && kept.entry.shapes->schema().aliases == aliases;
    };
    constexpr std::size_t mostKept = 12;
    {
        const std::scoped_lock lock(m_mutex);
        const auto kept = std::ranges::find_if(m_kept, isWanted);
        if (kept != m_kept.end() && kept->stamp == stampOfAll(kept->entry) + stampOfAll(kept->catalogs)) {
            m_kept.splice(m_kept.begin(), m_kept, kept);
            return kept->entry;
        }
    }

    const std::vector<std::filesystem::path> firstCatalogs = xml::catalogsFor(paths);
    const std::string stampAtStart = stampOfAll(paths) + stampOfAll(firstCatalogs);
    Entry entry;
    const Monitor monitor{.onDiagnostic = [&](const Diagnostic& warning) { entry.warnings.push_back(warning); },
                          .stop = stop};
    xml::ReadOptions options = m_options;
    options.aliases = aliases;
    Schema schema = make(options, monitor);
    schema.aliases = aliases;
    entry.shapes = std::make_shared<const Shapes>(std::make_shared<const Schema>(std::move(schema)));

    std::vector<std::filesystem::path> catalogs = xml::catalogsFor(entry.shapes->schema().files);
    std::string stamp = stampOfAll(entry) + stampOfAll(catalogs);
    if (stampOfAll(paths) + stampOfAll(firstCatalogs) != stampAtStart)
        return entry; // what was read is already out of date

    const std::scoped_lock lock(m_mutex);
    std::erase_if(m_kept, isWanted);
    m_kept.push_front({paths, variant, std::move(catalogs), std::move(stamp), entry});
    if (m_kept.size() > mostKept)
        m_kept.pop_back();
    return entry;
}

} // namespace espalier::schema
