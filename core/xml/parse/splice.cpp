#include "xml/parse/splice.h"

#include "base/changed_file.h"

namespace espalier::xml {
namespace {

std::filesystem::file_time_type lastWritten(const std::filesystem::path& file)
{
    std::error_code isNoFile;
    return std::filesystem::is_regular_file(file, isNoFile) ? std::filesystem::last_write_time(file, isNoFile)
                                                            : std::filesystem::file_time_type();
}

} // namespace

Splice::Splice(const std::filesystem::path& file, Handler& next)
    : m_file(file), m_written(lastWritten(file)), m_next(next)
{
}

void Splice::refuseIfChanged() const
{
    if (lastWritten(m_file) != m_written)
        throw changedWhileRead({m_file.string()});
}

void Splice::endDocument()
{
    if (m_seen < m_given)
        throw changedWhileRead({m_file.string()});
    m_next.endDocument();
}

} // namespace espalier::xml
