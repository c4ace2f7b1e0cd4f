#include "base/output.h"

#include "base/diagnostic.h"

#include <cerrno>
#include <fcntl.h>
#include <random>
#include <system_error>
#include <unistd.h>

namespace espalier {
namespace {

namespace fs = std::filesystem;

/// More than this for a stream waits in a temporary file instead of in memory.
constexpr std::size_t mostHeld = std::size_t{8} << 20U;

[[noreturn]] void cannotWrite(const fs::path& path, int reason = errno)
{
    throw Failure(error("unwritable-file", {path == "-" ? "<stdout>" : path.string()},
                        text("cannot write this file: %1", std::generic_category().message(reason)),
                        text("check the folder, its permissions and the free space")));
}

bool isStream(const fs::path& path)
{
    std::error_code ignored;
    return path == "-" || fs::is_other(path, ignored);
}

} // namespace

Replacement::Replacement(const fs::path& destination) : m_name(destination.string())
{
    // Following links first replaces the file that a link names, and keeps the link.
    std::error_code problem;
    m_destination = fs::weakly_canonical(destination, problem);
    if (problem)
        cannotWrite(m_name, problem.value());
    if (fs::is_directory(m_destination, problem))
        cannotWrite(m_name, EISDIR);
    if (isStream(destination))
        cannotWrite(m_name, ESPIPE);
    if (fs::exists(m_destination, problem) && access(m_destination.c_str(), W_OK) != 0)
        cannotWrite(m_name);

    m_temporary = m_destination.parent_path() / (".espalier-" + std::to_string(std::random_device()()) + ".part");
    const int descriptor = open(m_temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0)
        cannotWrite(m_name);
    ::close(descriptor);
    if (const fs::file_status old = fs::status(m_destination, problem); fs::exists(old))
        fs::permissions(m_temporary, old.permissions(), problem);
}

Replacement::~Replacement()
{
    std::error_code ignored;
    fs::remove(m_temporary, ignored);
}

void Replacement::commit()
{
    // The data must be on disk before the name is, or a power cut could leave an empty file under the old name.
    const int descriptor = open(m_temporary.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        cannotWrite(m_name);
    const int reason = fsync(descriptor) == 0 ? 0 : errno;
    ::close(descriptor);
    if (reason != 0 && reason != EINVAL)
        cannotWrite(m_name, reason);
    if (std::rename(m_temporary.c_str(), m_destination.c_str()) != 0)
        cannotWrite(m_name);
}

Output::Output(const fs::path& destination) : m_destination(destination)
{
    if (isStream(destination))
        return;
    m_replacement.emplace(destination);
    m_file.reset(std::fopen(m_replacement->path().c_str(), "wbe"));
    if (!m_file)
        cannotWrite(destination);
}

void Output::close(std::FILE* file)
{
    // Whoever keeps the content has flushed it and seen any error by then.
    static_cast<void>(std::fclose(file));
}

void Output::put(std::string_view bytes, std::FILE* file) const
{
    if (std::fwrite(bytes.data(), 1, bytes.size(), file) != bytes.size())
        cannotWrite(m_destination);
}

void Output::write(std::string_view bytes)
{
    if (!m_file && m_held.size() + bytes.size() > mostHeld) {
        m_file.reset(std::tmpfile());
        if (!m_file)
            cannotWrite(m_destination);
    }
    if (m_file)
        put(bytes, m_file.get());
    else
        m_held += bytes;
    if (m_replacement)
        startSaving(bytes.size());
}

/// Lets the disk work while the rest is made, so that commit() has little to wait for. Errors show there.
void Output::startSaving(std::size_t addedBytes)
{
    constexpr std::size_t worthSaving = 1U << 20U;
    m_unsavedBytes += addedBytes;
    if (m_unsavedBytes >= worthSaving) {
        sync_file_range(fileno(m_file.get()), 0, 0, SYNC_FILE_RANGE_WRITE);
        m_unsavedBytes = 0;
    }
}

void Output::commit()
{
    if (m_file && std::fflush(m_file.get()) != 0)
        cannotWrite(m_destination);
    if (m_replacement)
        m_replacement->commit();
    else
        copyToStream();
}

void Output::copyToStream()
{
    const Handle<std::FILE, close> device(m_destination == "-" ? nullptr : std::fopen(m_destination.c_str(), "wbe"));
    std::FILE* stream = m_destination == "-" ? stdout : device.get();
    if (!stream)
        cannotWrite(m_destination);
    put(m_held, stream);
    if (m_file) {
        std::rewind(m_file.get());
        m_held.resize(mostHeld);
        while (const std::size_t count = std::fread(m_held.data(), 1, m_held.size(), m_file.get()))
            put({m_held.data(), count}, stream);
        if (std::ferror(m_file.get()) != 0)
            cannotWrite(m_destination);
    }
    if (std::fflush(stream) != 0)
        cannotWrite(m_destination);
}

void refuseToOverwrite(const fs::path& destination, const std::vector<fs::path>& inputs)
{
    if (isStream(destination))
        return;
    for (const fs::path& input : inputs) {
        std::error_code ignored;
        if (fs::equivalent(destination, input == "-" ? "/dev/stdin" : input, ignored)) {
            throw Failure(error("output-is-input", {destination.string()},
                                text("this file is an input, and the result would overwrite it"),
                                text("write to another file")));
        }
    }
}

void writeFile(const fs::path& destination, std::string_view content)
{
    Output output(destination);
    output.write(content);
    output.commit();
}

} // namespace espalier
