#pragma once

#include "backend/xquery/rules/rule_steps.h"
#include "backend/xquery/script/places.h"

namespace espalier::backend::xq {

/// Finds whether one pass of grouping, from the root down, does all that the chase would.
///
/// A row is a node that can have namesakes, or the root, with all the nodes under it that cannot. Grouping is enough if
/// the only merges are by one key in each row, no null is ever made equal to anything else, and each child can be
/// completed by itself.
class GroupingPlan {
public:
    /// What the rules do at a place.
    struct Use {
        PlaceId row = 0;
        bool isGiven = false;
        bool isValued = false;
        bool mayLackValue = false; ///< Whether a step gives a node, but no value or just a null of its own.
        bool hasSharedNulls = false;
        bool isRepeatedInRow = false; ///< Whether several steps of one firing can make the same node.
        bool mayBeAbsent = false;     ///< Whether the rules can leave a parent without it.
        bool mayBeAdded = false;
        bool isInKey = false;
        std::vector<PlaceId> key; ///< The fields by which its rows are grouped.

        [[nodiscard]] bool canExist() const { return isGiven || mayBeAdded; }
    };

    GroupingPlan(const Places& places, const std::vector<RuleSteps>& rules, const ir::Program& mapping);

    [[nodiscard]] bool isEnough() const { return m_isEnough; }
    [[nodiscard]] const Use& operator[](PlaceId place) const { return m_uses[place]; }
    /// Whether a node there can be made of several.
    [[nodiscard]] bool isMerged(PlaceId place) const;
    /// Whether a node there can be left without the value that it needs.
    [[nodiscard]] bool mayBeBlank(PlaceId place) const;
    /// Whether the step's value is one that completion would give it too.
    [[nodiscard]] bool isBlank(const RuleSteps::Step& step, PlaceId place) const;

private:
    void noteSteps(std::size_t rule);
    bool noteKey(const exchange::Identity& key);
    [[nodiscard]] bool isSimple(PlaceId place) const;
    [[nodiscard]] bool isMetByItsRules(const exchange::Reference& reference) const;
    [[nodiscard]] bool givesHolder(std::size_t rule, ir::NodeId referrer, const exchange::Reference& reference) const;

    const Places& m_places;
    const exchange::Target& m_target;
    const std::vector<RuleSteps>& m_rules;
    const ir::Program& m_mapping;
    std::vector<Use> m_uses;
    bool m_isEnough = false;
};

} // namespace espalier::backend::xq
