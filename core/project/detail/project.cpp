#include "project/project.h"

#include "base/input_file.h"
#include "base/text_tools.h"
#include "project/detail/chain.h"
#include "project/detail/project_state.h"
#include "project/detail/stored_sql.h"
#include "project/detail/wrapping.h"

namespace espalier {

class SchemaCache::Entries : public schema::SchemaStore {
    using SchemaStore::SchemaStore;
};

SchemaCache::SchemaCache(bool readExternalEntities) : m_entries(std::make_shared<Entries>(readExternalEntities)) {}

Project Project::open(const std::filesystem::path& file, const Monitor& monitor, const SchemaCache& cache)
{
    return fromText(readText(file, limits::projectSize), file, cache, monitor);
}

Project Project::fromText(std::string text, const std::filesystem::path& file, const SchemaCache& cache,
                          const Monitor& monitor)
{
    return wrap(checkProject(std::move(text), file, *cache.m_entries, monitor));
}

const Diagnostics& Project::diagnostics() const
{
    return m_state->checked.diagnostics();
}

void Project::throwIfUnsound() const
{
    m_state->checked.throwIfUnsound();
}

const std::filesystem::path& Project::file() const
{
    return m_state->checked.file();
}

std::optional<std::filesystem::path> Project::document() const
{
    return m_state->checked.document();
}

std::vector<std::filesystem::path> Project::schemaFiles() const
{
    return m_state->checked.schemaFiles();
}

std::vector<std::filesystem::path> Project::inputs() const
{
    return m_state->checked.inputs();
}

std::vector<Project::Parameter> Project::parameters() const
{
    std::vector<Parameter> all;
    for (const ir::Parameter& each : m_state->checked.mapping().parameters)
        all.push_back({each.name, each.preset});
    for (const auto& [name, preset] : m_state->checked.needs().parameters) {
        if (std::ranges::count(all, name, &Parameter::name) == 0)
            all.push_back({name, preset});
    }
    return all;
}

std::string Project::resultExtension() const
{
    const auto& target = m_state->checked.mapping().target;
    if (!target || formats::kindOf(target->schema()) == formats::Kind::Xml)
        return ".xml";
    const std::filesystem::path& sample = target->schema().files.front();
    const std::string extension =
        asciiLowered((sample.extension() == ".gz" ? sample.stem() : sample).extension().string());
    return extension == ".xlsm" ? ".xlsx" : extension;
}

std::vector<std::string> Project::ruleNames() const
{
    return m_state->checked.ruleNames();
}

std::vector<std::string> Project::queryNames() const
{
    return m_state->checked.queryNames();
}

bool Project::buildsTree(std::string_view query) const
{
    return m_state->checked.buildsTree(query);
}

CheckedProject checkProject(std::string text, const std::filesystem::path& file, schema::SchemaStore& schemas,
                            const Monitor& monitor)
{
    schemas.setChainLoader(detail::schemaOfChain);
    const detail::ChainLink link(file);
    return {std::move(text), file, schemas, monitor, detail::checkSql};
}

Project wrap(CheckedProject checked)
{
    return detail::ProjectState::wrapping(std::move(checked));
}

} // namespace espalier
