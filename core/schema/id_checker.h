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
        std::uint64_t start : 36 = 0; ///< Of its token in `m_tokens`, or 0 if the slot is free.
        std::uint64_t hash : 27 = 0;
        std::uint64_t isDefined : 1 = 0;
    };

    /// References are looked up many at a time, so that the waits for memory overlap.
    struct Waiting {
        std::size_t start = 0; ///< In `m_waitingTokens`.
        std::size_t size = 0;
        std::uint32_t hash = 0;
        int line = 0;
    };

    [[nodiscard]] int lineOf(Use use) const;
    [[nodiscard]] Use& firstSlotFor(std::uint32_t hash) { return m_uses[hash & (m_uses.size() - 1)]; }
    /// Adds the token with this line if it is new.
    Use& useOf(std::string_view token, std::uint32_t hash, int line);
    void grow();

    bool define(std::string_view token, const xml::Locator& locator);
    void refer(std::string_view token, int line);
    void settleReferences();

    Violations& m_violations;
    std::vector<Use> m_uses = std::vector<Use>(64); ///< Their number is a power of two.
    std::size_t m_count = 0;
    /// For each token: the line of its ID, or else of the first reference to it; its text; a zero byte.
    std::string m_tokens;
    std::vector<Waiting> m_waiting;
    std::string m_waitingTokens;
};

} // namespace espalier::schema
