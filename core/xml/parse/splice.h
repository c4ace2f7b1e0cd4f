#pragma once

#include "base/changed_file.h"
#include "xml/events.h"

namespace espalier::xml {

/// Makes one document of the readings of a file by several readers, each of which goes on where the last gave up.
/// To the readers it is the handler, and to the real handler the locator.
class Splice final : public Handler, public Locator {
public:
    Splice(const std::filesystem::path& file, Handler& next) : m_file(file), m_stamp(stampOf(file)), m_next(next) {}

    /// Counts starts, ends, comments and instructions that a reader gave the real handler itself.
    void countMarkup(std::uint64_t count) { m_given += count; }

    /// A later reading drops what was given before.
    void startDocument(const Locator& locator) override
    {
        const bool isFirst = m_locator == nullptr;
        m_locator = &locator;
        m_seen = 0;
        if (isFirst)
            m_next.startDocument(*this);
    }
    void doctype(std::string_view text) override
    {
        if (isNewMarkup())
            m_next.doctype(text);
    }
    void startElement(const StartTag& tag) override
    {
        if (isNewMarkup())
            m_next.startElement(tag);
    }
    void endElement() override
    {
        if (isNewMarkup())
            m_next.endElement();
    }
    void characters(std::string_view text) override
    {
        if (m_seen == m_given)
            m_next.characters(text);
    }
    void comment(std::string_view text) override
    {
        if (isNewMarkup())
            m_next.comment(text);
    }
    void instruction(std::string_view target, std::string_view data) override
    {
        if (isNewMarkup())
            m_next.instruction(target, data);
    }
    void endDocument() override
    {
        if (m_seen < m_given)
            throw changedWhileRead({m_file.string()});
        m_next.endDocument();
    }

    [[nodiscard]] int line() const override { return m_locator->line(); }
    [[nodiscard]] Span where() const override { return m_locator->where(); }

private:
    bool isNewMarkup()
    {
        if (m_seen++ == m_given) {
            ++m_given;
            return true;
        }
        // The readings fit together only if they saw the same bytes.
        if (m_seen == m_given && stampOf(m_file) != m_stamp)
            throw changedWhileRead({m_file.string()});
        return false;
    }

    std::filesystem::path m_file;
    std::string m_stamp;
    Handler& m_next;
    const Locator* m_locator = nullptr;
    std::uint64_t m_given = 0;
    std::uint64_t m_seen = 0; ///< In the current reading.
};

} // namespace espalier::xml
