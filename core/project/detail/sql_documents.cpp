#include "project/detail/sql_documents.h"

#include "base/output.h"
#include "formats/files/loading.h"
#include "project/documents.h"
#include "schema/files/dtd_reader.h"
#include "schema/files/inference.h"
#include "schema/files/loading.h"
#include "storage/schema_files.h"

#include <algorithm>

namespace espalier::detail {
namespace {

namespace fs = std::filesystem;

schema::ElementId rootOfDocument(const schema::Schema& schema, const fs::path& document, const Monitor& monitor,
                                 const xml::ReadOptions& access)
{
    if (formats::kindOf(document).value_or(formats::kindOf(schema)) != formats::Kind::Xml &&
        !schema.globalElements.empty())
        return schema.rootCandidates().front();
    const xml::Name root = schema::readProlog(document, {.stop = monitor.stop}, access).root;
    for (const auto& [name, element] : schema.globalElements) {
        if (schema.usesNamespaces ? name == root : xml::localPartOf(name.local) == xml::localPartOf(root.local))
            return element;
    }
    throw Failure(error("invalid-document", {document.string()},
                        text("%1 does not declare the root %2", schema.title(), root.local),
                        text("check that the schema is this document's")));
}

} // namespace

SqlDocuments::SqlDocuments(const fs::path& document) : m_documents{{document, document.string()}} {}

SqlDocuments::SqlDocuments(std::function<void(Sink&)> write)
    : m_documents{{.isOriginal = false}}, m_write(std::move(write))
{
}

SqlDocuments::SqlDocuments(const std::vector<fs::path>& files, const Monitor& monitor)
{
    if (files.empty())
        throw Failure(error("no-document", {}, text("there is no document to ask"), text("name one")));
    std::set<fs::path> seen;
    for (const fs::path& file : files) {
        if (std::error_code ignored; !seen.insert(fs::absolute(file, ignored).lexically_normal()).second)
            throw Failure(error("repeated-document", {file.string()}, text("this document is named twice"),
                                text("name it once, so that its rows count once")));
        if (storage::isStoredFile(file)) {
            addStored(file, monitor);
            continue;
        }
        m_spools.emplace_back(file, monitor);
        m_documents.push_back({file, file.string()});
    }
}

void SqlDocuments::addStored(const fs::path& file, const Monitor& monitor)
{
    const fs::path folder = (m_folder ? *m_folder : m_folder.emplace()).path() / std::to_string(m_documents.size());
    fs::create_directory(folder);
    m_documents.push_back({folder / (file.filename().string() + ".xml"), file.string(), false});
    Output output(m_documents.back().file);
    publish(file, output, monitor);
    output.commit();
}

const std::vector<query::Document>& SqlDocuments::readable()
{
    if (m_write) {
        m_documents.front().file = m_folder.emplace().path() / "solution.xml";
        Output output(m_documents.front().file);
        m_write(output);
        output.commit();
        m_write = nullptr;
    }
    return m_documents;
}

schema::SchemaPtr SqlDocuments::ownSchema(const xml::ReadOptions& access, const Monitor& monitor) const
{
    const query::Document& first = m_documents.front();
    schema::SchemaPtr own;
    if (first.isOriginal) {
        own = std::make_shared<const schema::Schema>(formats::schemaOfDocument(first.file, access, monitor));
    } else {
        storage::StoredFile stored(first.name, monitor);
        own = storage::storedSchema(stored, monitor);
    }
    if (own && (!own->isInferred || m_documents.size() == 1))
        return own;
    std::vector<fs::path> samples;
    std::ranges::transform(m_documents, std::back_inserter(samples), &query::Document::file);
    return std::make_shared<const schema::Schema>(
        samples.size() == 1 ? schema::inferSchema(samples, schema::Dialect::Xsd, monitor, access)
                            : formats::loadSchema(samples, {}, access, monitor));
}

schema::DocumentType SqlDocuments::type(const std::optional<fs::path>& schema, const xml::ReadOptions& access,
                                        const Monitor& monitor) const
{
    const schema::SchemaPtr loaded =
        schema ? std::make_shared<const schema::Schema>(formats::loadSchema({*schema}, {}, access, monitor))
               : ownSchema(access, monitor);
    return {std::make_shared<const schema::Shapes>(loaded),
            rootOfDocument(*loaded, m_documents.front().file, monitor, access)};
}

} // namespace espalier::detail
