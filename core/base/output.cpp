#include "base/output.h"

#include "base/diagnostic.h"
#include "base/read_log.h"
#include "base/temporary_folder.h"
#include "base/text_tools.h"

#include <cerrno>
#include <charconv>
#include <fcntl.h>
#include <linux/limits.h>
#include <map>
#include <random>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <system_error>
#include <thread>
#include <utility>

namespace espalier {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void cannotWrite(const fs::path& path, int reason = errno)
{
    throw Failure(error("unwritable-file", {path == "-" ? "<stdout>" : path.string()},
                        text("cannot write this file: %1", std::generic_category().message(reason)),
                        text("check the folder, its permissions and the free space")));
}

[[noreturn]] void refuseInput(const fs::path& path)
{
    throw Failure(error("output-is-input", {path == "-" ? "<stdout>" : path.string()},
                        text("this file is an input, and the result would overwrite it"),
                        text("write to another file")));
}

std::optional<int> descriptorAt(const fs::path& path)
{
    std::error_code ignored;
    const std::string name = path.filename();
    int number = 0;
    const auto [end, problem] = std::from_chars(name.data(), name.data() + name.size(), number);
    const bool isNumber = problem == std::errc() && end == name.data() + name.size();
    return isNumber && fs::equivalent(path.parent_path(), "/dev/fd", ignored) ? std::optional(number) : std::nullopt;
}

/// Where the symbolic links at the end of the path lead, even if nothing is there yet. Stops at one of /dev/fd.
fs::path followLinks(const fs::path& path)
{
    std::error_code problem;
    // This finds a loop, and a link that the system forbids to follow.
    if (fs::status(path, problem).type() == fs::file_type::none)
        cannotWrite(path, problem.value());
    fs::path target = fs::absolute(path, problem);
    while (fs::is_symlink(target, problem) && !descriptorAt(target))
        target = target.parent_path() / fs::read_symlink(target);
    return target;
}

std::optional<int> descriptorBehind(const fs::path& path)
{
    return path == "-" ? STDOUT_FILENO : descriptorAt(followLinks(path));
}

/// They hold the access control list too.
std::map<std::string, std::string> extendedAttributesOf(const fs::path& file)
{
    const auto filled = [](std::size_t most, const auto& fill) {
        std::string bytes(most, '\0');
        bytes.resize(static_cast<std::size_t>(std::max<ssize_t>(fill(bytes.data(), most), 0)));
        return bytes;
    };
    const std::string names =
        filled(XATTR_LIST_MAX, [&](char* list, std::size_t size) { return listxattr(file.c_str(), list, size); });
    std::map<std::string, std::string> attributes;
    for (const std::string_view each : split(names, '\0')) {
        if (const std::string name(each); !name.empty()) {
            attributes[name] = filled(XATTR_SIZE_MAX, [&](char* value, std::size_t size) {
                return getxattr(file.c_str(), name.c_str(), value, size);
            });
        }
    }
    return attributes;
}

/// The next write goes to its new end.
bool truncated(const Descriptor& file, std::size_t size)
{
    return ftruncate(file.get(), static_cast<off_t>(size)) == 0 && lseek(file.get(), 0, SEEK_END) >= 0;
}

std::string hiddenName()
{
    thread_local std::mt19937_64 numbers(std::random_device{}());
    // A forked process goes on with the same numbers.
    return ".espalier-" + std::to_string(getpid()) + '-' + std::to_string(numbers()) + ".part";
}

/// EINVAL is the answer of a file system that has nothing to sync.
bool synced(const Descriptor& file)
{
    return fsync(file.get()) == 0 || errno == EINVAL;
}

} // namespace

Replacement::Replacement(const fs::path& destination, Content content)
    : m_name(destination.string()), m_content(content), m_destination(followLinks(destination)),
      m_temporary(m_destination.parent_path() / hiddenName()), m_removal([this] {
          if (m_file)
              unlink(m_temporary.c_str());
      })
{
    std::error_code ignored;
    const fs::file_status old = fs::status(m_destination, ignored);
    if (fs::is_directory(old) || !m_destination.has_filename())
        cannotWrite(m_name, EISDIR);
    if (fs::is_other(old) || descriptorAt(m_destination))
        cannotWrite(m_name, ESPIPE);
    requireLeaveToReplace();
    if (fs::exists(old) && access(m_destination.c_str(), W_OK) != 0)
        cannotWrite(m_name);

    // What replaces a file stays private until it gets that file's permissions.
    const mode_t permissions = fs::exists(old) ? 0600 : 0666;
    const auto lock = Cleanup::postpone();
    m_file = Descriptor(open(m_temporary.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, permissions));
    if (!m_file)
        cannotWrite(m_name);
}

void Replacement::requireLeaveToReplace() const
{
    if (m_content == Content::Result && ReadLog::has(m_destination))
        refuseInput(m_name);
}

void Replacement::append(std::string_view bytes)
{
    if (!writeAll(m_file.get(), bytes))
        cannotWrite(m_name);
    constexpr std::size_t worthSaving = 1U << 20U;
    m_unsavedBytes += bytes.size();
    if (m_unsavedBytes >= worthSaving)
        startSaving();
}

void Replacement::startSaving()
{
    sync_file_range(m_file.get(), 0, 0, SYNC_FILE_RANGE_WRITE);
    m_unsavedBytes = 0;
}

void Replacement::truncate(std::size_t size)
{
    if (!truncated(m_file, size))
        cannotWrite(m_name);
}

bool Replacement::passesForDestination() const
{
    struct stat old {};
    if (stat(m_destination.c_str(), &old) != 0)
        return true;
    if (old.st_nlink > 1 || fchown(m_file.get(), old.st_uid, old.st_gid) != 0)
        return false;
    const std::map<std::string, std::string> wanted = extendedAttributesOf(m_destination);
    for (const auto& [name, value] : wanted)
        fsetxattr(m_file.get(), name.c_str(), value.data(), value.size(), 0);
    return fchmod(m_file.get(), old.st_mode & ALLPERMS) == 0 && extendedAttributesOf(m_temporary) == wanted;
}

void Replacement::overwriteDestination() const
{
    const Descriptor old(open(m_destination.c_str(), O_WRONLY | O_CLOEXEC));
    struct stat status {};
    if (!old || fstat(m_file.get(), &status) != 0)
        cannotWrite(m_name);
    // A full disk must show before the first byte changes.
    if (status.st_size > 0 && fallocate(old.get(), FALLOC_FL_KEEP_SIZE, 0, status.st_size) != 0 && errno != EOPNOTSUPP)
        cannotWrite(m_name);
    if (const auto lock = Cleanup::postpone();
        !copyAll(m_file.get(), old.get()) || ftruncate(old.get(), status.st_size) != 0)
        cannotWrite(m_name);
    if (!synced(old))
        cannotWrite(m_name);
}

void Replacement::save()
{
    requireLeaveToReplace();
    m_canBeRenamed = passesForDestination();
    // The data must be on disk before the name is, or a power cut could leave an empty file under the old name.
    if (!synced(m_file))
        cannotWrite(m_name);
}

void Replacement::install()
{
    if (m_canBeRenamed && std::rename(m_temporary.c_str(), m_destination.c_str()) == 0)
        return;
    if (m_canBeRenamed && errno != EBUSY) // EBUSY: the file is mounted, as into a container.
        cannotWrite(m_name);
    overwriteDestination();
}

void Replacement::saveFolder() const
{
    // A folder may allow writing but not reading, and then cannot be synced.
    const Descriptor folder(open(m_destination.parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    if (folder && !synced(folder))
        cannotWrite(m_name);
}

void Replacement::commit()
{
    save();
    install();
    saveFolder();
}

Output::Output(const fs::path& destination) : m_destination(destination), m_descriptor(descriptorBehind(destination))
{
    // A file that is opened later would get the number of a closed descriptor, and the result with it.
    if (m_descriptor && fcntl(*m_descriptor, F_GETFD) < 0)
        cannotWrite(destination);
    if (std::error_code ignored; !m_descriptor && !fs::is_other(destination, ignored))
        m_replacement.emplace(destination);
}

void Output::write(std::string_view bytes)
{
    constexpr std::size_t bufferSize = 1U << 15U;
    constexpr std::size_t mostInMemory = 8U << 20U;
    if (m_held.size() + bytes.size() <= (m_replacement || m_overflow ? bufferSize : mostInMemory)) {
        m_held += bytes;
        return;
    }
    setAside(m_held);
    m_held.clear();
    setAside(bytes);
}

void Output::rewind(std::size_t size)
{
    if (size < m_setAside) {
        m_setAside = size;
        if (m_replacement)
            m_replacement->truncate(size);
        else if (m_overflow && !truncated(m_overflow, size))
            cannotWrite(m_destination);
    }
    m_held.resize(size - m_setAside);
}

void Output::setAside(std::string_view bytes)
{
    m_setAside += bytes.size();
    if (m_replacement) {
        m_replacement->append(bytes);
        return;
    }
    if (!m_overflow)
        m_overflow = namelessFile();
    appendToNameless(m_overflow, bytes);
}

void Output::commit()
{
    if (m_replacement) {
        m_replacement->append(m_held);
        m_replacement->commit();
    } else {
        copyToStream();
    }
}

void Output::copyToStream() const
{
    if (m_descriptor && ReadLog::has(pathOfDescriptor(*m_descriptor)))
        refuseInput(m_destination);
    // To open a descriptor's file again would lose its position, and whether it appends.
    const Descriptor device(m_descriptor ? -1 : open(m_destination.c_str(), O_WRONLY | O_NOCTTY | O_CLOEXEC));
    const int stream = m_descriptor.value_or(device.get());
    if (stream < 0 || (m_overflow && !copyAll(m_overflow.get(), stream)) || !writeAll(stream, m_held))
        cannotWrite(m_destination);
}

void OutputGroup::add(std::unique_ptr<Output> output, OnFailure onFailure)
{
    // Each holds a descriptor, of which a process may have only about a thousand.
    static const std::size_t largest = std::max(1U, 128 / std::max(1U, std::thread::hardware_concurrency()));
    if (!output->m_replacement) {
        output->commit();
        return;
    }
    output->m_replacement->append(std::exchange(output->m_held, {}));
    output->m_replacement->startSaving();
    m_waiting.emplace_back(std::move(output), std::move(onFailure));
    if (m_waiting.size() >= largest)
        commit();
}

void OutputGroup::commit()
{
    const auto withEach = [this](const std::function<void(Replacement&)>& step) {
        std::erase_if(m_waiting, [&](const auto& entry) {
            try {
                step(*entry.first->m_replacement);
                return false;
            } catch (const Failure& failure) {
                entry.second(failure);
                return true;
            }
        });
    };
    withEach(&Replacement::save);
    withEach(&Replacement::install);
    fs::path saved;
    withEach([&](const Replacement& file) {
        if (file.m_destination.parent_path() != saved)
            file.saveFolder();
        saved = file.m_destination.parent_path();
    });
    m_waiting.clear();
}

void refuseToOverwrite(const fs::path& destination, const std::vector<fs::path>& inputs)
{
    std::error_code ignored;
    if (destination == "-" || !fs::is_regular_file(destination, ignored))
        return;
    if (ReadLog::has(destination))
        refuseInput(destination);
    for (const fs::path& input : inputs) {
        if (fs::equivalent(destination, input == "-" ? "/dev/stdin" : input, ignored))
            refuseInput(destination);
    }
}

void writeFile(const fs::path& destination, std::string_view content)
{
    Output output(destination);
    output.write(content);
    output.commit();
}

void saveFile(const fs::path& destination, std::string_view content)
{
    Replacement replacement(destination, Replacement::Content::Edit);
    replacement.append(content);
    replacement.commit();
}

} // namespace espalier
