#pragma once

#include <filesystem>
#include <set>

namespace espalier {

/// Remembers each file that any thread reads while this exists, so that no result replaces one. Only reading shows
/// which those are, as a document names its DTD, entities and includes, and a catalog further catalogs.
class ReadLog {
public:
    ReadLog();
    ReadLog(const ReadLog&) = delete;
    ReadLog& operator=(const ReadLog&) = delete;
    ~ReadLog();

    /// Adds the file to every log that exists.
    static void add(const std::filesystem::path& file);
    /// Whether any log has the file, under any name.
    [[nodiscard]] static bool has(const std::filesystem::path& file);

private:
    std::set<std::filesystem::path> m_files; ///< Canonical.
};

} // namespace espalier
