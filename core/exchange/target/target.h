#pragma once

#include "exchange/target/content.h"
#include "ir/program.h"

namespace espalier::exchange {

/// A constraint, as messages name it.
struct Cause {
    Text name;
    Span where;
};

/// The nodes of one place, each with a tuple of values.
struct Selection {
    PlaceId node = 0;
    /// For each field, the places that can hold it: the node's own, or ones below it.
    std::vector<std::vector<PlaceId>> fields;
    /// Whether the first field is what a dependency decides. A default does not stand in for that one.
    bool startsWithSubject = false;
};

/// Nodes with tuples that are compared within each node of the `scope`.
struct Identity {
    CauseId cause = 0;
    PlaceId scope = 0;
    std::vector<Selection> selections;
    /// Whether values are compared as their types say, so that the decimals 1 and 1.0 are equal.
    bool isTyped = true;
    schema::Count room = 0; ///< A key merges only under a parent that has more of its nodes.
    xml::Name name;         ///< Of the xs:key or xs:unique that it stands for, if any.
};

/// One function, which all dependencies with its name share.
struct Dependency {
    std::string function;
    Identity arguments;
    std::vector<PlaceId> subjects; ///< For each selection.
};

struct Reference {
    Identity referrers;
    Identity holders;
    /// How many of their selections, from the first, are of the reference's own scope and not of one inside it.
    std::size_t ownHolders = 0;
    /// Where a node can be added for a reference that has none, if anywhere.
    std::optional<Selection> home;
    /// Whether a node could be added at a place other than `home`, which may be absent.
    bool hasOtherHomes = false;
    /// Whether a node that is added for it can need another, without end.
    bool isCyclic = false;
    schema::Count room = schema::unbounded; ///< For nodes at the home, in one scope.

    [[nodiscard]] bool hasFewHomes() const { return room > 1 && room != schema::unbounded; }
};

/// All that is known about the solution before the source is read.
struct Target {
    /// The cause of merges that no key asked for.
    static constexpr CauseId onlyOne = 0;

    /// The mapping must be free of errors, and come from withIdentityAttributes().
    explicit Target(const ir::Program& mapping);

    /// The place that holds the value of a step: for `has` that of its tokens, unless the value is always just one.
    [[nodiscard]] PlaceId valuePlace(PlaceId place, const ir::NodeValue& test) const;

    /// The fields of keys, IDs and references. A null that stands in one only tells nodes apart.
    [[nodiscard]] std::set<PlaceId> identifyingPlaces() const;
    /// Whether a null that stands only there can be written as nil.
    [[nodiscard]] bool isNillable(PlaceId place) const;

    TargetTree tree;
    std::set<PlaceId> fedPlaces;                  ///< Those that a rule gives a value from the source.
    std::vector<std::vector<PlaceId>> stepPlaces; ///< By rule, then by step of its `to`.
    std::map<PlaceId, Content> contents;          ///< Of the elements.
    std::vector<Cause> causes;
    std::vector<Identity> keys;
    std::vector<Dependency> dependencies;
    std::vector<Reference> references;
};

/// Whether the step gives a value from the source. A null in such a place says that there was none.
bool isFed(const ir::Node& step);
/// The name that a step of the target makes.
xml::Name nameOf(const ir::Node& step);

} // namespace espalier::exchange
