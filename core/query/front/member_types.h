#pragma once

#include "functions/types.h"

namespace espalier::query {

/// How the values of a type compare where no one functions::Type says so: of gYear and its kin, of a list whose items
/// have several spellings, and of a union of unlike types. A value, or each item, is read as the first member that
/// takes it. Values of different members differ.
struct MemberTypes {
    /// In base 16, with the first member as the lowest digit. As a number it can stand in an index of SQLite.
    std::int64_t code = 0;

    /// None where the type's functions::Type is enough.
    static MemberTypes of(const schema::SimpleType& type, const schema::Schema& schema);
    /// The member that takes the values of this type, if there is one.
    [[nodiscard]] MemberTypes memberFor(functions::Type type) const;
    /// Whether a member other than plain text takes it.
    [[nodiscard]] bool takes(std::string_view text) const;
    [[nodiscard]] bool isPeriod() const;

    /// The same for equal values, and in their order. local:typed-key() is its equal in XQuery.
    [[nodiscard]] std::string keyOf(std::string_view text) const;
    /// For that function: "list", and the members.
    [[nodiscard]] std::vector<std::string> words() const;

    explicit operator bool() const { return code != 0; }
    bool operator==(const MemberTypes&) const = default;
};

} // namespace espalier::query
