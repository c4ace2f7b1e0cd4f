#include "synthesis/query_batch.h"

#include <QProcess>

namespace espalier::test {

void QueryBatch::add(const Project& project, Solver solver)
{
    const std::string query = compileToXQuery(project, solver);
    const std::string name = std::to_string(m_count++);
    std::filesystem::copy_file(project.document().value(), m_files.path(name + ".xml"));
    m_jobs += m_files.write(name + ".xq", query).string() + '\t' + m_files.path(name + ".xml").string() + '\n';
}

std::vector<std::string> QueryBatch::runOn(const QString& processor) const
{
    QProcess java;
    java.start("java", {"-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC",
                        "-Dorg.basex.path=" + QString::fromStdString(m_files.path("home")), "-cp",
                        "/usr/share/java/Saxon-HE.jar:/usr/share/java/basex.jar",
                        QString(ESPALIER_SOURCE_DIR) + "/tests/compile/Batch.java", processor,
                        QString::fromStdString(m_files.write("jobs", m_jobs))});
    if (!java.waitForFinished(-1) || java.exitStatus() != QProcess::NormalExit || java.exitCode() != 0)
        throw std::runtime_error("Java failed: " + java.readAllStandardError().toStdString());
    std::vector<std::string> results;
    for (std::size_t i = 0; i < m_count; ++i)
        results.push_back(m_files.read(std::to_string(i) + ".xq.out"));
    return results;
}

} // namespace espalier::test
