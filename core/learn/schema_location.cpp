#include "learn/schema_location.h"

#include "base/text_tools.h"
#include "formats/format.h"
#include "language/tokens.h"
#include "xml/reader.h"

namespace espalier::learn {
namespace {

/// Empty unless the root names the schema of its own namespace.
std::string locationIn(const std::filesystem::path& document, bool readsExternalEntities)
{
    struct RootRead {
        std::string location;
    };
    struct RootReader : xml::Handler {
        void startElement(const xml::StartTag& tag) override
        {
            const std::string_view wanted = tag.name.uri.empty() ? "noNamespaceSchemaLocation" : "schemaLocation";
            for (const xml::Attribute& attribute : tag.attributes) {
                const std::vector<std::string_view> words = splitTokens(attribute.value);
                if (attribute.name.uri == xml::xsiNamespace && attribute.name.local == wanted &&
                    (tag.name.uri.empty() ? words.size() == 1 : words.size() == 2 && words.front() == tag.name.uri))
                    throw RootRead{std::string(words.back())};
            }
            throw RootRead();
        }
        void endElement() override {}
        void characters(std::string_view /*text*/) override {}
    } reader;
    try {
        xml::read(document, reader, {.readExternalEntities = readsExternalEntities}, {});
    } catch (RootRead& root) {
        return std::move(root.location);
    }
    return {};
}

} // namespace

void adoptSchemaLocation(authoring::composing::Manuscript& manuscript, const CheckedProject& project)
{
    const language::SyntaxTree& syntax = manuscript.syntax();
    if (syntax.target->location || !project.mapping().target->schema().usesNamespaces)
        return;
    std::set<std::string> locations;
    for (const language::TestStatement& test : syntax.tests) {
        const std::filesystem::path result = project.beside(test.expected);
        const bool isXml = formats::kindOf(result).value_or(formats::Kind::Xml) == formats::Kind::Xml;
        locations.insert(isXml ? locationIn(result, project.readsExternalEntities()) : "");
    }
    if (locations.size() != 1 || locations.begin()->empty())
        return;
    manuscript.insert(syntax.target->range.end, " location " + language::stringLiteral(*locations.begin()));
    manuscript.commit();
}

} // namespace espalier::learn
