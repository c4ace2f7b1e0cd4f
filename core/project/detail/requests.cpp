#include "project/detail/requests.h"

#include "base/changed_file.h"
#include "base/text_tools.h"
#include "functions/moments.h"
#include "project/detail/chain.h"

#include <algorithm>

namespace espalier::detail {
namespace {

std::size_t indexAmong(const std::vector<std::string>& names, std::string_view name, const Project& project,
                       Text absence)
{
    const auto found = std::ranges::find(names, name);
    if (found != names.end())
        return static_cast<std::size_t>(found - names.begin());
    const std::optional<std::string> meant = closestName(name, names);
    throw Failure(error("unknown-name", {project.file().string()}, std::move(absence),
                        meant           ? text("did you mean %1?", *meant)
                        : names.empty() ? text("add one to the project")
                                        : text("choose from: %1", listed(names))));
}

} // namespace

exchange::Workspace::Input inputOf(const Project& project, const RunOptions& options)
{
    const std::optional<std::filesystem::path> document = options.input ? options.input : project.document();
    if (!document)
        throw Failure(error("no-document", {project.file().string()}, text("the project names no source document"),
                            text("add a line such as: document \"sample.xml\", or give one with --input")));
    exchange::Workspace::Input input{
        *document, {options.reading.lenient, options.reading.readExternalEntities}, options.sampleSize};
    const schema::DocumentReader::Needs needs = checked(project).needs();
    std::vector<std::string> names;
    for (const auto& [name, preset] : needs.furtherDocuments) {
        names.push_back(name);
        input.stampOfOthers += stampOf(options.sources.contains(name) ? options.sources.at(name) : preset.value_or(""));
    }
    for (const auto& [name, file] : options.sources)
        indexAmong(names, name, project, text("the project has no source $%1", name));
    input.options.given.documents = options.sources;
    // Only the earlier projects of a chain take these, and a change of them has the source read again.
    if (isChain(schemaOf(project, true).schema()))
        input.options.given = {options.sources, options.parameters, options.allowed};
    return input;
}

exchange::Parameters parametersOf(const Project& project, const RunOptions& options)
{
    exchange::Parameters values{{"", functions::clockTime()}};
    std::vector<std::string> names;
    Diagnostics problems;
    const schema::DocumentReader::Needs needs = checked(project).needs();
    std::vector<ir::Parameter> parameters = checked(project).mapping().parameters;
    for (const auto& [name, preset] : needs.parameters) {
        if (std::ranges::count(parameters, name, &ir::Parameter::name) == 0)
            parameters.push_back({.name = name, .preset = preset, .where = {project.file().string()}});
    }
    for (const ir::Parameter& parameter : parameters) {
        names.push_back(parameter.name);
        const auto given = options.parameters.find(parameter.name);
        if (given == options.parameters.end() && !parameter.preset)
            problems.push_back(
                error("no-parameter", parameter.where, text("the parameter %1 has no value", parameter.name),
                      text("give it one with --param %1=VALUE, or a default with: param $%1 = \"…\"", parameter.name)));
        else
            values[parameter.name] = given == options.parameters.end() ? *parameter.preset : given->second;
    }
    for (const auto& [name, value] : options.parameters) {
        if (std::ranges::count(names, name) == 0)
            problems.push_back(
                error("no-parameter", {project.file().string()}, text("the project has no parameter %1", name),
                      names.empty() ? text("add the line: param $%1", name) : text("choose from: %1", listed(names))));
        else if (firstInvalidUtf8(value) || !xml::isXmlText(value))
            problems.push_back(error("no-parameter", {project.file().string()},
                                     text("the value of %1 holds a character that XML does not allow", name),
                                     text("remove it")));
    }
    if (!problems.empty())
        throw Failure(std::move(problems));
    return values;
}

void throwUnlessMapping(const Project& project)
{
    project.throwIfUnsound();
    schemaOf(project, false);
}

ir::Program mappingForSample(const Project& project)
{
    throwUnlessMapping(project);
    const ir::Program& mapping = checked(project).mapping();
    if (!mapping.foldedCopy() || !project.document())
        return mapping;
    const schema::ReadingOptions reading{.readExternalEntities = checked(project).readsExternalEntities()};
    return checked(project).mappingFor(schema::summarise(*project.document(), *mapping.source, reading, {}));
}

const schema::DocumentType& schemaOf(const Project& project, bool isSource)
{
    const auto& type = isSource ? checked(project).mapping().source : checked(project).mapping().target;
    if (!type) {
        project.throwIfUnsound();
        const std::string_view keyword = isSource ? "source" : "target";
        throw Failure(error("no-schema", {project.file().string()}, text("the project names no %1 schema", keyword),
                            text("add a line such as: %1 \"schema.xsd\"", keyword)));
    }
    return *type;
}

std::size_t ruleIndex(const Project& project, std::string_view name)
{
    return indexAmong(project.ruleNames(), name, project, text("the project has no rule %1", name));
}

const ir::Query& queryCalled(const Project& project, std::string_view name, bool mustBuildTree)
{
    std::vector<std::string> names = project.queryNames();
    for (const language::SqlStatement& each : checked(project).syntax().sqlQueries)
        names.push_back(each.name.text);
    const std::size_t index = indexAmong(names, name, project, text("the project has no query %1", name));
    if (index >= checked(project).mapping().queries.size())
        throw Failure(
            error("query-kind", {project.file().string()}, text("%1 is in SQL", name), text("ask for it as SQL")));
    const ir::Query& query = checked(project).mapping().queries[index];
    if (query.buildsTree() != mustBuildTree)
        throw Failure(error("query-kind", query.where,
                            mustBuildTree ? text("%1 selects rows", name) : text("%1 builds a tree", name),
                            mustBuildTree ? text("ask for its rows") : text("ask for its tree")));
    return query;
}

} // namespace espalier::detail
