#pragma once

#include "exchange/output/null_labels.h"
#include "exchange/output/stand_ins.h"
#include "exchange/plan/plan.h"

#include <unordered_set>

namespace espalier::exchange {

/// How the nulls of a solution are written: as labels, as nil, or as values of a type that forbids a label.
class NullTexts {
public:
    NullTexts(const Plan& plan, sql::Database& database, const Monitor& monitor);

    /// Whether the null is the value of a nillable element and stands nowhere else. Then it needs no spelling.
    [[nodiscard]] bool isNil(Id null) const { return m_nils.contains(null); }
    [[nodiscard]] bool hasNils() const { return !m_nils.empty(); }
    /// Whether its spelling would pass for data. That of a key, a reference or a `new` value only tells nodes apart.
    [[nodiscard]] bool isPlaceholder(Id null) const { return m_standIns.covers(null) && !isIdentifier(null); }
    /// Throws a Clash if its types have no value to give.
    std::string spell(Id null, PlaceId place, Id row);

    /// The distinct nulls that have been written.
    [[nodiscard]] std::size_t count() const { return m_labels.count() + m_standIns.count(); }
    /// One for each place at which a placeholder has been written, or a label that no `new` asked for.
    [[nodiscard]] std::vector<Finding> findings() const;

private:
    struct MadeUp {
        std::string example;
        std::size_t count = 0;
    };

    [[nodiscard]] bool isIdentifier(Id null) const
    {
        return null >= ids::firstInvented || m_identifiers.contains(null);
    }
    [[nodiscard]] std::vector<PlaceId> findStrictPlaces() const;
    [[nodiscard]] std::unordered_set<Id> findIdentifiers() const;
    [[nodiscard]] std::unordered_set<Id> findNils() const;

    const Plan& m_plan;
    const TargetTree& m_tree;
    sql::Database& m_database;
    NullLabels m_labels;
    std::vector<PlaceId> m_strict; ///< Those that may hold a null, and whose types forbid a label.
    std::unordered_set<Id> m_identifiers;
    std::unordered_set<Id> m_nils;
    StandIns m_standIns;
    std::map<std::pair<PlaceId, Finding::Kind>, MadeUp> m_madeUp;
};

/// `example` is the first of the `count` values that were made up at the path.
Finding placeholderFinding(const std::string& path, const schema::SimpleType& type, std::string_view example,
                           std::size_t count, Span where);

Finding inventionFinding(const std::string& path, std::string_view example, std::size_t count, Span where);

} // namespace espalier::exchange
