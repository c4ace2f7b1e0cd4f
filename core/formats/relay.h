#pragma once

#include "formats/events.h"

namespace espalier::formats {

/// Passes the events of one document on as those of a file of another name.
class Relay : public xml::Handler, public xml::Locator {
public:
    Relay(xml::Handler& next, std::string file) : m_next(next), m_file(std::move(file)) {}

    void startDocument(const xml::Locator& locator) override
    {
        m_locator = &locator;
        m_next.startDocument(*this);
    }
    void startElement(const xml::StartTag& tag) override { m_next.startElement(tag); }
    void endElement() override { m_next.endElement(); }
    void characters(std::string_view text) override { m_next.characters(text); }
    void whitespace(std::string_view text) override { m_next.whitespace(text); }
    void endDocument() override { m_next.endDocument(); }

    [[nodiscard]] int line() const override { return m_locator->line(); }
    [[nodiscard]] Span where() const override { return spanAt(m_file, line(), place()); }
    [[nodiscard]] PlacePtr place() const override
    {
        const PlacePtr own = m_locator->place();
        // The columns of a table come again and again, and the paths of JSON do not.
        constexpr std::size_t mostKept = 4000;
        if (m_places.size() > mostKept)
            m_places.clear();
        PlacePtr& named = m_places[own];
        if (!named)
            named = std::make_shared<const FilePlace>(
                FilePlace{m_file, own ? own->words : Text(), own && own->endsWithLine});
        return named;
    }

private:
    xml::Handler& m_next;
    const xml::Locator* m_locator = nullptr;
    std::string m_file;
    mutable std::map<PlacePtr, PlacePtr> m_places;
};

} // namespace espalier::formats
