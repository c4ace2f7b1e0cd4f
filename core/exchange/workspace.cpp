#include "exchange/workspace.h"

#include "base/changed_file.h"
#include "relational/insert_queue.h"
#include "storage/sampler.h"

#include <algorithm>
#include <utility>

namespace espalier::exchange {
namespace {

/// Fills in the paths of elements, which are numbered from 1.
struct PathFinder : schema::ValidHandler {
    explicit PathFinder(std::map<std::int64_t, std::string>& wanted) : paths(wanted) { setWantsText(false); }

    void startElement(const schema::ValidElement& element) override
    {
        path.append("/").append(element.name.local);
        if (const auto found = paths.find(++count); found != paths.end())
            found->second = path;
    }
    void endElement(bool /*valueFits*/) override { path.erase(path.rfind('/')); }

    std::map<std::int64_t, std::string>& paths;
    std::string path;
    std::int64_t count = 0;
};

/// Whether all its tables are quickly made, and none has more columns than SQLite allows.
bool isModest(const storage::InlineLayout& layout)
{
    constexpr std::size_t mostTables = 400;
    constexpr std::size_t mostColumns = 1000;
    constexpr std::size_t columnsOfElement = 5;
    return layout.tables().size() <= mostTables &&
           std::ranges::all_of(layout.tables(), [&](const storage::Table& table) {
               std::size_t columns = 0;
               for (const storage::MemberId member : table.members)
                   columns += columnsOfElement + layout[member].attributeColumns.size();
               return columns <= mostColumns;
           });
}

} // namespace

Workspace::Workspace(Use use, sql::Engine* server) : m_use(use), m_server(server)
{
    if (use != Use::Editing)
        m_database.executeScript("PRAGMA journal_mode = OFF; BEGIN");
}

std::shared_ptr<const storage::InlineLayout> Workspace::layoutFor(const schema::DocumentType& type)
{
    if (!m_layout || m_layout->documentType().shapes != type.shapes || m_layout->documentType().root != type.root) {
        m_stored.reset();
        m_layout = std::make_shared<const storage::InlineLayout>(type);
    }
    return m_layout;
}

Workspace::Version Workspace::versionOf(const Input& input)
{
    std::error_code ignored;
    return {input.document,
            std::filesystem::last_write_time(input.document, ignored),
            std::filesystem::file_size(input.document, ignored),
            input.options.lenient,
            input.options.readExternalEntities,
            input.sampleSize,
            input.options.given,
            input.stampOfOthers};
}

void Workspace::load(const storage::Projection& projection, const Input& input, const Monitor& monitor)
{
    m_database.watch(monitor.stop);
    const Version version = versionOf(input);
    const std::uintmax_t size = std::get<2>(version);
    if (m_stored && m_stored->covers(projection) && version == m_version) {
        for (const Diagnostic& each : m_warnings)
            monitor.report(each);
        return;
    }
    storage::Projection wanted = projection;
    if (m_stored)
        wanted.add(*m_stored);
    // Storing everything spares later edits the reading. A large file's first result should not wait for that.
    constexpr std::uintmax_t smallFile = 16U << 20U;
    if (m_use == Use::Editing && isModest(*m_layout) && (size <= smallFile || (m_stored && version == m_version)))
        wanted.wantEverything(storage::Projection::MixedText::LeftOut);
    m_stored.reset();
    shred(wanted, input, monitor);
    m_stored = std::move(wanted);
    m_input = input;
    m_version = version;
}

void Workspace::extend(const storage::Projection& projection, const Monitor& monitor)
{
    if (m_stored->covers(projection))
        return;
    for (const sql::CreateTable& table : m_server ? m_stored->tables() : std::vector<sql::CreateTable>())
        m_server->execute(sql::DropTable{table.table});
    load(projection, Input(m_input), {monitor.onProgress, {}, monitor.stop});
}

Span Workspace::locate(std::int64_t element, const Monitor& monitor)
{
    if (m_lines.lines.empty()) {
        Workspace again(Use::Explaining);
        again.load(storage::Projection(again.layoutFor(m_stored->layout().documentType())), m_input,
                   {.stop = monitor.stop});
        m_lines = std::move(again.m_lines);
    }
    if (std::cmp_greater_equal(element, m_lines.lines.size()))
        throw changedWhileRead({m_lines.file});
    return m_lines.of(element);
}

void Workspace::findPaths(std::map<std::int64_t, std::string>& paths, const Monitor& monitor) const
{
    PathFinder finder(paths);
    schema::readValidated(m_input.document, m_stored->layout().documentType(), finder, m_input.options,
                          {.stop = monitor.stop});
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
    sql::Engine& engine = m_server ? *m_server : m_database;
    sql::InsertQueue queue(engine);
    storage::Shredder shredder(projection, engine, queue, m_use == Use::Once ? nullptr : &m_lines.lines);
    shredder.applyElementDefaults();
    const schema::DocumentType& type = projection.layout().documentType();
    m_holdsSample = false;
    queue.run([&] {
        if (input.sampleSize > 0)
            m_holdsSample =
                storage::shredSample(input.document, type, shredder, input.sampleSize, input.options, recording);
        else
            schema::readValidated(input.document, type, shredder, input.options, recording);
    });
}

} // namespace espalier::exchange
