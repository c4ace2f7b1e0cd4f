#pragma once

#include "schema/content_model.h"

#include <map>

namespace espalier::schema {

/// Lists texts that match an XSD pattern, by counting the matches of each length in each part of it.
class PatternSampler {
public:
    /// The pattern must be valid.
    explicit PatternSampler(std::string_view pattern);

    /// In characters.
    [[nodiscard]] std::size_t shortest() const { return m_terms[m_root].lengths.min; }
    /// The nth match of this length, if there are that many. An ambiguous pattern lists some more than once.
    std::optional<std::string> match(std::size_t length, Count n);

private:
    class Builder;
    using TermId = std::size_t;

    struct Term {
        enum class Kind { Empty, Character, Then, Or, Star };

        Kind kind = Kind::Empty;
        Occurs lengths{0, 0};
        TermId first = 0;
        TermId second = 0; ///< Of a star: the star itself, which follows each round.
        std::u32string characters;
    };

    /// The lengths that the first part of a Then or a Star can have in a match of this length.
    [[nodiscard]] Occurs firstLengths(const Term& term, Count length) const;
    Count count(TermId id, Count length);
    void write(TermId id, Count length, Count n, std::string& text);

    std::vector<Term> m_terms{1};
    TermId m_root = 0;
    std::map<std::pair<TermId, Count>, Count> m_counts;
};

} // namespace espalier::schema
