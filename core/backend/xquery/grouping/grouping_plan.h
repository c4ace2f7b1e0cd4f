#pragma once

#include "backend/xquery/grouping/content_needs.h"
#include "backend/xquery/grouping/kept_copies.h"

namespace espalier::backend::xq {

/// Finds whether one pass of grouping, from the root down, does all that the chase would.
///
/// A node that nothing is ever merged with is *sealed*: the rule that makes it writes it as an element. A *row* is a
/// sealed node, one that can have namesakes, or the root, with all the nodes under it that are none of these. Grouping
/// is enough if the only merges are by one key in each row, no null is ever made equal to anything else, and the
/// children of each element can be completed without a search.
class GroupingPlan {
public:
    /// Nulls are numbered without gaps, so a label with this many digits is enough for all that fit in memory.
    static constexpr int enoughDigits = 8;

    /// What the rules do at a place.
    struct Use {
        PlaceId row = 0;
        std::vector<std::pair<std::size_t, ir::NodeId>> makers; ///< The steps that make its nodes, with their rules.
        schema::Count most = 0;  ///< Of the nodes that they make for one node of the row above.
        bool mayBeAlike = false; ///< Whether those can come from equal firings.
        bool isSealed = false;
        bool isBuilt = false; ///< Whether any node is more than a copy that is kept.
        bool isValued = false;
        bool hasValueItems = false; ///< Whether `. = term` or a copy gives it a value.
        bool hasTexts = false;
        bool needsCheck = false;   ///< Whether its type may reject a value.
        bool mayLackValue = false; ///< Whether a step gives a node, but no value or just a null of its own.
        bool hasSharedNulls = false;
        bool mayBeAbsent = false; ///< Whether the rules can leave a parent without it.
        bool mayBeAdded = false;
        bool isInKey = false;
        bool isDependent = false;
        bool isReferredTo = false; ///< Whether references add nodes.
        std::vector<PlaceId> key;  ///< The fields by which its rows are grouped.

        [[nodiscard]] bool isGiven() const { return !makers.empty() || isReferredTo; }
        [[nodiscard]] bool canExist() const { return isGiven() || mayBeAdded; }
    };

    /// A reference that gets a row for each value.
    struct Referral {
        std::vector<PlaceId> referrers;
        PlaceId home = 0; ///< The field that holds the value.
    };

    /// Without `kept`, each copy places its children one by one.
    GroupingPlan(const Places& places, const std::vector<RuleSteps>& rules, const ir::Program& mapping,
                 KeptCopies* kept);

    [[nodiscard]] bool isEnough() const { return m_isEnough; }
    [[nodiscard]] const Use& operator[](PlaceId place) const { return m_uses[place]; }
    [[nodiscard]] const std::vector<Referral>& referrals() const { return m_referrals; }
    /// For an element that is built or added.
    [[nodiscard]] const ContentNeeds& needsAt(PlaceId place) const { return m_needs.at(m_places.homeOf(place)); }
    /// Those of Places, with only the children that can exist.
    [[nodiscard]] std::vector<std::vector<PlaceId>> bandsOf(PlaceId place) const;
    /// Whether a node there can be made of several, or get several values.
    [[nodiscard]] bool isMerged(PlaceId place) const;
    /// Whether it is a part of its parent's row that is written even if no rule gives it.
    [[nodiscard]] bool isAlwaysWritten(PlaceId place) const;
    /// Whether a node there can be left without the value that it needs.
    [[nodiscard]] bool mayBeBlank(PlaceId place) const;
    /// Whether a null there is written as a label, at least while that is short.
    [[nodiscard]] bool takesLabels(PlaceId place) const;
    /// Whether the step's value is one that completion would give it too.
    [[nodiscard]] bool isBlank(const RuleSteps::Step& step, PlaceId place) const;
    /// Whether the step gives a piece of text among the elements of the place.
    [[nodiscard]] bool givesText(const ir::EmitTree& to, ir::NodeId step, PlaceId place) const;
    /// Null unless the step's element is a copy that is kept.
    [[nodiscard]] const KeptCopies::Exceptions* exceptionsOf(std::size_t rule, ir::NodeId step, PlaceId place) const;

private:
    /// Where a walk over the steps of a rule is.
    struct Walk {
        std::size_t rule = 0;
        ir::ScopeId scope = 0;
        std::size_t row = 0; ///< A number for the step that made the row, and 0 for the root's.
        bool isOnce = true;  ///< Whether no loop since that step repeats.
        bool mayBeAlike = false;
        std::set<ir::NodeId> contents; ///< Of the copies that give to the same element.
    };

    [[nodiscard]] Walk walkTo(ir::NodeId step, Walk walk) const;
    void noteItems(const std::vector<ir::NodeId>& items, PlaceId parent, const Walk& around);
    void noteNode(ir::NodeId id, PlaceId place, Walk walk);
    void noteValue(std::size_t rule, ir::NodeId id, PlaceId place);
    void noteSureChildren(std::size_t rule, ir::NodeId id, PlaceId place, std::set<PlaceId>& sure) const;
    void noteSureNodes(std::size_t rule, ir::NodeId id, PlaceId place);
    void noteAdded(PlaceId place);
    void noteNeeds(PlaceId place);
    bool noteKey(const exchange::Identity& key);
    bool noteDependency(const exchange::Dependency& dependency);
    bool noteReferral(const exchange::Reference& reference);
    void keepAsRows(PlaceId top, PlaceId bottom);
    void seal();
    [[nodiscard]] bool canBeSealed(PlaceId place) const;
    [[nodiscard]] bool isSimple(PlaceId place) const;
    [[nodiscard]] bool hasSimpleValue(PlaceId place) const;
    [[nodiscard]] bool isMetByItsRules(const exchange::Reference& reference) const;
    [[nodiscard]] bool givesHolder(std::size_t rule, ir::NodeId referrer, PlaceId place,
                                   const exchange::Reference& reference) const;

    const Places& m_places;
    const exchange::Target& m_target;
    const std::vector<RuleSteps>& m_rules;
    const ir::Program& m_mapping;
    KeptCopies* m_kept;
    std::vector<Use> m_uses;
    std::map<PlaceId, ContentNeeds> m_needs;
    std::vector<Referral> m_referrals;
    std::map<std::pair<std::size_t, PlaceId>, schema::Count> m_counts; ///< By Walk::row.
    std::size_t m_rows = 0;
    std::set<PlaceId> m_read; ///< Constraints read these, so they stay rows.
    std::set<PlaceId> m_mustBeSealed;
    bool m_isEnough = true;
};

} // namespace espalier::backend::xq
