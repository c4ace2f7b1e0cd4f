#pragma once

#include "base/cleanup.h"
#include "base/descriptor.h"

namespace espalier {

/// A new, private folder under TMPDIR, which goes with all that it holds when this does.
class TemporaryFolder {
public:
    TemporaryFolder();

    [[nodiscard]] const std::filesystem::path& path() const { return m_path; }
    /// Makes any folders that the name needs, and returns the file's path.
    std::filesystem::path write(const std::filesystem::path& name, std::string_view content) const;

private:
    std::filesystem::path m_path;
    Cleanup m_removal;
};

/// A new file under TMPDIR that has no name, so it goes when it is closed.
Descriptor namelessFile();
void appendToNameless(const Descriptor& file, std::string_view bytes);

} // namespace espalier
