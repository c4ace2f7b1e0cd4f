#pragma once

#include "exchange/target/target_tree.h"
#include "relational/database.h"

#include <set>
#include <unordered_map>

namespace espalier::exchange {

/// Calls the nulls of the target's tables _N1, _N2 and so on, in the order in which they are first asked for.
class NullLabels {
public:
    NullLabels(const TargetTree& tree, sql::Database& database) : m_tree(tree), m_database(database) {}

    static std::string label(std::int64_t number);

    std::string of(Id null);
    [[nodiscard]] std::size_t count() const { return m_numbers.size(); }

private:
    void findLookalikes();

    const TargetTree& m_tree;
    sql::Database& m_database;
    std::unordered_map<Id, std::int64_t> m_numbers;
    std::int64_t m_lastNumber = 0;
    /// Constants that read like a label. A null that took their number would seem equal to them.
    std::set<std::string> m_lookalikes;
};

} // namespace espalier::exchange
