#pragma once

#include "exchange/sql/ids.h"
#include "schema/simple_type.h"

#include <exception>

namespace espalier::exchange {

using PlaceId = std::size_t;
using CauseId = std::size_t;

/// A target node, by its place and the row that holds it, and a value that it was given.
struct Site {
    PlaceId place = 0;
    Id row = 0;
    std::optional<std::string> value; ///< Absent for a null.
};

/// Thrown when the chase cannot go on. explainClash() turns it into a message.
struct Clash : std::exception {
    enum class Kind {
        TwoValues,
        TwoPlaces,
        Misfit,
        Dangling,
        Ambiguous,
        BadToken,
        StrayToken,
        WrongType,
        UnboundPrefix,
        NoPlaceholder,
        Unsettled
    };

    Clash(Kind why, Site one, Site another = {}, CauseId constraint = 0)
        : kind(why), first(std::move(one)), second(std::move(another)), cause(constraint)
    {
    }

    Kind kind;
    Site first;
    Site second;
    CauseId cause;
    /// Whether it followed a choice that nothing forced, so that another choice might have avoided it.
    bool followsGuess = false;
    /// Of a WrongType: the type that rejects the value, where a rule's xsi:type has settled that.
    const schema::SimpleType* givenType = nullptr;
};

/// A Site as SQL computes it.
struct SiteColumns {
    sql::Expr place;
    sql::Expr row;
    sql::Expr value;
};

inline sql::Expr number(std::size_t index)
{
    return sql::integer(static_cast<std::int64_t>(index));
}

/// The columns of a check's result, and of the table of values that must be equal.
inline std::vector<sql::Output> clashOutputs(const SiteColumns& first, const SiteColumns& second,
                                             const sql::Expr& cause)
{
    using sql::ColumnType;
    return {{first.place, "place", ColumnType::Id},
            {first.row, "holder", ColumnType::Id},
            {first.value, "value"},
            {second.place, "other_place", ColumnType::Id},
            {second.row, "other_holder", ColumnType::Id},
            {second.value, "other_value"},
            {cause, "cause", ColumnType::Id}};
}

} // namespace espalier::exchange
