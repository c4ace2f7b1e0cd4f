#pragma once

#include "base/monitor.h"
#include "base/stated_limits.h"

#include <filesystem>
#include <memory>
#include <optional>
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

/// Lets a pipe be read more than once: while this exists, each InputFile for the path reads a temporary copy from its
/// start, one after the other. Does nothing for a regular file.
class Spool {
public:
    Spool(std::filesystem::path path, const Monitor& monitor);
    Spool(const Spool&) = delete;
    Spool& operator=(const Spool&) = delete;
    ~Spool();

private:
    std::filesystem::path m_path;
};

/// The size of a regular file, or of a Spool's copy. Nothing for what can be read only once.
std::optional<std::uintmax_t> sizeIfRereadable(const std::filesystem::path& path);

std::string readBytes(const std::filesystem::path& path, const limits::Limit& sizeLimit);

/// The file as UTF-8 without a byte-order mark. UTF-16 and UTF-32 are converted; any other encoding is refused, since a
/// plain text file does not say which code page it is in.
std::string readText(const std::filesystem::path& path, const limits::Limit& sizeLimit);

} // namespace espalier
