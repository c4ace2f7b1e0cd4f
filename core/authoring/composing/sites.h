#pragma once

#include "authoring/composing/scope.h"
#include "authoring/model/connection.h"

namespace espalier::authoring::composing {

/// A place in the text that makes a target node, with all that is at hand there. Templates are followed at each call,
/// and an `instead of` wherever a copy meets it.
struct Site {
    NodePath target;
    Scope scope;
    const language::RuleStatement* rule = nullptr;
    const language::TemplateStatement* inTemplate = nullptr;
    const language::InsteadStatement* inException = nullptr;
    const language::Path* path = nullptr; ///< Null for `. = term`, which only gives its value.
    const language::Step* step = nullptr;
    const language::Expression* value = nullptr;
    const language::Expression* identity = nullptr; ///< That of the record around it.
    std::optional<std::size_t> parent;              ///< Among the sites.
    /// The loop that makes it once for each row. A loop belongs to the first step under it that can repeat.
    const language::Loop* loop = nullptr;
    bool repeats = false;
    bool isRecord = false; ///< Whether it repeats, and has a loop.
    /// Whether it only leads to what a loop or a condition makes, so that a field put here would depend on that.
    bool isPassage = false;
    bool comesInPieces = false; ///< Whether that identity merges it from several firings.

    [[nodiscard]] bool endsPath() const { return step == &path->steps.back(); }
    /// From its name to the end of all that it holds.
    [[nodiscard]] Range extent() const { return {step->range.begin, path->range.end}; }
    /// Its value in terms of the source nodes. Empty if it has none.
    [[nodiscard]] Formula formula(const language::SyntaxTree& syntax) const;
};

/// A target node that a copy fills from a source node.
struct Copied {
    NodePath source;
    NodePath target;
    std::size_t site = 0; ///< That which has the `copy`.
};

struct SiteMap {
    std::vector<Site> sites; ///< Each after its parent.
    std::vector<Copied> copies;

    [[nodiscard]] bool isUnder(const Site& site, const Site& ancestor) const;
    /// The nearest at or above it that repeats. Null if there is none.
    [[nodiscard]] const Site* repeatAround(const Site& site) const;
};

/// What makes the target and the nodes above it. With an empty path, what makes any node outside of copies.
SiteMap sitesOf(Manuscript& manuscript, const NodePath& target = {});

/// The `instead of` that takes all nodes at this path. Null if there is none.
const language::InsteadStatement* exceptionFor(const Manuscript& manuscript, const NodePath& source);
/// The child or attribute of the target that a copy gives this source node to.
std::optional<OutlineNode> namesakeIn(const Manuscript& manuscript, const NodePath& target, const OutlineNode& source);

/// Whether the rule binds values in its `from`, as the papers' rules do.
bool bindsValues(const language::RuleStatement& rule);
bool makesNothing(const language::RuleStatement& rule);

} // namespace espalier::authoring::composing
