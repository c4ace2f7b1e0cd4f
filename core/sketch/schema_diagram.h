#pragma once

#include "base/diagram.h"
#include "sketch/parts.h"

#include <set>

namespace espalier::sketch {

/// How much of a schema a diagram shows. Unfolding a real schema is exponential, so there is always a bound.
struct Viewpoint {
    static constexpr std::size_t poster = 2000;

    /// A graph has one node for each declaration. A tree has one for each way to it, and stops where a type repeats.
    bool isTree = false;
    /// Elements are unfolded from the root outwards for as long as the diagram has no more nodes than this.
    std::size_t mostNodes = poster;
    /// The user's exceptions to that.
    std::map<PartId, bool> isUnfolded;
    /// Words a sentence in the user's language.
    std::function<std::string(const Text&)> translate = &Text::str;
};

struct SchemaDiagram {
    /// Attributes are rows. The id of a node or a row is its PartId. In a graph, the edge of each further use of a
    /// declaration has that use's id.
    diagram::Diagram diagram;
    /// The nodes that have more under them than is shown.
    std::set<PartId> folded;
    /// The fields of keys that are shown, and for each reference the one of them that it names.
    std::vector<PartId> keys;
    std::map<PartId, PartId> references;

    /// The part if it is shown, or else the nearest that is shown on the way to it, or else the root.
    [[nodiscard]] PartId nearestTo(PartId id) const;
};

SchemaDiagram diagramOf(const schema::DocumentType& type, const Viewpoint& viewpoint);

/// All of a schema that a few screens can hold. Of a larger one, little more than the root and what the user unfolded.
SchemaDiagram overviewOf(const schema::DocumentType& type, Viewpoint viewpoint);

/// The same diagram as an indented list.
std::string listingOf(const diagram::Diagram& diagram);

/// "0..1" or "1..*", and nothing for exactly one.
std::string multiplicity(schema::Occurs occurs);

} // namespace espalier::sketch
