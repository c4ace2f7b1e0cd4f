#pragma once

#include "project/documents.h"
#include "support/scratch.h"

namespace espalier::test {

/// A document that was shredded into "stored.db". Its source files are gone, so nothing can depend on them.
class Stored {
public:
    explicit Stored(std::string_view document, std::string_view schemaName = {}, std::string_view schema = {},
                    Scheme scheme = Scheme::Inline);

    [[nodiscard]] const Scratch& scratch() const { return m_scratch; }
    [[nodiscard]] std::filesystem::path file() const { return m_scratch.path("stored.db"); }
    [[nodiscard]] std::string published() const;
    /// The rows on a line each, with "|" between their values.
    [[nodiscard]] std::string query(const std::string& select) const;
    void change(const std::string& statements) const;
    /// Runs them in one transaction with foreign keys on, as any client would. Returns "accepted", or else SQLite's
    /// message and what espalier_problem says.
    [[nodiscard]] std::string verdictOn(const std::string& statements) const;

private:
    Scratch m_scratch;
};

inline constexpr std::array allSchemes{Scheme::Inline, Scheme::Edge, Scheme::Lilo};
inline constexpr std::array validatingSchemes{Scheme::Edge, Scheme::Lilo};

std::string publishedFrom(const std::filesystem::path& file);

/// All that Qt's parser reports of a document, with prefixes and the order of attributes, one event a line.
std::string eventsOf(const std::string& document);

} // namespace espalier::test
