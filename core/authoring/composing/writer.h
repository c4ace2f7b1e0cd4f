#pragma once

#include "authoring/composing/scope.h"

#include <span>

/// New items as text on one line.
namespace espalier::authoring::composing {

/// What a new step holds.
struct Content {
    std::vector<std::string> items;
    std::string term;
    bool mayBeEmpty = false; ///< Whether the source may have nothing for it.
};

/// Works out the content once the loops around it are known.
using Filling = std::function<Content(Scope&)>;

/// A target that is made for each source node.
struct Pairing {
    NodePath source;
    NodePath target;
};

/// Which of the repeating `steps` is made for which of the lists. The first also takes any lists that are left over.
/// Spare steps are the innermost ones, unless the last step is itself what was `dropped` on.
std::vector<Pairing> pairUp(const std::vector<NodePath>& lists, std::span<const OutlineNode> steps, bool isDroppedOn);

/// In:   address, line, text; a line for each `street`
/// Out:  address?[for $street in $customer/street return line/text = $street]
std::string itemFor(Manuscript& manuscript, Scope& scope, std::span<const OutlineNode> steps,
                    std::span<const Pairing> loops, const Filling& filling);

/// The source's value, with the attributes that the target requires and the source has.
Content valueOf(Manuscript& manuscript, Scope& scope, const OutlineNode& source, const OutlineNode& target);
/// The expression as the grammar allows it after `=`.
std::string asTerm(const std::string& expression);

} // namespace espalier::authoring::composing
