#pragma once

#include "base/text_tools.h"
#include "schema/simple_type.h"
#include "schema/violations.h"
#include "xml/events.h"

#include <unordered_map>

namespace espalier::schema {

/// Checks that IDs are unique, and that each IDREF names one.
class IdChecker {
public:
    explicit IdChecker(Violations& violations) : m_violations(violations) {}

    /// Takes a valid value of any type. Returns false for an ID that is already taken.
    bool note(const SimpleType& type, std::string_view value, const xml::Locator& locator);
    void finish(const std::string& file);

private:
    struct Use {
        int line = 0; ///< Of the ID, or else of the first reference to it.
        bool defined = false;
    };

    bool noteToken(SimpleType::Role role, std::string_view token, const xml::Locator& locator);

    Violations& m_violations;
    std::unordered_map<std::string, Use, StringHash, std::equal_to<>> m_uses;
};

} // namespace espalier::schema
