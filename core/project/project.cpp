#include "project/project.h"

#include "base/input_file.h"
#include "base/text_tools.h"
#include "language/checker.h"
#include "language/parser.h"
#include "project/detail/plan_pool.h"
#include "project/detail/stored_sql.h"
#include "schema/schema_store.h"

#include <algorithm>

namespace espalier {

class SchemaCache::Entries : public schema::SchemaStore {};

SchemaCache::SchemaCache() : m_entries(std::make_shared<Entries>()) {}

struct Project::Parts {
    std::filesystem::path file;
    language::SyntaxTree syntax;
    language::Mapping mapping;
    Diagnostics diagnostics;
    std::unique_ptr<detail::PlanPool> plans = std::make_unique<detail::PlanPool>();

    [[nodiscard]] std::filesystem::path beside(const language::Word& relative) const
    {
        std::string written = relative.text;
        std::error_code ignored;
        // A project from Windows may have its backslashes.
        if (!std::filesystem::exists(file.parent_path() / written, ignored))
            std::ranges::replace(written, '\\', '/');
        return file.parent_path() / written;
    }

    std::optional<schema::DocumentType> load(const std::optional<language::FileStatement>& statement,
                                             std::string_view keyword, schema::SchemaStore& store,
                                             const Monitor& monitor)
    {
        if (!statement) {
            if (syntax.errors.empty()) {
                diagnostics.push_back(error("no-schema", syntax.span({}),
                                            text("the project names no %1 schema", keyword),
                                            text("add a line such as: %1 \"schema.xsd\"", keyword)));
            }
            return std::nullopt;
        }
        std::vector<std::filesystem::path> paths;
        for (const language::Word& each : statement->files)
            paths.push_back(beside(each));
        try {
            const schema::SchemaStore::Entry entry = store.load(paths, monitor.stop);
            for (const Diagnostic& warning : entry.warnings)
                diagnostics.push_back(warning);
            return schema::DocumentType{entry.shapes, rootOf(entry.shapes->schema(), *statement)};
        } catch (const Failure& failure) {
            for (Diagnostic problem : failure.diagnostics()) {
                if (problem.where.line == 0) {
                    problem.remarks.push_back({problem.where, text("this is the file that was meant")});
                    problem.where = syntax.span(statement->files.front().range);
                }
                diagnostics.push_back(std::move(problem));
            }
            return std::nullopt;
        }
    }

    [[nodiscard]] schema::ElementId rootOf(const schema::Schema& schema, const language::FileStatement& statement) const
    {
        const auto namesOf = [&](const std::vector<schema::ElementId>& elements) {
            std::vector<std::string> names;
            names.reserve(elements.size());
            for (const schema::ElementId element : elements)
                names.push_back(schema.elements[element].name.local);
            return names;
        };
        std::vector<schema::ElementId> candidates =
            statement.root ? elementsCalled(schema, statement.root->text) : schema.rootCandidates();
        if (!statement.root && candidates.size() != 1) {
            if (const auto used = rootInRules(syntax.source && syntax.source->range == statement.range))
                candidates = elementsCalled(schema, *used).empty() ? candidates : elementsCalled(schema, *used);
        }
        if (candidates.size() == 1)
            return candidates.front();
        if (!statement.root) {
            throw Failure(error("open-root", syntax.span(statement.range),
                                text("%1 does not say which element is the root", schema.title()),
                                text("add \"root\" and one of: %1", listed(namesOf(candidates)))));
        }
        if (!candidates.empty()) {
            throw Failure(error("ambiguous-name", syntax.span(statement.root->range),
                                text("%1 is in several namespaces here", statement.root->text),
                                text("give it a prefix that a namespace line declares")));
        }
        Diagnostic unknown = error("unknown-name", syntax.span(statement.root->range),
                                   text("%1 has no global element %2", schema.title(), statement.root->text),
                                   text("choose from: %1", listed(namesOf(schema.rootCandidates()))));
        unknown.replacement = closestName(statement.root->text, namesOf(elementsCalled(schema, {})));
        if (unknown.replacement)
            unknown.remedy = text("did you mean %1?", *unknown.replacement);
        throw Failure(std::move(unknown));
    }

    /// All global elements if the name is empty.
    [[nodiscard]] std::vector<schema::ElementId> elementsCalled(const schema::Schema& schema,
                                                                const std::string& written) const
    {
        schema::NameTest test{.local = written.empty() ? std::nullopt : std::optional(written)};
        for (const language::NamespaceStatement& binding : syntax.namespaces) {
            if (schema.usesNamespaces && binding.prefix.text == xml::prefixOf(written))
                test = {binding.uri.text, std::string(xml::localPartOf(written))};
        }
        std::vector<schema::ElementId> found;
        for (const auto& [name, element] : schema.globalElements) {
            if (test.matches(name.uri, name.local))
                found.push_back(element);
        }
        return found;
    }

    /// Where a schema leaves its root open, a rule that starts with /name settles it.
    [[nodiscard]] std::optional<std::string> rootInRules(bool isSource) const
    {
        for (const language::RuleStatement& rule : syntax.rules) {
            for (const language::Path& path : (isSource ? rule.from : rule.to).paths) {
                if (path.steps.front().axis == language::Axis::Child)
                    return path.steps.front().name.text;
            }
        }
        return std::nullopt;
    }
};

Project Project::open(const std::filesystem::path& file, const Monitor& monitor)
{
    return fromText(readText(file, limits::projectSize), file, {}, monitor);
}

Project Project::fromText(std::string text, const std::filesystem::path& file, const SchemaCache& cache,
                          const Monitor& monitor)
{
    const auto parts = std::make_shared<Parts>(Parts{file, language::parse(std::move(text), file.string())});
    parts->diagnostics = parts->syntax.errors;
    auto source = parts->load(parts->syntax.source, "source", *cache.m_entries, monitor);
    auto target = parts->load(parts->syntax.target, "target", *cache.m_entries, monitor);
    try {
        parts->mapping = language::check(parts->syntax, std::move(source), std::move(target), parts->diagnostics);
    } catch (const Failure& failure) {
        std::ranges::copy(failure.diagnostics(), std::back_inserter(parts->diagnostics));
    }
    detail::checkSql(parts->syntax, parts->mapping, parts->diagnostics);
    std::ranges::stable_sort(parts->diagnostics, {}, [&](const Diagnostic& each) {
        return each.where.file == parts->syntax.file ? each.where.offset + 1 : 0;
    });
    return Project(parts);
}

const Diagnostics& Project::diagnostics() const
{
    return m_parts->diagnostics;
}

void Project::throwIfUnsound() const
{
    Diagnostics errors = diagnostics();
    std::erase_if(errors, [](const Diagnostic& each) { return each.severity != Severity::Error; });
    if (errors.empty())
        return;
    const bool isLimit = std::ranges::find(errors, "limit", &Diagnostic::code) != errors.end();
    throw Failure(std::move(errors), isLimit ? Outcome::LimitPassed : Outcome::BadInput);
}

const std::filesystem::path& Project::file() const
{
    return m_parts->file;
}

std::optional<std::filesystem::path> Project::document() const
{
    if (syntax().document)
        return m_parts->beside(syntax().document->files.front());
    if (!syntax().source)
        return std::nullopt;
    const std::filesystem::path source = m_parts->beside(syntax().source->files.front());
    const std::string name = asciiLowered(source.filename().string());
    return name.ends_with(".xml") || name.ends_with(".xml.gz") ? std::optional(source) : std::nullopt;
}

std::vector<std::filesystem::path> Project::schemaFiles() const
{
    std::vector<std::filesystem::path> files;
    for (const auto* side : {&mapping().source, &mapping().target}) {
        if (*side)
            std::ranges::copy((*side)->schema().files, std::back_inserter(files));
    }
    return files;
}

std::vector<std::filesystem::path> Project::inputs() const
{
    std::vector<std::filesystem::path> files = schemaFiles();
    files.push_back(file());
    if (const std::optional<std::filesystem::path> sample = document())
        files.push_back(*sample);
    return files;
}

std::vector<std::string> Project::ruleNames() const
{
    std::vector<std::string> names;
    std::ranges::transform(mapping().rules, std::back_inserter(names), &language::Rule::name);
    return names;
}

std::vector<std::string> Project::queryNames() const
{
    std::vector<std::string> names;
    std::ranges::transform(mapping().queries, std::back_inserter(names), &language::Query::name);
    return names;
}

bool Project::buildsTree(std::string_view query) const
{
    return std::ranges::any_of(mapping().queries,
                               [&](const language::Query& each) { return each.name == query && each.tree; });
}

detail::PlanPool& Project::plans() const
{
    return *m_parts->plans;
}

const language::SyntaxTree& Project::syntax() const
{
    return m_parts->syntax;
}

Project Project::withMapping(language::Mapping mapping) const
{
    return Project(
        std::make_shared<const Parts>(Parts{m_parts->file, m_parts->syntax, std::move(mapping), m_parts->diagnostics}));
}

const language::Mapping& Project::mapping() const
{
    return m_parts->mapping;
}

} // namespace espalier
