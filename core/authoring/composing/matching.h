#pragma once

#include "authoring/composing/writer.h"

namespace espalier::authoring::composing {

/// A source and a target, with the pairs of their children whose names have the same words.
struct Match {
    OutlineNode source;
    OutlineNode target;
    std::vector<Match> children;

    [[nodiscard]] bool hasValue() const { return source.holdsValue() && target.holdsValue(); }
    [[nodiscard]] std::size_t valueCount() const;
};

struct Matching {
    Match root;
    std::vector<std::string> lists; ///< Left out, as the target has room for just one of each.
    bool isCutShort = false;
};

/// The shallowest first, and only so many, as a real schema has exponentially many paths.
Matching matchChildren(const SchemaNames& schemas, const OutlineNode& source, const OutlineNode& target);

/// A connection for each value of the match.
Content contentOf(Manuscript& manuscript, Scope& scope, const Match& match);

} // namespace espalier::authoring::composing
