#pragma once

#include "base/output.h"

#include <random>

namespace espalier::detail {

/// Lets a document that is held in memory be read like a file, for as long as this exists.
class TemporaryFile {
public:
    explicit TemporaryFile(std::string_view content)
        : m_file(std::filesystem::temp_directory_path() / ("espalier-" + std::to_string(std::random_device()())))
    {
        writeFile(path(), content);
    }

    [[nodiscard]] const std::filesystem::path& path() const { return m_file.path(); }

private:
    Replacement m_file; ///< It is never committed, so it disappears.
};

} // namespace espalier::detail
