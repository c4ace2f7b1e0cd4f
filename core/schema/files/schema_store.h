#pragma once

#include "schema/shape.h"

#include <list>
#include <stop_token>

namespace espalier::schema {

/// Loads schemas, and keeps the last few for as long as their files and catalogs do not change. Safe to share
/// between threads.
class SchemaStore {
public:
    struct Entry {
        std::shared_ptr<const Shapes> shapes;
        Diagnostics warnings;
    };

    explicit SchemaStore(bool readExternalEntities = false) : m_options{readExternalEntities} {}

    [[nodiscard]] bool readsExternalEntities() const { return m_options.readExternalEntities; }

    using Make = std::function<Schema(const xml::ReadOptions&, const Monitor&)>;
    /// Makes the schema of a project that is the source of another.
    using ChainLoader = std::function<Schema(const std::filesystem::path&, SchemaStore&, const Monitor&)>;

    /// One schema or sample, or several samples to infer from. The aliases hold for the samples, and for every document
    /// that is read with the schema.
    Entry load(const std::vector<std::filesystem::path>& paths, const std::stop_token& stop,
               const xml::NamespaceAliases& aliases = {});
    /// The same for a schema that is made of the files in another way. `variant` tells such ways apart.
    Entry load(const std::vector<std::filesystem::path>& paths, const std::string& variant, const std::stop_token& stop,
               const xml::NamespaceAliases& aliases, const Make& make);

    /// Only a layer that can run a project has one.
    void setChainLoader(ChainLoader loader);
    [[nodiscard]] ChainLoader chainLoader();

private:
    struct Kept {
        std::vector<std::filesystem::path> paths;
        std::string variant;
        std::vector<std::filesystem::path> catalogs;
        std::string stamp;
        Entry entry;
    };

    xml::ReadOptions m_options;
    std::mutex m_mutex;
    ChainLoader m_chainLoader;
    std::list<Kept> m_kept; ///< The one used last comes first.
};

} // namespace espalier::schema
