#include "xml/parse/includer.h"

#include "base/text_tools.h"
#include "xml/name.h"
#include "xml/parse/document_reader.h"

#include <algorithm>

namespace espalier::xml {
namespace {

std::string_view attributeOf(const StartTag& tag, std::string_view local, std::string_view uri = {})
{
    const auto found = std::ranges::find_if(
        tag.attributes, [&](const Attribute& each) { return each.name.local == local && each.name.uri == uri; });
    return found == tag.attributes.end() ? std::string_view() : found->value;
}

} // namespace

void Includer::startDocument(const Locator& locator)
{
    m_readers.push_back(&locator);
    if (m_readers.size() == 1)
        m_next.startDocument(*this);
}

void Includer::endDocument()
{
    if (m_readers.size() == 1)
        m_next.endDocument();
    else
        m_readers.pop_back();
}

void Includer::doctype(std::string_view text)
{
    if (m_readers.size() == 1)
        m_next.doctype(text);
}

void Includer::characters(std::string_view text)
{
    if (passesOn())
        m_next.characters(text);
}

void Includer::comment(std::string_view text)
{
    if (passesOn())
        m_next.comment(text);
}

void Includer::instruction(std::string_view target, std::string_view data)
{
    if (passesOn())
        m_next.instruction(target, data);
}

void Includer::startElement(const StartTag& tag)
{
    if (m_open.size() > limits::documentDepth.most)
        limits::documentDepth.refuse(where());
    Open open = m_open.back();
    open.hasBase = open.hasBase || !attributeOf(tag, "base", xmlNamespace).empty();
    const bool isXInclude = isXIncludeNamespace(tag.name.uri);
    if (open.kind == Open::Kind::Unfilled && isXInclude && tag.name.local == "fallback") {
        m_open.back().kind = Open::Kind::Dropped;
        open.kind = Open::Kind::Wrapper;
        m_monitor.report(warning(m_missing.code, m_missing.where, m_missing.what, text("its fallback is used")));
    } else if (!passesOn()) {
        open.kind = Open::Kind::Dropped;
    } else if (isXInclude && tag.name.local == "include" && !(m_options.declares && m_options.declares(tag.name))) {
        open.kind = include(tag, open) ? Open::Kind::Dropped : Open::Kind::Unfilled;
    } else {
        passOn(tag, open);
    }
    for (const NamespaceBinding& binding : tag.bindings) {
        if (open.kind != Open::Kind::Element && !isXIncludeNamespace(binding.uri))
            open.owed[std::string(binding.prefix)] = binding.uri;
    }
    m_open.push_back(std::move(open));
}

void Includer::passOn(const StartTag& tag, Open& open)
{
    std::vector<NamespaceBinding> bindings(tag.bindings.begin(), tag.bindings.end());
    for (const auto& [prefix, uri] : open.owed) {
        if (std::ranges::count(tag.bindings, prefix, &NamespaceBinding::prefix) == 0)
            bindings.push_back({prefix, uri});
    }
    if (const auto unprefixed = std::ranges::find(bindings, "", &NamespaceBinding::prefix);
        unprefixed != bindings.end())
        open.hasDefaultNamespace = !unprefixed->uri.empty();
    m_next.startElement({tag.name, tag.attributes, bindings});
    open.kind = Open::Kind::Element;
    open.owed.clear();
}

void Includer::endElement()
{
    const Open::Kind kind = m_open.back().kind;
    m_open.pop_back();
    if (kind == Open::Kind::Unfilled)
        throw Failure(m_missing);
    if (kind == Open::Kind::Element)
        m_next.endElement();
}

void Includer::require(bool isSupported, std::string_view attribute, std::string_view value) const
{
    if (!isSupported) {
        throw Failure(error(
            "unsupported-xinclude", where(), text("xi:include is not supported with %1=%2", attribute, inQuotes(value)),
            text("include a whole file by its path, or expand the document first with xmllint --xinclude")));
    }
}

bool Includer::include(const StartTag& tag, const Open& open)
{
    const std::string_view href = attributeOf(tag, "href");
    if (!m_options.readExternalEntities) {
        throw Failure(error("xinclude", where(), text("xi:include would read the file %1", inQuotes(href)),
                            text("if you trust this document, allow that with --external-entities")));
    }
    for (const std::string_view part : {"xpointer", "fragid"})
        require(attributeOf(tag, part).empty(), part, attributeOf(tag, part));
    const std::string_view parse = attributeOf(tag, "parse");
    const std::string encoding = asciiLowered(attributeOf(tag, "encoding"));
    require(!href.empty() && href.find('#') == std::string_view::npos, "href", href);
    require(!open.hasBase, "xml:base", "…");
    require(parse.empty() || parse == "xml" || parse == "text", "parse", parse);
    require(parse != "text" || encoding.empty() || encoding == "utf-8" || encoding == "us-ascii" ||
                encoding.starts_with("utf-16"),
            "encoding", attributeOf(tag, "encoding"));
    if (m_open.size() == 1) {
        throw Failure(error("unsupported-xinclude", where(), text("xi:include is not supported as the root element"),
                            text("read %1 instead", inQuotes(href))));
    }

    const std::optional<std::filesystem::path> file = m_options.locate({href}, where().file);
    if (!file) {
        m_missing =
            error("missing-include", where(), text("the included file %1 is not a local file", inQuotes(href)),
                  text("put a copy beside this file or map it in an XML catalog; nothing is fetched from a network"));
        return false;
    }
    // A few files that each include the next twice stand for a document of any size.
    constexpr std::uint64_t costOfOpening = 1000;
    if (!m_included.insert(std::filesystem::canonical(*file)).second && m_readers.size() > 1)
        limits::entityExpansion.enforce(m_repeatedBytes += std::filesystem::file_size(*file) + costOfOpening, where());
    if (parse != "text") {
        includeDocument(*file);
    } else if (const std::string content = readText(*file, limits::valueSize); isXmlText(content)) {
        m_next.characters(content);
    } else {
        throw Failure(error("bad-include", where(), text("%1 has a character that XML cannot hold", inQuotes(href)),
                            text("remove its control characters")));
    }
    return true;
}

void Includer::includeDocument(const std::filesystem::path& file)
{
    for (const Locator* reader : m_readers) {
        if (std::error_code isNoFile; std::filesystem::equivalent(reader->where().file, file, isNoFile)) {
            throw Failure(error("bad-include", where(), text("%1 would include itself", file.string()),
                                text("remove one xi:include of the loop")));
        }
    }
    Open wrapper{.hasDefaultNamespace = m_open.back().hasDefaultNamespace};
    if (wrapper.hasDefaultNamespace)
        wrapper.owed[""] = "";
    m_open.push_back(std::move(wrapper));
    DocumentReader(file, *this, m_options, m_monitor).read();
    m_open.pop_back();
}

} // namespace espalier::xml
