#include "schema/schema_store.h"

#include "schema/inference.h"
#include "schema/loading.h"

#include <algorithm>

namespace espalier::schema {
namespace {

/// Changes whenever one of the files does, or a file appears beside them that might be a missing import.
std::string stampOf(const SchemaStore::Entry& entry)
{
    std::string stamp;
    std::error_code ignored;
    const auto addTime = [&](const std::filesystem::path& path) {
        stamp += std::to_string(std::filesystem::last_write_time(path, ignored).time_since_epoch().count()) + ' ';
    };
    for (const std::filesystem::path& file : entry.shapes->schema().files) {
        addTime(file);
        stamp += std::to_string(std::filesystem::file_size(file, ignored)) + ' ';
        if (!entry.warnings.empty())
            addTime(std::filesystem::absolute(file, ignored).parent_path());
    }
    return stamp;
}

} // namespace

SchemaStore::Entry SchemaStore::load(const std::vector<std::filesystem::path>& paths, const std::stop_token& stop)
{
    constexpr std::size_t mostKept = 6;
    {
        const std::scoped_lock lock(m_mutex);
        const auto kept = std::ranges::find(m_kept, paths, &Kept::paths);
        if (kept != m_kept.end() && kept->stamp == stampOf(kept->entry)) {
            m_kept.splice(m_kept.begin(), m_kept, kept);
            return kept->entry;
        }
    }

    Entry entry;
    const Monitor monitor{.onDiagnostic = [&](const Diagnostic& warning) { entry.warnings.push_back(warning); },
                          .stop = stop};
    Schema schema = paths.size() == 1 ? loadSchema(paths.front(), monitor) : inferSchema(paths, Dialect::Xsd, monitor);
    entry.shapes = std::make_shared<const Shapes>(std::make_shared<const Schema>(std::move(schema)));

    const std::scoped_lock lock(m_mutex);
    std::erase_if(m_kept, [&](const Kept& kept) { return kept.paths == paths; });
    m_kept.push_front({paths, stampOf(entry), entry});
    if (m_kept.size() > mostKept)
        m_kept.pop_back();
    return entry;
}

} // namespace espalier::schema
