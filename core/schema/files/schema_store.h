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

    /// One schema or sample, or several samples to infer from. The aliases hold for the samples, and for every document
    /// that is read with the schema.
    Entry load(const std::vector<std::filesystem::path>& paths, const std::stop_token& stop,
               const xml::NamespaceAliases& aliases = {});

private:
    struct Kept {
        std::vector<std::filesystem::path> paths;
        std::vector<std::filesystem::path> catalogs;
        std::string stamp;
        Entry entry;
    };

    xml::ReadOptions m_options;
    std::mutex m_mutex;
    std::list<Kept> m_kept; ///< The one used last comes first.
};

} // namespace espalier::schema
