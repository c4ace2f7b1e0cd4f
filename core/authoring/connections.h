#pragma once

#include "authoring/model/connection.h"
#include "authoring/model/outline.h"

#include <map>
#include <set>

namespace espalier::authoring {

/// In rule order. A step with `*` or `//` is drawn at the shallowest node that it can match.
/// An `instead of` has lines at the first places where a copy meets it, and at all in the `unfolded` source elements.
std::vector<Connection> connectionsOf(const CheckedProject& project, const std::set<NodePath>& unfolded = {});

/// What a tree shows beside a node, beyond what its declaration says.
struct Marks {
    bool isUnfed = false;          ///< The target will have it, but no rule gives it a value.
    bool isKeyField = false;       ///< Of a `key` line, an xs:key or xs:unique, or an ID.
    bool isGrouped = false;        ///< A field of a `key` line, which ungroup() can take out.
    bool isReference = false;      ///< An IDREF, or a field of an xs:keyref.
    bool isOptionalInRule = false; ///< Some rule has it with a `?`.
    bool isOnlyFirst = false;      ///< Some rule has it with `[1]`.
    std::vector<std::string> keys; ///< The keys that tell these elements apart, each as its fields: "name, @year".
    std::string dependency;        ///< Such as "employer(name)".
    std::vector<NodePath> dependsOn;
};

/// The marks of one side of one state of a project. Making it is linear in the rules, and a look-up in the depth.
class Marker {
public:
    Marker(const CheckedProject& project, Side side);

    [[nodiscard]] Marks of(const NodePath& path) const;
    /// The target's unfed nodes.
    [[nodiscard]] std::vector<NodePath> unfed(std::size_t most = 200) const;

private:
    /// Whether the target has the node wherever it has its parent, and no copy decides that.
    [[nodiscard]] bool isPresent(const OutlineNode& node) const;
    /// Whether it is the first branch of a required choice of which no rule makes any.
    [[nodiscard]] bool leadsOpenChoice(const OutlineNode& node) const;
    [[nodiscard]] bool lacksValue(const OutlineNode& node) const;

    std::optional<Outline> m_outline;
    Side m_side;
    std::map<NodePath, Marks> m_marks; ///< Of each node that a rule or a constraint mentions.
    std::set<NodePath> m_copied;       ///< The targets of copies, which feed all under them.
    std::map<NodePath, bool> m_made;   ///< The nodes that rules make, and whether they get a value.
};

} // namespace espalier::authoring
