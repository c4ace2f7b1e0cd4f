#pragma once

#include "xml/events.h"

namespace espalier::formats {

using PlacePtr = std::shared_ptr<const FilePlace>;

inline PlacePtr placeCalled(Text words, bool endsWithLine = false)
{
    return std::make_shared<const FilePlace>(FilePlace{{}, std::move(words), endsWithLine});
}

/// Gives a handler the events of a file that is not XML, and tells it where they stand there.
class Events : private xml::Locator {
public:
    /// Starts the document.
    Events(std::string file, xml::Handler& handler);

    /// The place must last until the next move.
    void moveTo(int line, const PlacePtr& place)
    {
        m_line = line;
        m_place = &place;
        m_path = nullptr;
    }
    /// To the place that the path names when it is asked for, which is seldom.
    void moveAlong(int line, const std::string& path)
    {
        m_line = line;
        m_path = &path;
    }
    void open(const xml::NameView& name, std::span<const xml::Attribute> attributes = {})
    {
        m_tag.name = name;
        m_tag.attributes = attributes;
        m_handler.startElement(m_tag);
    }
    void openNil(const xml::NameView& name, std::vector<xml::Attribute> attributes);
    /// Throws a Failure if it has a character that XML lacks.
    void write(std::string_view value);
    /// An element with nothing but this text, which is not empty.
    void writeLeaf(const xml::NameView& name, std::string_view value);
    void close() { m_handler.endElement(); }
    /// Ends the root and the document.
    void finish();

    [[nodiscard]] Span where() const override { return spanAt(m_file, m_line, place()); }

    /// For what the line alone tells.
    static inline const PlacePtr nowhere;

private:
    void requireXmlText(std::string_view value) const;
    [[nodiscard]] int line() const override { return m_line; }
    [[nodiscard]] PlacePtr place() const override { return m_path ? placeCalled(text("%1", *m_path)) : *m_place; }

    std::string m_file;
    xml::Handler& m_handler;
    xml::StartTag m_tag;
    int m_line = 1;
    const PlacePtr* m_place = &nowhere;
    const std::string* m_path = nullptr;
};

} // namespace espalier::formats
