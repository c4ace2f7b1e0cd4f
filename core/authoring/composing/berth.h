#pragma once

#include "authoring/composing/sites.h"
#include "authoring/composing/writer.h"

namespace espalier::authoring::composing {

/// Where in the text a connection belongs: in the deepest step on the way to its target that is there already, of the
/// record that has most of its source at hand. It is void after a commit.
class Berth {
public:
    enum class Kind {
        Step,
        NewRule,
        Copied, ///< In what a copy makes. It takes an `instead of` that copies the node, to add to that.
        Misfit, ///< The source has no place in a copy, and an `instead of` is to give it one.
    };

    /// An empty `source` is at hand anywhere. No step at or under `apartFrom` is taken.
    Berth(Manuscript& manuscript, NodePath source, NodePath target, std::string_view selected,
          const NodePath& apartFrom = {});

    [[nodiscard]] Kind kind() const { return m_kind; }
    /// Only a Step has one in the text.
    [[nodiscard]] const Site& site() const { return m_site; }
    Scope& scope() { return m_site.scope; }
    [[nodiscard]] const Route& route() const { return m_route; }
    [[nodiscard]] const SiteMap& surroundings() const { return m_map; }
    /// Those that are still to be made, down to the target.
    [[nodiscard]] const std::vector<OutlineNode>& steps() const { return m_steps; }
    /// The nearest step at or above the site that repeats. Null if there is none.
    [[nodiscard]] const Site* repeat() const { return m_repeat; }
    /// What the target gets now, from a value or a copy. Empty if nothing.
    [[nodiscard]] Formula replaced() const;

    /// Writes the steps that are missing, or else adds to the site.
    void write(std::span<const Pairing> loops, const Filling& filling);

private:
    [[nodiscard]] bool mayTake(const Site& site, const Route& route) const;
    [[nodiscard]] const Site* bestSite(std::string_view selected, const NodePath& apartFrom) const;
    [[nodiscard]] std::size_t closenessOf(const Site& site) const;
    void lookIntoCopies(const Site& best);
    [[nodiscard]] bool fitsCopy(const Copied& parent) const;
    [[nodiscard]] const Copied* copyOfTarget() const;

    [[nodiscard]] bool deservesRule(const Pairing& loop) const;
    void writeRule(std::span<const Pairing> loops, const Filling& filling);
    void writeException(std::span<const Pairing> loops, const Filling& filling);
    void fillSite(const Content& content);
    void settleCopy();

    Manuscript& m_manuscript;
    NodePath m_source;
    NodePath m_target;
    SiteMap m_map;
    Kind m_kind = Kind::NewRule;
    Site m_site;
    const Site* m_repeat = nullptr;
    NodePath m_copied;      ///< The source node that a new `instead of` stands for.
    std::string m_variable; ///< For that node.
    Route m_route;
    std::vector<OutlineNode> m_steps;
};

/// "//order/@id" for "/shop/order/@id": what `check` offers, and what finds the node wherever its type is used.
std::string patternFor(Manuscript& manuscript, const NodePath& source);
/// Puts the statement in the place of the `instead of` that takes this node, or else adds it.
void setException(Manuscript& manuscript, const NodePath& source, const std::string& statement);
/// Whether a copy into `parent` has a place for the node and its text.
bool hasPlaceIn(const Manuscript& manuscript, const NodePath& parent, const OutlineNode& source);

} // namespace espalier::authoring::composing
