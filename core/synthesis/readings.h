#pragma once

#include "ir/program.h"

/// The chase takes target patterns of named child steps. A reading of a rule is such a pattern, with one path of the
/// schema in place of each `*` and `//`.
namespace espalier::synthesis {

/// Why the chase cannot take the rule as it stands: "//", "*", "+", "~", "as" or "where". Empty if it can.
std::string_view generalForm(const ir::Rule& rule);
/// Whether a document can match a reading of the rule and still not match the rule.
bool asksMoreThanPaths(const ir::Rule& rule);

/// A `*` with a value that an element without text of its own could have, as all the text under it. Kinds give values
/// only to elements with text, so with such a step they cannot show that there is no solution.
const ir::Emit* stepThatMayWrapText(const ir::Program& mapping);

struct Reading {
    ir::Program mapping;
    /// The first rule that does not mean just what its reading does.
    std::optional<std::size_t> inexactRule;
    bool hasNext = false;   ///< Whether a higher `choice` gives another one.
    bool isWhole = true;    ///< Whether a path was found for every step.
    bool wrapsText = false; ///< Whether the value of a `*` goes to a descendant, where other text may spoil it.
};

/// Takes the path with this number for each step, or its last. Paths on which nodes can repeat come first.
Reading readingOf(const ir::Program& mapping, std::size_t choice);
/// Keeps only the steps that have just one path, so that every solution of the mapping is one of this too.
ir::Program certainPart(const ir::Program& mapping);
/// The same with a target schema that lets what can repeat do so freely, and takes children in any order.
ir::Program withRelaxedTarget(ir::Program mapping);

/// Whether keys, identities, dependencies or references can bear on the solution.
bool hasConstraints(const ir::Program& mapping);
bool hasIdentities(const ir::Program& mapping);
/// Whether the schema's own keys, dependencies or references can.
bool hasSchemaConstraints(const ir::Program& mapping);
bool declaresKeysOrDependencies(const schema::Schema& schema);
/// A step of a rule that the chase takes, at which several firings compete for a fixed number of places.
const ir::Emit* contestedStep(const ir::Program& mapping);
/// Whether merging by the project's keys can never bring two values into one place. The chase must take the rules.
bool keysAreHarmless(const ir::Program& mapping);

/// Lets equal firings of a rule have one node where a parent has no room for all.
ir::Program withEqualFiringsSharing(ir::Program mapping);

} // namespace espalier::synthesis
