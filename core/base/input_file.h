#pragma once

#include "base/stated_limits.h"

#include <filesystem>
#include <memory>
#include <span>

struct gzFile_s;

namespace espalier {

/// A file that is read once from start to end. "-" is standard input, and gzip is undone on the way.
class InputFile {
public:
    explicit InputFile(const std::filesystem::path& path);

    /// Fills as much of the buffer as it can, and returns how much. 0 means the end.
    std::size_t read(std::span<char> buffer);
    /// How much of the file was read, from 0 to 1, or -1 for a pipe.
    [[nodiscard]] double fractionRead() const;
    /// The name to use in messages.
    [[nodiscard]] const std::string& name() const { return m_name; }

private:
    std::string m_name;
    std::uintmax_t m_size = 0;
    std::unique_ptr<gzFile_s, int (*)(gzFile_s*)> m_file;
};

std::string readBytes(const std::filesystem::path& path, const limits::Limit& sizeLimit);

/// The file as UTF-8 without a byte-order mark. UTF-16 is converted; any other encoding is refused, since a plain
/// text file does not say which code page it is in.
std::string readText(const std::filesystem::path& path, const limits::Limit& sizeLimit);

} // namespace espalier
