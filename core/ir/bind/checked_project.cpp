#include "ir/bind/checked_project.h"

#include "base/text_tools.h"
#include "formats/files/loading.h"
#include "formats/further_sources.h"
#include "ir/bind/binder.h"
#include "language/parser.h"
#include "language/words.h"

#include <algorithm>
#include <charconv>

namespace espalier {
namespace {

/// A project that only asks its source does not.
bool needsTarget(const language::SyntaxTree& syntax)
{
    return !syntax.rules.empty() || !syntax.keys.empty() || !syntax.dependencies.empty() || !syntax.tests.empty() ||
           !syntax.exceptions.empty() || !std::ranges::all_of(syntax.queries, &language::QueryStatement::isOnSource) ||
           std::ranges::any_of(syntax.sqlQueries, &language::SqlStatement::isOnSolution);
}

bool hasCopy(const language::SyntaxTree& syntax)
{
    const std::vector<language::Token> words = wordsOf(syntax);
    return std::ranges::adjacent_find(words, [&](const language::Token& word, const language::Token& next) {
               return word.kind == language::Token::Kind::Name && next.kind != language::Token::Kind::String &&
                      syntax.slice(word.range) == "copy" && syntax.slice(next.range) != "{" &&
                      syntax.slice(next.range) != "=";
           }) != words.end();
}

} // namespace

formats::Settings settingsOf(const language::FileStatement& statement, const language::SyntaxTree& syntax)
{
    const auto textOf = [](const std::optional<language::Word>& word) { return word ? word->text : ""; };
    formats::Settings settings{
        .encoding = textOf(statement.encoding), .sheet = textOf(statement.sheet), .isCopied = hasCopy(syntax)};
    if (const std::string separator = textOf(statement.separator); statement.separator) {
        if (separator.size() != 1 || separator.find_first_of("\"\r\n") == 0) {
            throw Failure(error("bad-setting", syntax.span(statement.separator->range),
                                text("a separator is one character of ASCII, and no quote"),
                                text("write \";\", or \"\\t\" for a tab")));
        }
        settings.separator = separator.front();
    }
    if (const std::string line = textOf(statement.header);
        statement.header && (std::from_chars(line.data(), line.data() + line.size(), settings.headerLine).ptr !=
                                 line.data() + line.size() ||
                             settings.headerLine < 1))
        throw Failure(error("bad-setting", syntax.span(statement.header->range), text("lines count from 1")));
    return settings;
}

struct CheckedProject::Parts {
    std::filesystem::path file;
    language::SyntaxTree syntax;
    ir::Program mapping;
    Diagnostics diagnostics;
    bool readsExternalEntities = false;

    [[nodiscard]] std::filesystem::path beside(const language::Word& relative) const
    {
        std::string written = relative.text;
        std::error_code ignored;
        // A project from Windows may have its backslashes.
        if (!std::filesystem::exists(file.parent_path() / written, ignored))
            std::ranges::replace(written, '\\', '/');
        return file.parent_path() / written;
    }

    /// Reports those that make no sense.
    xml::NamespaceAliases aliases()
    {
        xml::NamespaceAliases all;
        for (const language::AliasStatement& alias : syntax.aliases) {
            if (alias.written.text == xml::xmlNamespace || alias.meant.text == xml::xmlNamespace) {
                diagnostics.push_back(error("bad-alias", syntax.span(alias.range),
                                            text("the namespace of the prefix xml is fixed"),
                                            text("remove this line")));
            } else if (!all.emplace(alias.written.text, alias.meant.text).second) {
                diagnostics.push_back(error("bad-alias", syntax.span(alias.written.range),
                                            text("the namespace %1 already has an alias", inQuotes(alias.written.text)),
                                            text("remove one of the two lines")));
            }
        }
        return all;
    }

    std::optional<schema::DocumentType> load(const std::optional<language::FileStatement>& statement,
                                             std::string_view keyword, schema::SchemaStore& store,
                                             const Monitor& monitor, const xml::NamespaceAliases& aliases = {})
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
            if (formats::isProject(paths.front()) && (keyword != "source" || statement->variable)) {
                throw Failure(error("not-supported", syntax.span(statement->range),
                                    text("only the main source can be a project"),
                                    text("name a schema or a sample here")));
            }
            const schema::SchemaStore::Entry entry =
                formats::load(store, paths, settingsOf(*statement, syntax), monitor.stop, aliases);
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

    /// Reports a use of a source's variable as anything but the start of a path.
    void checkUsesOf(const language::Word& variable)
    {
        const std::vector<language::Token> words = wordsOf(syntax);
        for (std::size_t i = 0; i + 1 < words.size(); ++i) {
            const language::Range range = words[i].range;
            if (words[i].kind == language::Token::Kind::Variable && syntax.slice(range).substr(1) == variable.text &&
                range.end != variable.range.end && !syntax.slice(words[i + 1].range).starts_with('/')) {
                diagnostics.push_back(error("source-variable", syntax.span(range),
                                            text("$%1 is a source, which only a path can start at", variable.text),
                                            text("go on with /, or choose another name here")));
            }
        }
    }

    std::optional<schema::DocumentType> loadSources(schema::SchemaStore& store, const Monitor& monitor)
    {
        const xml::NamespaceAliases renamed = aliases();
        std::optional<schema::DocumentType> main = load(syntax.source, "source", store, monitor, renamed);
        std::vector<formats::FurtherSource> further;
        std::string variant;
        for (const language::FileStatement& statement : syntax.furtherSources) {
            checkUsesOf(*statement.variable);
            const std::optional<schema::DocumentType> type = load(statement, "source", store, monitor, renamed);
            if (!type)
                return std::nullopt;
            const std::filesystem::path sample = beside(statement.document.value_or(statement.files.front()));
            further.push_back({statement.variable->text, *type,
                               statement.document || formats::isSample(sample) ? std::optional(sample) : std::nullopt,
                               syntax.span(statement.range)});
            variant += syntax.slice(statement.range);
        }
        if (!main || further.empty())
            return main;
        // The whole keeps its parts alive, so their addresses tell it from one of older parts.
        const auto identityOf = [](const schema::DocumentType& type) {
            return ' ' + std::to_string(reinterpret_cast<std::uintptr_t>(type.shapes.get())) + ' ' +
                   std::to_string(type.root);
        };
        variant += identityOf(*main);
        for (const formats::FurtherSource& each : further)
            variant += identityOf(each.type);
        try {
            const auto shapes =
                store
                    .load({file.parent_path() / "sources"}, variant, monitor.stop, {},
                          [&](const auto&, const auto&) { return formats::withFurtherSources(*main, further); })
                    .shapes;
            return schema::DocumentType{shapes, shapes->schema().globalElements.at(*shapes->schema().declaredRoot)};
        } catch (const Failure& failure) {
            std::ranges::copy(failure.diagnostics(), std::back_inserter(diagnostics));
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
        if (schema.globalElements.empty()) {
            throw Failure(error("empty-schema", syntax.span(statement.range),
                                text("this schema declares no global element, so no document can start"),
                                text("use the schema that includes this one, or add an xs:element")));
        }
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
                if (!path.origin && path.steps.front().axis == language::Axis::Child)
                    return path.steps.front().name.text;
            }
        }
        return std::nullopt;
    }
};

CheckedProject::CheckedProject(std::string text, const std::filesystem::path& file, schema::SchemaStore& schemas,
                               const Monitor& monitor, const FurtherCheck& furtherCheck)
{
    const auto parts = std::make_shared<Parts>(Parts{file, language::parse(std::move(text), file.string())});
    parts->diagnostics = parts->syntax.errors;
    parts->readsExternalEntities = schemas.readsExternalEntities();
    auto source = parts->loadSources(schemas, monitor);
    auto target = parts->syntax.target || needsTarget(parts->syntax)
                      ? parts->load(parts->syntax.target, "target", schemas, monitor)
                      : std::nullopt;
    try {
        parts->mapping = ir::bind(parts->syntax, std::move(source), std::move(target), parts->diagnostics);
    } catch (const Failure& failure) {
        std::ranges::copy(failure.diagnostics(), std::back_inserter(parts->diagnostics));
    }
    if (furtherCheck)
        furtherCheck(parts->syntax, parts->mapping, parts->diagnostics);
    std::ranges::stable_sort(parts->diagnostics, {}, [&](const Diagnostic& each) {
        return each.where.file == parts->syntax.file ? each.where.offset + 1 : 0;
    });
    m_parts = parts;
}

const language::SyntaxTree& CheckedProject::syntax() const
{
    return m_parts->syntax;
}

const ir::Program& CheckedProject::mapping() const
{
    return m_parts->mapping;
}

ir::Program CheckedProject::mappingFor(const schema::PathSummary& document) const
{
    Diagnostics found;
    ir::Program unfolded = ir::bind(syntax(), mapping().source, mapping().target, found, &document);
    std::erase_if(found, [](const Diagnostic& each) { return each.severity != Severity::Error; });
    if (!found.empty())
        throw Failure(std::move(found));
    return unfolded;
}

bool CheckedProject::readsExternalEntities() const
{
    return m_parts->readsExternalEntities;
}

std::filesystem::path CheckedProject::beside(const language::Word& relative) const
{
    return m_parts->beside(relative);
}

const Diagnostics& CheckedProject::diagnostics() const
{
    return m_parts->diagnostics;
}

void CheckedProject::throwIfUnsound() const
{
    Diagnostics errors = diagnostics();
    std::erase_if(errors, [](const Diagnostic& each) { return each.severity != Severity::Error; });
    if (errors.empty())
        return;
    const bool isLimit = std::ranges::find(errors, "limit", &Diagnostic::code) != errors.end();
    throw Failure(std::move(errors), isLimit ? Outcome::LimitPassed : Outcome::BadInput);
}

const std::filesystem::path& CheckedProject::file() const
{
    return m_parts->file;
}

std::optional<std::filesystem::path> CheckedProject::document() const
{
    if (syntax().document)
        return m_parts->beside(syntax().document->files.front());
    if (!syntax().source)
        return std::nullopt;
    const std::filesystem::path source = m_parts->beside(syntax().source->files.front());
    return formats::isSample(source) ? std::optional(source) : needs().document;
}

schema::DocumentReader::Needs CheckedProject::needs() const
{
    const auto& source = mapping().source;
    return source && source->schema().reader ? source->schema().reader->needs() : schema::DocumentReader::Needs();
}

std::vector<std::filesystem::path> CheckedProject::schemaFiles() const
{
    std::vector<std::filesystem::path> files;
    for (const auto* side : {&mapping().source, &mapping().target}) {
        if (*side)
            std::ranges::copy((*side)->schema().files, std::back_inserter(files));
    }
    return files;
}

std::vector<std::filesystem::path> CheckedProject::inputs() const
{
    std::vector<std::filesystem::path> files = schemaFiles();
    files.push_back(file());
    if (const std::optional<std::filesystem::path> sample = document())
        files.push_back(*sample);
    for (std::size_t i = 1; syntax().document && i < syntax().document->files.size(); ++i)
        files.push_back(beside(syntax().document->files[i]));
    for (const auto& [name, further] : needs().furtherDocuments) {
        if (further)
            files.push_back(*further);
    }
    for (const language::TestStatement& test : syntax().tests)
        files.insert(files.end(), {beside(test.input), beside(test.expected)});
    return files;
}

std::vector<std::string> CheckedProject::ruleNames() const
{
    std::vector<std::string> names;
    std::ranges::transform(mapping().rules, std::back_inserter(names), &ir::Rule::name);
    return names;
}

std::vector<std::string> CheckedProject::queryNames() const
{
    std::vector<std::string> names;
    std::ranges::transform(mapping().queries, std::back_inserter(names), &ir::Query::name);
    return names;
}

bool CheckedProject::buildsTree(std::string_view query) const
{
    return std::ranges::any_of(mapping().queries,
                               [&](const ir::Query& each) { return each.name == query && each.buildsTree(); });
}

} // namespace espalier
