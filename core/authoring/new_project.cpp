#include "authoring/new_project.h"

#include "authoring/project_files.h"
#include "base/text_tools.h"
#include "formats/files/loading.h"
#include "formats/table/table_format.h"
#include "language/parser.h"
#include "xml/reader.h"

#include <algorithm>
#include <utility>

namespace espalier::authoring {
namespace {

struct FirstTag {
    xml::Name name;
    std::string prefix;
    std::string targetNamespace; ///< Of an XSD.

    /// Under a DTD a prefix is just part of a name.
    [[nodiscard]] xml::Name nameUnder(const schema::Schema& schema) const
    {
        return schema.usesNamespaces ? name : xml::Name{{}, prefix.empty() ? name.local : prefix + ':' + name.local};
    }
};

/// Tables have the same root, so their columns stand in its namespace, to tell those of a source from those of a
/// target.
std::optional<FirstTag> firstTagOfOther(const std::filesystem::path& file, const Monitor& monitor)
{
    const formats::Kind kind = formats::kindOf(file).value();
    if (!isTable(kind))
        return FirstTag{{{}, kind == formats::Kind::Sqlite ? "db" : "json"}};
    std::set<std::string> names;
    try {
        for (const formats::Column& column :
             formats::columnsOf(formats::loadSchema({file}, {}, {}, {.stop = monitor.stop})))
            names.insert(asciiLowered(column.name));
    } catch (const Failure&) {
        monitor.throwIfStopped();
    }
    return FirstTag{{joined({names.begin(), names.end()}, " "), "rows"}};
}

/// Nothing if the file is no XML, which the project's check or its run will say.
std::optional<FirstTag> firstTagOf(const std::filesystem::path& file, const Monitor& monitor)
{
    struct Enough : std::exception {};
    struct Peek : xml::Handler {
        std::optional<FirstTag> first;

        void startElement(const xml::StartTag& tag) override
        {
            first = {{std::string(tag.name.uri), std::string(tag.name.local)}, std::string(tag.name.prefix)};
            for (const xml::Attribute& attribute : tag.attributes) {
                if (attribute.name.local == "targetNamespace")
                    first->targetNamespace = attribute.value;
            }
            throw Enough();
        }
        void endElement() override {}
        void characters(std::string_view /*text*/) override {}
    } peek;
    if (formats::kindOf(file).value_or(formats::Kind::Xml) != formats::Kind::Xml)
        return firstTagOfOther(file, monitor);
    try {
        xml::read(file, peek, {.requireBoundPrefixes = false}, {.stop = monitor.stop});
    } catch (const Enough&) {
        return peek.first;
    } catch (const Failure&) {
        monitor.throwIfStopped();
    }
    return std::nullopt;
}

/// Null if it cannot be read, which the project's check will say.
std::shared_ptr<const schema::Shapes> shapesOf(const Files& files, schema::SchemaStore& schemas, const Monitor& monitor)
{
    try {
        return formats::load(schemas, files, {}, monitor.stop).shapes;
    } catch (const Failure&) {
        monitor.throwIfStopped();
        return nullptr;
    }
}

class FilePlacer {
public:
    FilePlacer(ProjectFiles chosen, const Files& further, schema::SchemaStore& store, const Monitor& monitor)
        : m_files(std::move(chosen)), m_store(store), m_monitor(monitor)
    {
        std::ranges::partition_copy(further, std::back_inserter(m_schemas), std::back_inserter(m_samples),
                                    isSchemaFile);
        for (const std::filesystem::path& sample : m_samples)
            m_roots.emplace(sample, firstTagOf(sample, monitor).value_or(FirstTag()));
    }

    ProjectFiles place() &&
    {
        leaveOutImports();
        placeSchemas();
        placeSamples();
        return std::move(m_files);
    }

private:
    [[nodiscard]] bool declaresRootOf(const Files& side, const std::filesystem::path& sample) const
    {
        const auto shapes = side.empty() ? nullptr : shapesOf(side, m_store, m_monitor);
        return shapes && shapes->schema().globalElements.contains(m_roots.at(sample).nameUnder(shapes->schema()));
    }

    [[nodiscard]] std::ptrdiff_t samplesOf(const Files& side) const
    {
        return std::ranges::count_if(m_samples, [&](const auto& sample) { return declaresRootOf(side, sample); });
    }

    void leaveOutImports()
    {
        for (const std::filesystem::path& file : Files(m_schemas)) {
            const auto shapes =
                std::ranges::count(m_schemas, file) > 0 ? shapesOf({file}, m_store, m_monitor) : nullptr;
            for (const std::filesystem::path& part : shapes ? shapes->schema().files : Files()) {
                std::error_code ignored;
                std::erase_if(m_schemas, [&](const auto& other) {
                    return other != file && std::filesystem::equivalent(other, part, ignored);
                });
            }
        }
    }

    void placeSchemas()
    {
        if (m_files.source.empty() && !m_schemas.empty()) {
            const auto best =
                std::ranges::max_element(m_schemas, {}, [&](const auto& file) { return samplesOf({file}); });
            // Samples that do not fit a single schema are the data at hand, and that schema is what they should become.
            if (m_samples.empty() || samplesOf({*best}) > 0 || m_schemas.size() + m_files.target.size() > 1) {
                m_files.source = {*best};
                m_schemas.erase(best);
            }
        }
        if (m_files.target.empty() && !m_schemas.empty())
            m_files.target = {m_schemas.front()};
    }

    void placeSamples()
    {
        if (m_samples.empty())
            return;
        // A table that does not fit the source is a sample of the target.
        const auto isOther = [](const std::filesystem::path& file) {
            return formats::kindOf(file).value_or(formats::Kind::Xml) != formats::Kind::Xml;
        };
        if (m_files.target.empty() && samplesOf(m_files.source) > 0) {
            take(m_files.target, [&](const auto& sample) {
                return m_files.target.empty() && isOther(sample) && !declaresRootOf(m_files.source, sample);
            });
        }
        if (!m_files.source.empty() && isSchemaFile(m_files.source.front())) {
            // One that fits neither side stays, so that its run can say why.
            const bool fitsSource = samplesOf(m_files.source) > 0;
            take(m_files.documents, [&](const auto& sample) {
                return !fitsSource || declaresRootOf(m_files.source, sample) || !declaresRootOf(m_files.target, sample);
            });
            return;
        }
        takeNamesakes(m_files.source);
        if (!m_samples.empty() && (m_files.target.empty() || !isSchemaFile(m_files.target.front())))
            takeNamesakes(m_files.target);
    }

    /// Takes the samples with the root of those that the side has, or else with that of the first.
    void takeNamesakes(Files& side)
    {
        const xml::Name root =
            firstTagOf(side.empty() ? m_samples.front() : side.front(), m_monitor).value_or(FirstTag()).name;
        take(side, [&](const auto& sample) { return m_roots.at(sample).name == root; });
    }

    void take(Files& side, const std::function<bool(const std::filesystem::path&)>& isWanted)
    {
        for (std::filesystem::path& sample : std::exchange(m_samples, {})) {
            if (std::ranges::count(side, sample) == 0)
                (isWanted(sample) ? side : m_samples).push_back(std::move(sample));
        }
    }

    ProjectFiles m_files;
    schema::SchemaStore& m_store;
    const Monitor& m_monitor;
    Files m_schemas; ///< Those that have no part yet.
    Files m_samples;
    std::map<std::filesystem::path, FirstTag> m_roots;
};

/// Empty where the schema settles the root itself, or nothing does.
std::string rootToName(const schema::Schema& schema, const std::optional<FirstTag>& sample, const Monitor& monitor)
{
    std::vector<schema::ElementId> candidates = schema.rootCandidates();
    const auto named = sample ? schema.globalElements.find(sample->nameUnder(schema)) : schema.globalElements.end();
    if (named != schema.globalElements.end())
        return candidates == std::vector{named->second} ? "" : named->first.local;
    if (candidates.size() < 2 || !schema.usesNamespaces || schema.files.empty())
        return {};
    const std::string own = firstTagOf(schema.files.front(), monitor).value_or(FirstTag()).targetNamespace;
    std::erase_if(candidates, [&](schema::ElementId each) { return schema.elements[each].name.uri != own; });
    return candidates.size() == 1 ? schema.elements[candidates.front()].name.local : "";
}

} // namespace

bool isSchemaFile(const std::filesystem::path& file)
{
    const std::string extension = asciiLowered(file.extension().string());
    return extension == ".xsd" || extension == ".dtd" || extension == ".wsdl" ||
           (extension == ".json" && !formats::isSample(file));
}

ProjectFiles withFilesPlaced(ProjectFiles chosen, const Files& further, schema::SchemaStore& schemas,
                             const Monitor& monitor)
{
    return FilePlacer(std::move(chosen), further, schemas, monitor).place();
}

std::string newProjectText(const std::filesystem::path& projectFile, const ProjectFiles& files)
{
    std::string lines;
    const auto add = [&](std::string_view keyword, const Files& named, const formats::Settings& settings = {}) {
        std::vector<std::string> literals;
        for (const std::filesystem::path& file : named)
            literals.push_back(pathLiteral(projectFile, file));
        if (!named.empty())
            lines += fileStatement(keyword, literals) + settingsText(settings) + '\n';
    };
    add("source", files.source, files.reading);
    add("target", files.target);
    add("document", files.documents == files.source ? Files() : files.documents);
    return "espalier " + std::to_string(language::formatVersion) + (lines.empty() ? "\n" : "\n\n") + lines;
}

std::string withRootsNamed(const std::string& text, const std::filesystem::path& projectFile,
                           schema::SchemaStore& schemas, const Monitor& monitor)
{
    const CheckedProject project(text, projectFile, schemas, monitor);
    std::vector<Edit> edits;
    const auto settle = [&](const std::optional<language::FileStatement>& statement, bool isUsable,
                            const std::optional<std::filesystem::path>& sample) {
        // Rules name the root that they were written for.
        if (!statement || statement->root || (isUsable && !project.syntax().rules.empty()))
            return;
        Files files;
        for (const language::Word& file : statement->files)
            files.push_back(project.beside(file));
        const auto shapes = shapesOf(files, schemas, monitor);
        const std::string root =
            shapes ? rootToName(shapes->schema(), sample ? firstTagOf(*sample, monitor) : std::nullopt, monitor) : "";
        if (const std::size_t end = statement->files.back().range.end; !root.empty())
            edits.push_back({{end, end}, " root " + root});
    };
    settle(project.syntax().source, project.mapping().source.has_value(), project.document());
    settle(project.syntax().target, project.mapping().target.has_value(), std::nullopt);
    std::ranges::sort(edits, {}, [](const Edit& edit) { return edit.range.begin; });
    return applied(text, edits);
}

} // namespace espalier::authoring
