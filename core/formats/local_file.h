#pragma once

#include "base/input_file.h"
#include "base/output.h"
#include "base/read_log.h"
#include "base/temporary_folder.h"
#include "base/text_tools.h"

#include <fstream>

/// For libraries that read and write only whole files, and by their paths.
namespace espalier::formats {

/// The file itself, or a temporary copy of what a pipe or a gzipped file holds.
class LocalFile {
public:
    explicit LocalFile(const std::filesystem::path& file) : m_path(file)
    {
        InputFile input(file);
        m_name = input.name();
        if (std::filesystem::is_regular_file(file) && asciiLowered(file.extension().string()) != ".gz")
            return;
        m_path = m_folder.emplace().path() / "copy";
        std::ofstream copy(m_path, std::ios::binary);
        std::string buffer(1U << 16U, '\0');
        while (const std::size_t size = input.read(buffer))
            copy.write(buffer.data(), static_cast<std::streamsize>(size));
    }

    [[nodiscard]] const std::filesystem::path& path() const { return m_path; }
    /// For messages.
    [[nodiscard]] const std::string& name() const { return m_name; }

private:
    std::filesystem::path m_path;
    std::string m_name;
    std::optional<TemporaryFolder> m_folder;
};

inline void copyTo(Sink& sink, const std::filesystem::path& file)
{
    InputFile input(file);
    std::string buffer(1U << 16U, '\0');
    while (const std::size_t size = input.read(buffer))
        sink.write({buffer.data(), size});
}

} // namespace espalier::formats
