#pragma once

#include "xml/scan/name_table.h"
#include "xml/scan/tokens.h"

namespace espalier::xml::scan {

/// Takes the chunks of a document apart, from its root element on.
///
/// It never explains. A mistake, a construct that it does not know, and the end of the chunk all just end its scan.
class Scanner {
public:
    explicit Scanner(bool requiresBoundPrefixes) : m_names(requiresBoundPrefixes) {}

    /// Adds tokens for as many bytes as it can, and returns how many. The next chunk must start with the rest.
    std::size_t scan(ScannedChunk& scanned);
    [[nodiscard]] bool isPastRoot() const { return m_hasRoot && m_open.empty(); }

private:
    struct Open {
        const Spelling* spelling = nullptr;
        std::size_t outerBindings = 0;
    };

    /// Where the next of some byte stands, searched for again only once the scan has passed it.
    class Lookout {
    public:
        Lookout() = default;
        Lookout(char wanted, std::string_view bytes) : m_wanted(wanted), m_end(bytes.data() + bytes.size())
        {
            search(bytes.data());
        }
        bool sees(const char* from, const char* to)
        {
            if (m_next < from)
                search(from);
            return m_next < to;
        }

    private:
        void search(const char* from) { m_next = findByte(m_wanted, from, m_end); }

        char m_wanted = 0;
        const char* m_next = nullptr;
        const char* m_end = nullptr;
    };

    static const char* findByte(char wanted, const char* from, const char* end);

    // Each returns where it has come to, or null if it cannot go on.
    const char* text(const char* at, Token& token);
    const char* resolvedText(const char* at, Token& token);
    const char* markup(const char* at, Token& token);
    const char* startTag(const char* at, Token& token);
    const char* attributes(const char* at);
    const char* attribute(const char* at);
    const char* endTag(const char* at);
    [[nodiscard]] const char* comment(const char* at) const;
    [[nodiscard]] const char* instruction(const char* at) const;

    bool bindNamespaces(Token& token);
    bool nameAttributes(Token& token);
    /// The sound bytes from here on.
    [[nodiscard]] std::string_view restFrom(const char* at) const { return {at, at < m_end ? m_end : at}; }

    NameTable m_names;
    std::vector<Open> m_open;
    bool m_hasRoot = false;

    ScannedChunk* m_scanned = nullptr;
    const char* m_end = nullptr; ///< Of the sound bytes.
    Lookout m_ampersands;
    Lookout m_brackets;
    /// Those of the current tag, with the declarations of namespaces.
    std::vector<std::pair<std::string_view, std::string_view>> m_attributes;
};

} // namespace espalier::xml::scan
