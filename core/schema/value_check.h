#pragma once

#include "base/text_tools.h"
#include "schema/primitives.h"
#include "schema/simple_type.h"

namespace espalier::schema {

/// Decides the values of one simple type: the one place that does. It holds what is worked out once for the type.
class ValueCheck {
public:
    explicit ValueCheck(const SimpleType& type);
    ValueCheck(const ValueCheck&) = delete;
    ValueCheck& operator=(const ValueCheck&) = delete;

    /// `type` is the one that this was made for, and the value is normalised.
    [[nodiscard]] bool accepts(const SimpleType& type, std::string_view value,
                               const xml::NamespaceScope* namespaces) const;
    [[nodiscard]] bool holdsNames() const { return m_holdsNames; }

private:
    [[nodiscard]] bool isAtom(const SimpleType& type, std::string_view value) const;
    [[nodiscard]] bool isListed(const SimpleType& type, std::string_view value,
                                const xml::NamespaceScope* namespaces) const;

    const Primitive& m_primitive;
    bool (*m_isLiteral)(std::string_view text); ///< Of the nearest built-in type.
    bool m_limitsDecimals;                      ///< Whether it is a decimal type with a bound, or a limit on digits.
    std::string m_lower;
    std::string m_upper;
    DecimalDigits m_lowerDigits{m_lower};
    DecimalDigits m_upperDigits{m_upper};
    bool m_holdsNames;
    bool m_listsTexts;  ///< Whether each value has one spelling, so that no identity need be made.
    StringSet m_listed; ///< The values of the enumeration, as texts or identities.
};

} // namespace espalier::schema
