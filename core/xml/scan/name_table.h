#pragma once

#include "xml/events.h"

#include <array>
#include <cstring>
#include <map>
#include <optional>
#include <set>
#include <vector>

namespace espalier::xml::scan {

/// A name as a chunk spells it. Its first bytes are kept as numbers, which compare in a step each.
class Spelling {
public:
    Spelling() = default;
    /// It reads 16 bytes from the start of the text, however short that is.
    explicit Spelling(std::string_view text) : m_text(text), m_head(headOf(text.data(), text.size())) {}

    [[nodiscard]] std::string_view text() const { return m_text; }
    [[nodiscard]] std::uint64_t hash() const
    {
        constexpr std::uint64_t goldenRatio = 0x9E3779B97F4A7C15U;
        return ((m_head[0] + m_text.size()) * goldenRatio + m_head[1]) * goldenRatio;
    }

    /// Whether the bytes of a chunk start with it. Those end in a zero, which no name holds.
    [[nodiscard]] bool standsAt(const char* bytes) const
    {
        const Head head = headOf(bytes, m_text.size());
        return ((head[0] ^ m_head[0]) | (head[1] ^ m_head[1])) == 0 &&
               (m_text.size() <= sizeof head || std::strncmp(bytes, m_text.data(), m_text.size()) == 0);
    }

    /// The same name, with its text kept elsewhere.
    [[nodiscard]] Spelling keptIn(std::string_view copy) const
    {
        Spelling kept = *this;
        kept.m_text = copy;
        return kept;
    }

private:
    using Head = std::array<std::uint64_t, 2>;

    static Head headOf(const char* bytes, std::size_t size)
    {
        static constexpr std::array<signed char, 2 * sizeof(Head)> onesThenZeros{-1, -1, -1, -1, -1, -1, -1, -1,
                                                                                 -1, -1, -1, -1, -1, -1, -1, -1};
        Head head;
        Head mask;
        std::memcpy(&head, bytes, sizeof head);
        std::memcpy(&mask, &onesThenZeros[sizeof mask - std::min(size, sizeof mask)], sizeof mask);
        return {head[0] & mask[0], head[1] & mask[1]};
    }

    std::string_view m_text;
    Head m_head{};
};

/// The names of a document, each kept once and given a number, and the namespaces that are in scope.
/// What it returns stays as it is for as long as the table lives, so another thread may read it.
class NameTable {
public:
    struct Entry {
        Spelling spelling;
        NameView name;
    };

    explicit NameTable(bool requiresBoundPrefixes) : m_requiresBoundPrefixes(requiresBoundPrefixes) {}

    /// Nothing for what is no qualified name, is XInclude's or has a prefix that must be bound, or if the table is
    /// full.
    const Entry* find(const Spelling& spelling, bool isAttribute)
    {
        Recent& recent = m_recent[isAttribute ? 1 : 0][spelling.hash() >> (64 - recentBits)];
        const bool isKnown = recent.scope == m_scope && recent.spelling.text().size() == spelling.text().size() &&
                             recent.spelling.standsAt(spelling.text().data());
        return isKnown ? recent.entry : search(spelling, isAttribute, recent);
    }

    /// Nothing if the declaration is a mistake or touches a reserved name, or if the table is full.
    std::optional<NamespaceBinding> bind(std::string_view prefix, std::string_view uri);
    [[nodiscard]] std::size_t bindingCount() const { return m_bindings.size(); }
    /// Drops all but the first bindings.
    void keepBindings(std::size_t count)
    {
        if (count < m_bindings.size()) {
            m_bindings.resize(count);
            ++m_scope;
        }
    }

private:
    struct Recent {
        Spelling spelling;
        const Entry* entry = nullptr;
        std::uint64_t scope = 0;
    };
    static constexpr unsigned recentBits = 10;

    const Entry* search(const Spelling& spelling, bool isAttribute, Recent& recent);
    [[nodiscard]] std::optional<std::string_view> uriFor(std::string_view prefix, bool isAttribute) const;
    std::optional<std::string_view> keep(std::string_view text);

    bool m_requiresBoundPrefixes;
    std::set<std::string, std::less<>> m_texts;
    std::size_t m_textBytes = 0;
    /// By spelling and namespace.
    std::map<std::pair<std::string_view, std::string_view>, Entry> m_entries;
    std::vector<NamespaceBinding> m_bindings;
    std::uint64_t m_scope = 1; ///< Changes whenever the bindings do.
    /// For elements and for attributes: the last name that was found with each hash.
    std::array<std::vector<Recent>, 2> m_recent{std::vector<Recent>(1U << recentBits),
                                                std::vector<Recent>(1U << recentBits)};
};

} // namespace espalier::xml::scan
