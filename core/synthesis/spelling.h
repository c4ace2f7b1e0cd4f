#pragma once

#include "exchange/output/prefixes.h"
#include "schema/placeholder.h"
#include "synthesis/search.h"

namespace espalier::synthesis {

/// For all names that the grammar of a problem has.
exchange::Prefixes prefixesOf(const Problem& problem);
xml::Name typeAttribute();

/// One of the null's types that rejects the text, or null.
schema::SimpleTypePtr typeRejecting(std::string_view text, const FreshNull& null, const Values& values);

/// How a null is written.
struct NullText {
    std::string text;
    bool isPlaceholder = false;
};

/// Hands out labels, and placeholders where a type forbids labels.
class NullTexts {
public:
    explicit NullTexts(const Values& values) : m_values(values) {}

    /// Whether the null's types take the next label.
    [[nodiscard]] bool takesLabel(const FreshNull& null) const;
    /// There is none if no value of the null's types can be found. With `isFresh` it differs from all other values as
    /// long as its types have enough.
    std::optional<NullText> next(const FreshNull& null, bool isFresh);
    [[nodiscard]] std::size_t count() const { return m_count; }

private:
    struct Series {
        schema::Placeholders source;
        std::optional<std::string> first;
    };

    [[nodiscard]] std::size_t nextLabel() const;

    const Values& m_values;
    std::size_t m_count = 0;
    std::size_t m_lastLabel = 0;
    std::map<std::set<std::size_t>, Series> m_series;
    std::set<std::string> m_distinct;
};

} // namespace espalier::synthesis
