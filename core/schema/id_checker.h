#pragma once

#include "base/text_tools.h"
#include "schema/simple_type.h"
#include "schema/violations.h"
#include "xml/events.h"

#include <vector>

namespace espalier::schema {

/// Checks that IDs are unique, and that each IDREF names one.
class IdChecker {
public:
    explicit IdChecker(Violations& violations) : m_violations(violations) {}

    /// Takes a valid value of any type. Returns false for an ID that is already taken.
    bool note(const SimpleType& type, std::string_view value, const xml::Locator& locator);
    void finish(const std::string& file);

private:
    /// A slot of a table with open addressing. Look-ups are random, so what counts is that each touches little memory.
    struct Use {
        std::uint64_t start : 47 = 0; ///< Of its token in `m_tokens`, or 0 if the slot is free.
        std::uint64_t tag : 16 = 0;   ///< A part of the token's hash.
        std::uint64_t isDefined : 1 = 0;
    };

    [[nodiscard]] std::string_view tokenOf(Use use) const { return m_tokens.data() + use.start; }
    [[nodiscard]] int lineOf(Use use) const;
    Use& slotFor(std::string_view token);
    void grow();

    bool noteToken(SimpleType::Role role, std::string_view token, const xml::Locator& locator);

    Violations& m_violations;
    std::vector<Use> m_uses; ///< Their number is a power of two.
    std::size_t m_count = 0;
    /// For each token: the line of its ID, or else of the first reference to it; its text; a zero byte.
    std::string m_tokens;
};

} // namespace espalier::schema
