#include "base/read_log.h"

#include <algorithm>
#include <mutex>

namespace espalier {
namespace {

struct OpenLogs {
    std::mutex mutex;
    std::set<ReadLog*> all;
};

OpenLogs& openLogs()
{
    static OpenLogs logs;
    return logs;
}

} // namespace

ReadLog::ReadLog()
{
    const std::scoped_lock lock(openLogs().mutex);
    openLogs().all.insert(this);
}

ReadLog::~ReadLog()
{
    const std::scoped_lock lock(openLogs().mutex);
    openLogs().all.erase(this);
}

void ReadLog::add(const std::filesystem::path& file)
{
    std::error_code isNoFile;
    const std::filesystem::path canonical = std::filesystem::canonical(file, isNoFile);
    if (isNoFile)
        return;
    const std::scoped_lock lock(openLogs().mutex);
    for (ReadLog* log : openLogs().all)
        log->m_files.insert(canonical);
}

bool ReadLog::has(const std::filesystem::path& file)
{
    std::error_code isNoFile;
    const std::filesystem::path canonical = std::filesystem::canonical(file, isNoFile);
    if (!std::filesystem::is_regular_file(canonical, isNoFile))
        return false;
    const bool hasOtherNames = std::filesystem::hard_link_count(canonical, isNoFile) > 1;
    const auto isSame = [&](const auto& read) { return std::filesystem::equivalent(read, canonical, isNoFile); };
    const std::scoped_lock lock(openLogs().mutex);
    return std::ranges::any_of(openLogs().all, [&](const ReadLog* log) {
        return log->m_files.contains(canonical) || (hasOtherNames && std::ranges::any_of(log->m_files, isSame));
    });
}

} // namespace espalier
