#pragma once

#include "support/scratch.h"

namespace espalier::test {

/// A document that was shredded into "stored.db". Its source files are gone, so nothing can depend on them.
class Stored {
public:
    explicit Stored(std::string_view document, std::string_view schemaName = {}, std::string_view schema = {});

    [[nodiscard]] const Scratch& scratch() const { return m_scratch; }
    [[nodiscard]] std::filesystem::path file() const { return m_scratch.path("stored.db"); }
    [[nodiscard]] std::string published() const;
    /// The rows on a line each, with "|" between their values.
    [[nodiscard]] std::string query(const std::string& select) const;
    void change(const std::string& statements) const;

private:
    Scratch m_scratch;
};

std::string publishedFrom(const std::filesystem::path& file);

/// All that Qt's parser reports of a document, with prefixes and the order of attributes, one event a line.
std::string eventsOf(const std::string& document);

} // namespace espalier::test
