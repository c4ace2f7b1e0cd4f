#include "storage/schema_files.h"

#include "base/input_file.h"
#include "base/temporary_folder.h"
#include "base/text_tools.h"
#include "schema/files/loading.h"
#include "schema/files/schema_writer.h"
#include "schema/files/xsd_reader.h"

namespace espalier::storage {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view inferredSchemaName = "inferred.xsd";

/// The stored files in a temporary folder, as the readers of schemas want files.
class UnpackedSchema {
public:
    explicit UnpackedSchema(StoredFile& file)
    {
        for (sql::Cursor row = file.scan("espalier_schema", {"position", "name", "content"}); row.step();) {
            const fs::path name = fs::path(row.text(1)).lexically_normal();
            if (!name.is_relative() || !name.has_filename() || name.filename() == "..")
                file.refuseAsSenseless(row.text(1));
            m_names.emplace_back(row.text(1));
            m_files.push_back(m_folder.write(std::to_string(m_files.size()) / name.filename(), row.text(2)));
        }
        if (m_files.empty())
            file.refuseAsDamaged(text("espalier_schema holds no schema"));
        m_hasLinks = file.has("espalier_links");
        if (!m_hasLinks)
            return;
        for (sql::Cursor row = file.scan("espalier_links", {"referrer", "location", "identifier", "name"}); row.step();)
            m_links[{std::string(row.text(0)), std::string(row.text(1)), std::string(row.text(2))}] = row.text(3);
    }

    [[nodiscard]] bool isInferred() const { return m_names.front() == inferredSchemaName; }

    schema::Schema load(const Monitor& monitor)
    {
        // An entity can reach only the stored files.
        const xml::ReadOptions options{.readExternalEntities = true,
                                       .locate = [this](const auto&... reference) { return locate(reference...); }};
        schema::Schema schema = schema::loadSchema(m_files.front(), monitor, options);
        // A document may have named several, of which the first does not lead to the others.
        std::vector roots{m_files.front()};
        std::ranges::copy_if(m_files, std::back_inserter(roots),
                             [&](const fs::path& file) { return std::ranges::count(schema.files, file) == 0; });
        if (roots.size() > 1 && schema.usesNamespaces && !schema.declaredRoot)
            return schema::readXsd(roots, monitor, options);
        return schema;
    }

private:
    [[nodiscard]] std::optional<fs::path> locate(const xml::Reference& reference, const fs::path& referrer) const
    {
        const std::string& from =
            m_names.at(static_cast<std::size_t>(std::ranges::find(m_files, referrer) - m_files.begin()));
        const auto link = m_links.find({from, std::string(reference.systemId), std::string(reference.publicId)});
        // Without links, a reference goes by its path, or failing that by the name of its file.
        const fs::path path = (fs::path(from).parent_path() / xml::plainPath(reference.systemId)).lexically_normal();
        auto found = std::ranges::find(m_names, link == m_links.end() ? path.string() : link->second);
        if (found == m_names.end() && !m_hasLinks)
            found = std::find_if(m_names.begin() + 1, m_names.end(), [&](const fs::path& name) {
                return name.filename() == path.filename() && name != from;
            });
        return found == m_names.end() ? std::nullopt
                                      : std::optional(m_files[static_cast<std::size_t>(found - m_names.begin())]);
    }

    TemporaryFolder m_folder;
    std::vector<std::string> m_names;
    std::vector<fs::path> m_files;
    std::map<std::array<std::string, 3>, std::string> m_links;
    bool m_hasLinks = false;
};

// Each of these two returns the statement that adds a row.

sql::Cursor createFilesTable(sql::Database& database)
{
    database.executeScript("CREATE TABLE espalier_schema (position INTEGER PRIMARY KEY, name TEXT, content BLOB)");
    return database.prepare("INSERT INTO espalier_schema VALUES (NULL, ?, CAST(? AS BLOB))");
}

sql::Cursor createLinksTable(sql::Database& database)
{
    database.executeScript("CREATE TABLE espalier_links (referrer TEXT, location TEXT, identifier TEXT, name TEXT)");
    return database.prepare("INSERT INTO espalier_links VALUES (?, ?, ?, ?)");
}

} // namespace

void copyStoredSchema(StoredFile& original, sql::Database& database)
{
    sql::Cursor files = createFilesTable(database);
    for (sql::Cursor row = original.scan("espalier_schema", {"position", "name", "content"}); row.step();)
        files.with(row.text(1), row.text(2)).step();
    if (!original.has("espalier_links"))
        return;
    sql::Cursor links = createLinksTable(database);
    for (sql::Cursor row = original.scan("espalier_links", {"referrer", "location", "identifier", "name"}); row.step();)
        links.with(row.text(0), row.text(1), row.text(2), row.text(3)).step();
}

void storeSchema(const schema::Schema& schema, bool isFromSample, sql::Database& database)
{
    sql::Cursor files = createFilesTable(database);
    sql::Cursor links = createLinksTable(database);
    if (isFromSample) {
        const schema::Dialect dialect = schema.usesNamespaces ? schema::Dialect::Xsd : schema::Dialect::Dtd;
        files.with(schema.usesNamespaces ? inferredSchemaName : "doctype.dtd", writeSchema(schema, dialect)).step();
        return;
    }
    const auto nameOf = [&](const fs::path& file) {
        const auto full = [](const fs::path& path) { return fs::absolute(path).lexically_normal(); };
        const std::string name = full(file).lexically_relative(full(schema.files.front()).parent_path());
        return name == inferredSchemaName ? "./" + name : name;
    };
    for (const fs::path& file : schema.files)
        files.with(nameOf(file), readBytes(file, limits::schemaSize)).step();
    for (const xml::Link& link : schema.links)
        links.with(nameOf(link.referrer), link.systemId, link.publicId, nameOf(link.file)).step();
}

schema::SchemaPtr storedSchema(StoredFile& file, const Monitor& monitor)
{
    UnpackedSchema unpacked(file);
    if (unpacked.isInferred())
        return nullptr;
    const auto warn = [&](Text what) {
        monitor.report(warning("unchecked-change", {file.name()}, std::move(what),
                               text("validate the result against the schema")));
    };
    try {
        const auto schema = std::make_shared<const schema::Schema>(unpacked.load({.stop = monitor.stop}));
        for (const auto& [uri, gap] : schema->gaps) {
            if (gap)
                warn(text("the stored schema lacks %1, so a part of the document is not checked", gap->missing));
        }
        return schema;
    } catch (const Failure& failure) {
        warn(text("the stored schema cannot be read, so changes are checked only as far as SQL can: %1",
                  failure.diagnostics().front().what.str()));
        return nullptr;
    }
}

} // namespace espalier::storage
