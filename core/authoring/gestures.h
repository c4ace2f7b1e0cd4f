#pragma once

#include "authoring/connections.h"
#include "authoring/model/way.h"

/// What the mouse does in the Mapping mode. No gesture throws: each gives a Change, which may be a refusal. All refuse
/// while the text has a syntax error, and none leaves one. They are quick enough to try while a drag hovers.
///
/// `rule` names the selected rule, or is empty. It decides between the rules that fit, and a rule that has no
/// connections yet takes any gesture. A rule that does not fit is left alone.
namespace espalier::authoring {

/// What a drag from a source to a target would do, and what it has to ask first.
Offer offerFor(const CheckedProject& project, const NodePath& source, const NodePath& target,
               std::string_view rule = {});
/// That drag. It is refused if there is a question and `way` is none of its answers, so that a field never changes how
/// many records there are unless the analyst has chosen that.
Change connectNodes(const CheckedProject& project, const NodePath& source, const NodePath& target,
                    std::string_view rule = {}, Way way = Way::Plain);
/// A drag from a source to a source: their values must be equal.
Change joinSources(const CheckedProject& project, const NodePath& first, const NodePath& second,
                   std::string_view rule = {});
/// A drag from a target to a target: both get the same value, which is invented unless one of them has a value.
Change shareValue(const CheckedProject& project, const NodePath& first, const NodePath& second,
                  std::string_view rule = {});

enum class Comparison {
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Contains,
    StartsWith,
    EndsWith,
    Matches,
    IsPresent,
    IsAbsent,
};

/// `value` is plain text. It is compared as a number if it is one, and the source's type or an ordering calls for that.
Change addFilter(const CheckedProject& project, const NodePath& source, Comparison comparison, std::string_view value,
                 std::string_view rule = {});
/// `value` is plain text. It replaces whatever the rule gave the target.
Change setConstant(const CheckedProject& project, const NodePath& target, std::string_view value,
                   std::string_view rule = {});

/// What the target gets now, to start editing from: "$1" for a plain connection, and empty for none.
Formula formulaOf(const CheckedProject& project, const NodePath& target, std::string_view rule = {});
Change setFormula(const CheckedProject& project, const NodePath& target, const Formula& formula,
                  std::string_view rule = {});

/// Puts or removes the `?` on a node of a rule.
Change setOptional(const CheckedProject& project, Side side, const NodePath& node, bool isOptional,
                   std::string_view rule = {});

/// Puts or removes the `[1]` on a repeating source, so that it counts as one optional field of its parent.
Change setOnlyFirst(const CheckedProject& project, const NodePath& source, bool isOnlyFirst,
                    std::string_view rule = {});

/// "Group by this": adds the field to the key of the nearest repeating element at or above it. Call it for each field
/// of a key that has several.
Change groupBy(const CheckedProject& project, const NodePath& field);
Change ungroup(const CheckedProject& project, const NodePath& field);
/// The target's value is a function of the fields, which lie under its parent. No fields removes the dependency.
Change setDependency(const CheckedProject& project, const NodePath& target, const std::vector<NodePath>& fields);

/// Also removes the steps that only it needed, and its rule if nothing is left of that.
Change removeConnection(const CheckedProject& project, const Connection& connection);
/// Moves the end of the connection that is at `from` to `to`, on the same side.
Change reroute(const CheckedProject& project, const Connection& connection, Side side, const NodePath& from,
               const NodePath& to);

/// A rule from root to root, without connections. An empty name gets a free one.
Change addRule(const CheckedProject& project, std::string_view name = {});
Change renameRule(const CheckedProject& project, std::string_view rule, std::string_view name);
Change removeRule(const CheckedProject& project, std::string_view rule);

} // namespace espalier::authoring
