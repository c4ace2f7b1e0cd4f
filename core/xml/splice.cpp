#include "xml/splice.h"

namespace espalier::xml {
namespace {

std::filesystem::file_time_type lastWritten(const std::filesystem::path& file)
{
    std::error_code isNoFile;
    return std::filesystem::is_regular_file(file, isNoFile) ? std::filesystem::last_write_time(file, isNoFile)
                                                            : std::filesystem::file_time_type();
}

[[noreturn]] void refuseAsChanged(const std::filesystem::path& file)
{
    throw Failure(
        error("changed", {file.string()}, text("the document changed while it was being read"), text("run again")));
}

} // namespace

Splice::Splice(const std::filesystem::path& file, Handler& next)
    : m_file(file), m_written(lastWritten(file)), m_next(next)
{
}

void Splice::refuseIfChanged() const
{
    if (lastWritten(m_file) != m_written)
        refuseAsChanged(m_file);
}

void Splice::endDocument()
{
    if (m_seen < m_given)
        refuseAsChanged(m_file);
    m_next.endDocument();
}

} // namespace espalier::xml
