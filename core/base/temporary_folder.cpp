#include "base/temporary_folder.h"

#include "base/diagnostic.h"

#include <cerrno>
#include <cstdlib>
#include <fstream>

namespace espalier {
namespace {

[[noreturn]] void refuseTemporary(const std::string& path)
{
    throw Failure(error("unwritable-file", {path},
                        text("cannot write a temporary file: %1", std::generic_category().message(errno)),
                        text("free some disk space, or set TMPDIR to a folder that has some")));
}

} // namespace

TemporaryFolder::TemporaryFolder()
{
    std::error_code problem;
    std::string name = (std::filesystem::temp_directory_path(problem) / "espalier-XXXXXX").string();
    if (problem || mkdtemp(name.data()) == nullptr)
        refuseTemporary(name);
    m_path = name;
}

TemporaryFolder::~TemporaryFolder()
{
    std::error_code ignored;
    std::filesystem::remove_all(m_path, ignored);
}

std::filesystem::path TemporaryFolder::write(const std::filesystem::path& name, std::string_view content) const
{
    std::filesystem::path file = m_path / name;
    std::error_code ignored;
    std::filesystem::create_directories(file.parent_path(), ignored);
    std::ofstream stream(file, std::ios::binary);
    if (!(stream << content << std::flush))
        refuseTemporary(file.string());
    return file;
}

} // namespace espalier
