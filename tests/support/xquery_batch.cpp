#include "support/xquery_batch.h"

#include "base/input_file.h"

#include <QProcess>

namespace espalier::test {

void XQueryBatch::add(std::string_view query, std::string_view document)
{
    const std::string name = std::to_string(m_count++);
    m_jobs +=
        m_files.write(name + ".xq", query).string() + '\t' + m_files.write(name + ".xml", document).string() + '\n';
}

void XQueryBatch::addOnFile(std::string_view query, const std::filesystem::path& document)
{
    add(query, readBytes(document, limits::valueSize));
}

std::vector<std::string> XQueryBatch::runOn(const QString& processor) const
{
    QProcess java;
    java.start("java", {"-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC",
                        "-Dorg.basex.path=" + QString::fromStdString(m_files.path("home")), "-cp",
                        "/usr/share/java/Saxon-HE.jar:/usr/share/java/basex.jar",
                        QString(ESPALIER_SOURCE_DIR) + "/tests/support/Batch.java", processor,
                        QString::fromStdString(m_files.write("jobs", m_jobs))});
    if (!java.waitForFinished(-1) || java.exitStatus() != QProcess::NormalExit || java.exitCode() != 0)
        throw std::runtime_error("Java failed: " + (java.errorString() + java.readAllStandardError()).toStdString());
    std::vector<std::string> results;
    for (std::size_t i = 0; i < m_count; ++i)
        results.push_back(m_files.read(std::to_string(i) + ".xq.out"));
    return results;
}

} // namespace espalier::test
