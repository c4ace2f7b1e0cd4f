#pragma once

#include "base/text_tools.h"
#include "exchange/workspace.h"
#include "schema/files/schema_store.h"

/// A project as the source of another.
namespace espalier::detail {

/// Says that this thread is checking the project, so that a chain which leads back to it is found.
class ChainLink {
public:
    explicit ChainLink(const std::filesystem::path& project);
    ChainLink(const ChainLink&) = delete;
    ChainLink& operator=(const ChainLink&) = delete;
    ~ChainLink();
};

/// The project's target schema. To read a document with it runs the project on that, and gives the solution.
schema::Schema schemaOfChain(const std::filesystem::path& project, schema::SchemaStore& store, const Monitor& monitor);
bool isChain(const schema::Schema& source);

/// Nothing unless the source is a solution that has nulls. Then these are its constants that read like their labels.
std::optional<StringSet> constantsAmongNulls(const schema::Schema& source, const exchange::Workspace::Input& input,
                                             const Monitor& monitor);

} // namespace espalier::detail
