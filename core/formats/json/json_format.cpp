#include "formats/json/json_format.h"

#include "base/input_file.h"
#include "base/regex.h"
#include "base/text_tools.h"
#include "formats/json/elements.h"
#include "formats/json/json_schema.h"
#include "schema/violations.h"

namespace espalier::formats {
namespace {

using json::Value;

class JsonFormat : public Format {
public:
    JsonFormat(const std::vector<std::filesystem::path>& files, Settings settings, const Monitor& monitor)
        : m_kind(kindOf(files.front()).value_or(Kind::Json)), m_settings(std::move(settings))
    {
        if (files.size() == 1 && isJsonSchema(files.front()))
            m_schema.emplace(files.front(), monitor);
        m_shapes = m_schema ? shapesOf(*m_schema, m_settings.isCopied) : json::inferShapes(files, monitor);
    }

    [[nodiscard]] schema::Schema describe(const std::vector<std::filesystem::path>& files) const
    {
        schema::Schema schema = schemaOf(m_shapes, m_schema ? m_schema->files() : files);
        schema.isInferred = !m_schema;
        return schema;
    }

    [[nodiscard]] Kind kind() const override { return m_kind; }
    [[nodiscard]] bool takes(Kind other) const override
    {
        return other == Kind::Xml || other == Kind::Json || (other == Kind::JsonLines && m_shapes.root->item);
    }

    [[nodiscard]] std::unique_ptr<xml::Handler> writer(Sink& sink, const Writing& writing,
                                                       const Monitor& /*monitor*/) const override
    {
        const bool isLines = writing.kind == Kind::JsonLines;
        const auto take = [this, &sink, isLines, where = writing.where](const Value& value) {
            if (const auto breach = breachIn(value, isLines, true)) {
                throw Failure(error("no-solution", where,
                                    text("no solution: in the result at %1, %2", breach->path, breach->what.str()),
                                    text("change the rules, or the source")),
                              Outcome::NoSolution);
            }
            print(value, isLines ? json::Layout::OneLine : json::Layout::Indented, sink);
            sink.write("\n");
        };
        return std::make_unique<json::ValueMaker>(*m_shapes.root, isLines, take, writing.where);
    }

private:
    /// A line is held to what the schema asks of each item.
    [[nodiscard]] std::optional<json::Breach> breachIn(const Value& value, bool isLine, bool isStrict) const
    {
        const Value* node = m_schema ? &m_schema->root() : nullptr;
        if (node && isLine) {
            const Value* referred = m_schema->referredBy(*node);
            node = (referred && !node->find("items") ? referred : node)->find("items");
        }
        return node ? breachOf(value, *node, *m_schema, isStrict) : std::nullopt;
    }

    void readAs(Kind kind, const std::filesystem::path& file, xml::Handler& handler, const xml::ReadOptions& options,
                const Monitor& monitor) const override
    {
        const std::string name = file == "-" ? "<stdin>" : file.string();
        schema::Violations violations(options.lenient, monitor);
        Events events(name, handler);
        json::ElementMaker maker(events, [&](const Span& where, const std::string& key) {
            passOver(where, text("the source has no key %1 here", inQuotes(key)), m_settings, options, monitor);
        });
        const auto add = [&](const Value& value, const json::Shape& shape, std::string_view element) {
            if (const auto breach = breachIn(value, kind == Kind::JsonLines, false)) {
                violations.report(spanAt(name, breach->line, placeCalled(text("%1", breach->path))), breach->what,
                                  text("mend it, or skip what does not fit with --lenient"));
            }
            maker.add(value, shape, {{}, element});
        };
        if (kind == Kind::Json) {
            add(json::read(file, monitor), *m_shapes.root, json::rootName);
            handler.endDocument();
            return;
        }
        events.open({{}, json::rootName});
        json::readLines(file, monitor, [&](const Value& line) { add(line, *m_shapes.root->item, json::itemName); });
        events.finish();
    }

    Kind m_kind;
    Settings m_settings;
    std::optional<json::JsonSchema> m_schema;
    json::Shapes m_shapes;
};

} // namespace

bool isJsonSchema(const std::filesystem::path& file)
{
    if (kindOf(file) != Kind::Json)
        return false;
    if (asciiLowered(file.filename().string()).find(".schema.json") != std::string::npos)
        return true;
    static const Regex draft(R"("\$schema"\s*:\s*"https?://json-schema\.org/)", "");
    std::string start(1U << 10U, '\0');
    start.resize(InputFile(file).read(start));
    std::erase_if(start, [](char c) { return c <= 0; });
    return draft.foundIn(start);
}

schema::Schema schemaOfJson(const std::vector<std::filesystem::path>& files, const Settings& settings,
                            const Monitor& monitor)
{
    const auto format = std::make_shared<const JsonFormat>(files, settings, monitor);
    schema::Schema schema = format->describe(files);
    schema.reader = format;
    return schema;
}

} // namespace espalier::formats
