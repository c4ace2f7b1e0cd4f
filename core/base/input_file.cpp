#include "base/input_file.h"

#include "base/decoder.h"
#include "base/read_log.h"
#include "base/temporary_folder.h"
#include "base/text_tools.h"

#include <algorithm>
#include <cerrno>
#include <map>
#include <mutex>
#include <sys/stat.h>
#include <system_error>
#include <unistd.h>
#include <zlib.h>

namespace espalier {
namespace {

/// zlib spares a copy for a read of at least twice this size.
constexpr unsigned readAhead = 32U * 1024U;

[[noreturn]] void cannotRead(const std::string& name, const std::string& reason)
{
    throw Failure(error("unreadable-file", {name}, text("cannot read this file: %1", reason),
                        text("check the path and the file's permissions")));
}

std::string convertToUtf8(std::string_view bytes, const std::string& encoding, const std::string& name)
{
    std::string result;
    if (!Decoder::forEncoding(encoding).value().decode(bytes, true, result)) {
        throw Failure(error("bad-encoding", {name, static_cast<int>(std::ranges::count(result, '\n')) + 1},
                            text("the file's encoding looks like %1, but it breaks off here", encoding),
                            text("save the file as UTF-8")));
    }
    return result;
}

struct Copies {
    std::mutex mutex;
    std::map<std::filesystem::path, Descriptor> byPath;
};

Copies& copies()
{
    static Copies all;
    return all;
}

/// A new descriptor at the start of what a Spool holds for the path.
std::optional<int> openCopy(const std::filesystem::path& path)
{
    const std::scoped_lock lock(copies().mutex);
    const auto copy = copies().byPath.find(path);
    if (copy == copies().byPath.end())
        return std::nullopt;
    lseek(copy->second.get(), 0, SEEK_SET);
    return dup(copy->second.get());
}

} // namespace

Spool::Spool(std::filesystem::path path, const Monitor& monitor) : m_path(std::move(path))
{
    std::error_code ignored;
    if (m_path != "-" && !std::filesystem::is_other(m_path, ignored))
        return;
    if (const std::scoped_lock lock(copies().mutex); copies().byPath.contains(m_path)) {
        m_path.clear(); // The copy belongs to an outer Spool.
        return;
    }
    InputFile input(m_path);
    Descriptor copy = namelessFile();
    std::string buffer(readAhead, '\0');
    while (const std::size_t count = input.read(buffer)) {
        monitor.progress(Stage::Reading, -1);
        appendToNameless(copy, {buffer.data(), count});
    }
    const std::scoped_lock lock(copies().mutex);
    copies().byPath[m_path] = std::move(copy);
}

Spool::~Spool()
{
    const std::scoped_lock lock(copies().mutex);
    copies().byPath.erase(m_path);
}

InputFile::InputFile(const std::filesystem::path& path)
    : m_name(path == "-" ? "<stdin>" : path.string()), m_file(nullptr, gzclose)
{
    if (const std::optional<int> copy = openCopy(path)) {
        m_file.reset(gzdopen(*copy, "rb"));
    } else if (path == "-") {
        m_file.reset(gzdopen(dup(STDIN_FILENO), "rb"));
    } else {
        std::error_code ignored;
        if (std::filesystem::is_regular_file(path, ignored))
            m_size = std::filesystem::file_size(path, ignored);
        m_file.reset(gzopen(path.c_str(), "rbe"));
    }
    if (!m_file)
        cannotRead(m_name, std::generic_category().message(errno));
    ReadLog::add(path == "-" ? pathOfDescriptor(STDIN_FILENO) : path);
    gzbuffer(m_file.get(), readAhead);
}

std::size_t InputFile::read(std::span<char> buffer)
{
    const int count = gzread(m_file.get(), buffer.data(), static_cast<unsigned>(buffer.size()));
    if (count > 0)
        return static_cast<std::size_t>(count);
    int status = Z_OK;
    gzerror(m_file.get(), &status);
    if (status == Z_ERRNO)
        cannotRead(m_name, std::generic_category().message(errno));
    if (status != Z_OK) {
        throw Failure(error("damaged-gzip", {m_name}, text("the gzip data is damaged or cut off"),
                            text("copy or compress the file again")));
    }
    return 0;
}

double InputFile::fractionRead() const
{
    return m_size == 0 ? -1 : std::min(1.0, static_cast<double>(gzoffset(m_file.get())) / static_cast<double>(m_size));
}

std::optional<std::uintmax_t> sizeIfRereadable(const std::filesystem::path& path)
{
    const std::scoped_lock lock(copies().mutex);
    const auto copy = copies().byPath.find(path);
    struct stat status {};
    const bool exists = copy != copies().byPath.end() ? fstat(copy->second.get(), &status) == 0
                                                      : path != "-" && stat(path.c_str(), &status) == 0;
    return exists && S_ISREG(status.st_mode) ? std::optional<std::uintmax_t>(status.st_size) : std::nullopt;
}

std::string readBytes(const std::filesystem::path& path, const limits::Limit& sizeLimit)
{
    InputFile file(path);
    std::string bytes;
    std::string block(readAhead, '\0');
    while (const std::size_t count = file.read(block)) {
        bytes.append(block, 0, count);
        sizeLimit.enforce(bytes.size(), {file.name()});
    }
    return bytes;
}

std::string readText(const std::filesystem::path& path, const limits::Limit& sizeLimit)
{
    std::string content = readBytes(path, sizeLimit);
    if (const std::string encoding = unicodeFormOf(content); !encoding.empty() && encoding != "UTF-8")
        content = convertToUtf8(content, encoding, path.string());
    constexpr std::string_view byteOrderMark = "\xEF\xBB\xBF";
    while (content.starts_with(byteOrderMark))
        content.erase(0, byteOrderMark.size());
    if (const auto offset = firstInvalidUtf8(content)) {
        const auto line = std::ranges::count(std::string_view(content).substr(0, *offset), '\n') + 1;
        throw Failure(error("bad-encoding", {path.string(), static_cast<int>(line)},
                            text("the file's encoding is not UTF-8; it may be a Windows or other legacy code page"),
                            text("save the file as UTF-8")));
    }
    return content;
}

} // namespace espalier
