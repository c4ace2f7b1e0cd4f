#include "base/temporary_folder.h"

#include "base/diagnostic.h"

#include <cerrno>
#include <cstdlib>
#include <fcntl.h>

namespace espalier {
namespace {

std::string temporaryRoot()
{
    const char* variable = std::getenv("TMPDIR"); // NOLINT(concurrency-mt-unsafe): nothing sets it
    return variable && *variable != '\0' ? variable : "/tmp";
}

[[noreturn]] void refuseTemporary(int reason = errno)
{
    throw Failure(error("unwritable-file", {temporaryRoot()},
                        text("cannot write a temporary file: %1", std::generic_category().message(reason)),
                        text("free some disk space, or set TMPDIR to a folder that has some")));
}

} // namespace

TemporaryFolder::TemporaryFolder()
    : m_removal([this] {
          std::error_code ignored;
          std::filesystem::remove_all(m_path, ignored);
      })
{
    std::string name = temporaryRoot() + "/espalier-XXXXXX";
    const auto lock = Cleanup::postpone();
    if (mkdtemp(name.data()) == nullptr)
        refuseTemporary();
    m_path = name;
}

std::filesystem::path TemporaryFolder::write(const std::filesystem::path& name, std::string_view content) const
{
    std::filesystem::path path = m_path / name;
    auto lock = Cleanup::postpone();
    std::error_code ignored;
    std::filesystem::create_directories(path.parent_path(), ignored);
    const Descriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666));
    lock.unlock();
    if (!file || !writeAll(file.get(), content))
        refuseTemporary();
    return path;
}

Descriptor namelessFile()
{
    std::string name = temporaryRoot() + "/espalier-XXXXXX";
    const auto lock = Cleanup::postpone();
    Descriptor file(mkostemp(name.data(), O_CLOEXEC));
    if (!file || unlink(name.c_str()) != 0)
        refuseTemporary();
    return file;
}

void appendToNameless(const Descriptor& file, std::string_view bytes)
{
    if (!writeAll(file.get(), bytes))
        refuseTemporary();
}

} // namespace espalier
