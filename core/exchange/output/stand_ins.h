#pragma once

#include "exchange/target/target.h"
#include "relational/database.h"
#include "schema/placeholder.h"

#include <unordered_map>
#include <unordered_set>

namespace espalier::exchange {

void forEachNull(const TargetTree& tree, PlaceId place, sql::Database& database, const std::function<void(Id)>& visit);

/// The values from which that of a `new` null must differ: all at those of the places whose types have enough.
Identity freshValues(const Target& target, const std::vector<PlaceId>& strict);

/// Picks a placeholder for each null that stands where a label such as _N1 would be invalid.
///
/// A null has one placeholder wherever it stands, so that joins still hold. Tuples of a key, or arguments of a
/// dependency, that differ by a null still differ by its placeholder.
class StandIns {
public:
    /// `strict` are the places whose types forbid labels, in order. The `nils` need no value.
    StandIns(const Target& target, const std::vector<PlaceId>& strict, const std::unordered_set<Id>& nils,
             sql::Database& database, const Monitor& monitor);

    [[nodiscard]] bool covers(Id null) const { return m_choices.contains(null); }
    /// For a null that this covers. There is none if no value could be found.
    [[nodiscard]] const std::string* find(Id null) const { return m_choices.at(null).text; }
    [[nodiscard]] std::size_t count() const { return m_choices.size(); }

private:
    /// The values that several types all accept.
    class Series {
    public:
        explicit Series(std::vector<schema::SimpleTypePtr> types);

        const std::string* at(std::size_t index);
        [[nodiscard]] const std::vector<schema::SimpleTypePtr>& types() const { return m_types; }

    private:
        std::vector<schema::SimpleTypePtr> m_types;
        std::deque<schema::Placeholders> m_sources;
        std::deque<std::string> m_values;
    };

    struct Choice {
        Series* series = nullptr;
        const std::string* text = nullptr;
    };

    class Distinctions;

    void requireType(Choice& choice, const schema::SimpleTypePtr& type);

    std::map<std::vector<schema::SimpleTypePtr>, Series> m_series;
    std::unordered_map<Id, Choice> m_choices;
};

} // namespace espalier::exchange
