#pragma once

#include "base/text_tools.h"
#include "xml/reader.h"

#include <utility>

namespace espalier::test {

/// All that a handler learns of a document, as text. Runs of characters are joined, as readers may split them anywhere.
class Transcript : public xml::Handler {
public:
    /// With a `chunkSize` the document counts as large, so the scanner gets it. Without one, libxml2 reads it alone.
    Transcript(const std::filesystem::path& document, std::size_t chunkSize, xml::ReadOptions options = {})
    {
        options.largeFile = chunkSize > 0 ? 0 : std::numeric_limits<std::uintmax_t>::max();
        options.chunkSize = chunkSize;
        try {
            xml::read(document, *this, options);
        } catch (const Failure& failure) {
            add(failure.what());
        }
    }

    [[nodiscard]] const std::string& text() const { return m_text; }
    /// The elements that came from the scanner, and from libxml2.
    [[nodiscard]] std::pair<int, int> elementsByReader() const { return m_elements; }

    void startDocument(const xml::Locator& locator) override
    {
        m_locator = &locator;
        add("start");
    }
    void doctype(std::string_view text) override { add(text); }
    void startElement(const xml::StartTag& tag) override
    {
        ++(tag.name.number != 0 ? m_elements.first : m_elements.second);
        std::string line = '<' + spell(tag.name) + " on " + std::to_string(m_locator->line());
        for (const xml::NamespaceBinding& binding : tag.bindings)
            line.append(" binds ").append(binding.prefix).append("=").append(binding.uri);
        for (const xml::Attribute& each : tag.attributes)
            line.append(each.isDefault ? " default " : " ").append(spell(each.name)).append("=").append(each.value);
        add(line);
    }
    void endElement() override { add("end on " + std::to_string(m_locator->where().line)); }
    void characters(std::string_view text) override { m_characters += text; }
    void whitespace(std::string_view text) override { m_characters += isBlank(text) ? text : "(not blank)"; }
    void comment(std::string_view text) override { add("comment " + std::string(text)); }
    void instruction(std::string_view target, std::string_view data) override
    {
        add("instruction " + std::string(target) + '|' + std::string(data));
    }
    void endDocument() override { add("done"); }

private:
    static std::string spell(const xml::NameView& name)
    {
        return std::string(name.prefix).append("{").append(name.uri).append("}").append(name.local);
    }

    void add(std::string_view event)
    {
        if (!m_characters.empty())
            m_text += "text " + std::exchange(m_characters, {}) + "|\n";
        m_text.append(event).append("|\n");
    }

    const xml::Locator* m_locator = nullptr;
    std::string m_text;
    std::string m_characters;
    std::pair<int, int> m_elements;
};

} // namespace espalier::test
