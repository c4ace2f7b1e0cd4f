#include "exchange/workspace.h"

#include "storage/shredder.h"

namespace espalier::exchange {

Workspace::Workspace(bool isReusable) : m_isReusable(isReusable)
{
    if (!isReusable)
        m_database.executeScript("PRAGMA journal_mode = OFF");
}

std::shared_ptr<const storage::InlineLayout> Workspace::layoutFor(const schema::DocumentType& type)
{
    if (!m_layout || m_layout->documentType().shapes != type.shapes || m_layout->documentType().root != type.root) {
        m_stored.reset();
        m_layout = std::make_shared<const storage::InlineLayout>(type);
    }
    return m_layout;
}

void Workspace::load(const storage::Projection& projection, const Input& input, const Monitor& monitor)
{
    m_database.watch(monitor.stop);
    std::error_code ignored;
    const Version version{input.document, std::filesystem::last_write_time(input.document, ignored),
                          std::filesystem::file_size(input.document, ignored), input.options.lenient,
                          input.options.readExternalEntities};
    if (m_stored && m_stored->covers(projection) && version == m_version) {
        for (const Diagnostic& each : m_warnings)
            monitor.report(each);
        return;
    }
    storage::Projection wanted = projection;
    if (m_stored)
        wanted.add(*m_stored);
    m_stored.reset();
    shred(wanted, input, monitor);
    m_stored = std::move(wanted);
    m_version = version;
}

void Workspace::shred(const storage::Projection& projection, const Input& input, const Monitor& monitor)
{
    for (const std::string& table : m_database.tableNames()) {
        if (table.find('$') == std::string::npos)
            m_database.execute(sql::DropTable{table});
    }
    m_warnings.clear();
    Monitor recording = monitor;
    recording.onDiagnostic = [&](const Diagnostic& each) {
        m_warnings.push_back(each);
        monitor.report(each);
    };
    m_lines.file = input.document == "-" ? "<stdin>" : input.document.string();
    storage::Shredder shredder(projection, m_database, m_isReusable ? &m_lines.lines : nullptr);
    schema::readValidated(input.document, m_layout->documentType(), shredder, input.options, recording);
}

} // namespace espalier::exchange
