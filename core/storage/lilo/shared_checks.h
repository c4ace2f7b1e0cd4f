#pragma once

#include "storage/lilo/derivation/layout.h"

namespace espalier::storage {

/// The long checks of values that many columns have. A large schema gives thousands of columns the same list of codes
/// or the same pattern, and every client parses all of a file's SQL when it opens it. So each is written once, as a
/// procedure that leaves its verdict in espalier_verdict.
class SharedChecks {
public:
    SharedChecks(const Grammar& grammar, const LiloLayout& layout);

    /// The name of the rule's procedure, which takes a value. Empty if each column has the check itself.
    [[nodiscard]] std::string procedureFor(const ValueRule& rule) const;
    /// Creates the procedures and their table.
    [[nodiscard]] std::string sql() const;

private:
    using Key = std::tuple<const schema::SimpleType*, std::optional<std::string>, bool>;

    std::map<Key, std::size_t> m_numbers;
    std::vector<std::string> m_conditions;
};

/// Null for a part whose column holds no value of the document.
const ValueRule* valueRuleOf(const Grammar& grammar, const Part& part);

} // namespace espalier::storage
