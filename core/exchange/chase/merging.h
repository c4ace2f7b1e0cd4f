#pragma once

#include "exchange/chase/fragment.h"
#include "exchange/chase/tuples.h"

namespace espalier::exchange {

/// Merges the rows that a key says are one, from the top down, and notes the values that must then be equal.
///
/// Two nodes of one scope can be one only if their ancestors are, so a key is enforced as a key among siblings on each
/// table between its scope and its nodes. With a guess, only the keys that use defaults are, and an element that may
/// stand once is merged although a wildcard has room for a second.
Procedure mergeByKeys(const Target& target, Licence licence, bool withLineage);

/// A table with the rows, as `holder`, whose children at some place do not fit its content model.
inline constexpr auto crowded = "chase$crowded";
/// By such a place: what makes room there.
using Sharing = std::map<PlaceId, Procedure>;
/// Lets firings that agree in `sameness` share the nodes that they made in a crowded row. Returns whether the rule's
/// fragment has a node that there is only so much room for.
bool addSharing(Sharing& sharing, const Target& target, const Fragment& fragment, const sql::Exprs& sameness,
                bool withLineage);

/// Where that is not enough, lets siblings be one that are equal in all that they have.
void addSharingByValue(Sharing& sharing, const Target& target, bool withLineage);
bool maySharePlaceByValue(const Target& target, PlaceId place);

/// The keys among siblings that are forced and read nothing but the row itself, by the owner of their table.
std::multimap<PlaceId, Selection> keysWithinRows(const Target& target);

/// Checks that no key has one value at two places, as their nodes could never be one.
Procedure checkKeysAcrossPlaces(const Target& target);

} // namespace espalier::exchange
