#include "schema/xsd/documents.h"

#include "base/text_tools.h"
#include "xml/locations.h"

#include <algorithm>

namespace espalier::schema::xsd {
namespace {

namespace fs = std::filesystem;

bool isLink(const Node& node)
{
    return node.kind == "include" || node.kind == "import" || node.kind == "redefine" || node.kind == wsdlLink;
}

/// An include or an import of the document at `index`.
Node linkTo(const Documents& documents, std::size_t index, const Document& from)
{
    const std::string& uri = documents[index].targetNamespace;
    Node link{uri == from.targetNamespace ? "include" : "import", {{"schemaLocation", std::to_string(index)}}};
    if (link.kind == "import" && !uri.empty())
        link.set("namespace", uri);
    return link;
}

class Gatherer {
public:
    Gatherer(const Monitor& monitor, const xml::ReadOptions& options) : m_monitor(monitor), m_options(options) {}

    Documents gather(const std::vector<fs::path>& paths)
    {
        std::vector<std::size_t> named;
        named.reserve(paths.size());
        for (const fs::path& path : paths)
            named.push_back(indexOf(path, {}));
        // The list grows as links are followed.
        for (std::size_t next = 0; next < m_documents.size(); ++next) { // NOLINT(modernize-loop-convert)
            Document& document = m_documents[next];
            for (Node& child : document.root.children) {
                if (isLink(child))
                    follow(child, document);
            }
            std::erase_if(document.root.children,
                          [](const Node& child) { return isLink(child) && !child.find("schemaLocation"); });
        }
        for (const std::size_t other : named)
            addLink(m_documents, 0, other);
        for (const auto& [wsdl, embedded] : m_embedded) {
            // The schemas of a WSDL find each other by namespace alone.
            const auto first = static_cast<std::size_t>(
                std::ranges::find(m_documents, m_documents[embedded].targetNamespace, &Document::targetNamespace) -
                m_documents.begin());
            addLink(m_documents, wsdl, first);
            addLink(m_documents, first, embedded);
        }
        for (const auto& [uri, isImport, gap] : m_missing) {
            // Another import may have brought the namespace.
            if (!isImport || std::ranges::count(m_documents, uri, &Document::targetNamespace) == 0)
                m_documents.front().gaps.emplace(uri, gap);
        }
        return std::move(m_documents);
    }

private:
    struct Missing {
        std::string uri;
        bool isImport = false;
        GapPtr gap;
    };

    std::size_t indexOf(const fs::path& path, const std::string& adoptedNamespace)
    {
        std::error_code ignored;
        const fs::path file = fs::weakly_canonical(path, ignored);
        if (const auto known = m_indices.find({file, adoptedNamespace}); known != m_indices.end())
            return known->second;
        // The warnings of a file that was read before, under another name for its namespace, are not repeated.
        const auto earlier = m_indices.lower_bound({file, {}});
        const bool isRepeat = earlier != m_indices.end() && earlier->first.first == file;
        std::vector<Document> read =
            readDocuments(path, adoptedNamespace, isRepeat ? Monitor{.stop = m_monitor.stop} : m_monitor, m_options);
        const auto [entry, isNew] =
            m_indices.emplace(std::pair(file, read.front().targetNamespace), m_documents.size());
        for (std::size_t i = 0; isNew && i < read.size(); ++i) {
            if (i > 0)
                m_embedded.emplace_back(entry->second, m_documents.size());
            m_documents.push_back(std::move(read[i]));
        }
        return entry->second;
    }

    void follow(Node& link, const Document& from)
    {
        const bool imports = link.kind == "import" || link.kind == wsdlLink;
        const std::string location(link.get("schemaLocation"));
        const std::string wanted(imports ? link.get("namespace") : from.targetNamespace);
        link.remove("schemaLocation");
        // A fragment names another schema of the same WSDL.
        if ((imports && wanted == xml::xsdNamespace) || location.starts_with('#'))
            return;
        const auto file = m_options.locate({location, imports ? wanted : std::string()}, from.path);
        if (!file) {
            if (!location.empty() && wanted != xml::xmlNamespace) {
                m_missing.push_back({wanted, imports, std::make_shared<const Gap>(Gap{location, from.where(link)})});
                m_monitor.report(warning("missing-schema", from.where(link),
                                         text("%1 is not a local file, so anything is allowed in place of what it "
                                              "declares",
                                              location),
                                         text("put a copy beside this file or map it in an XML catalog; nothing is "
                                              "fetched from a network")));
            }
            return;
        }
        if (link.kind == wsdlLink) {
            const Node made = linkTo(m_documents, indexOf(*file, {}), from);
            link.kind = made.kind;
            link.attributes = made.attributes;
            return;
        }
        const std::size_t index = indexOf(*file, wanted);
        if (m_documents[index].targetNamespace != wanted) {
            throw Failure(error("bad-schema", from.where(link),
                                text("%1 has the target namespace %2, but %3 is wanted here", location,
                                     inQuotes(m_documents[index].targetNamespace), inQuotes(wanted)),
                                text("use xs:include for the same namespace, and xs:import with the namespace "
                                     "attribute for another")));
        }
        if (imports && wanted == from.targetNamespace) {
            link.kind = "include";
            link.remove("namespace");
        }
        link.set("schemaLocation", std::to_string(index));
    }

    const Monitor& m_monitor;
    const xml::ReadOptions& m_options;
    Documents m_documents;
    std::vector<Missing> m_missing;
    std::vector<std::pair<std::size_t, std::size_t>> m_embedded; ///< Each schema of a WSDL file, after that file.
    std::map<std::pair<fs::path, std::string>, std::size_t> m_indices;
};

} // namespace

Documents gatherDocuments(const std::vector<fs::path>& paths, const Monitor& monitor, const xml::ReadOptions& options)
{
    return Gatherer(monitor, options).gather(paths);
}

void addImport(Document& importer, const Documents& documents, std::size_t index)
{
    const std::string& uri = documents[index].targetNamespace;
    std::vector<Node>& children = importer.root.children;
    const auto importsIt = [&](const Node& child) { return child.kind == "import" && child.get("namespace") == uri; };
    if (uri == importer.targetNamespace || std::ranges::any_of(children, importsIt))
        return;
    children.insert(children.begin(), linkTo(documents, index, importer));
}

void addLink(Documents& documents, std::size_t from, std::size_t to)
{
    std::vector<Node>& children = documents[from].root.children;
    const auto leadsThere = [&](const Node& child) { return child.get("schemaLocation") == std::to_string(to); };
    if (from != to && std::ranges::none_of(children, leadsThere))
        children.insert(children.begin(), linkTo(documents, to, documents[from]));
}

} // namespace espalier::schema::xsd
