#pragma once

#include "backend/xquery/script/places.h"
#include "backend/xslt/analysis/direct_checks.h"
#include "backend/xslt/analysis/facts.h"

#include <deque>

namespace espalier::backend::xslt {

using exchange::Place;
using exchange::PlaceId;

/// An emit at one place, under one maker of its parent.
struct Maker {
    const ir::Rule* rule = nullptr; ///< Null for a root that stands for no emit.
    ir::NodeId emit = 0;
    const Maker* parent = nullptr;
    PlaceId place = 0;
    std::size_t number = 0; ///< In the order of the drafts.
    ir::Exprs premises;
    const ir::Scope* loop = nullptr; ///< The outermost that can make it several times in one draft of its parent.
    bool isSure = false;             ///< Whether each draft of its parent has it.
    bool isCopied = false;           ///< Whether it stands for the source's node of its name.
    bool hasCopy = false;            ///< Whether a copy gives it content.
    bool isFaithful = false;         ///< Whether all its content is that of a source element with the same model.
    bool isRepetition = false; ///< Whether an earlier maker at the place has its emit, and stands for its children.
    bool recurs = false;       ///< Whether it can make several drafts for one node of its parent's place.

    [[nodiscard]] const ir::Emit& made() const { return rule->to.nodes[emit]; }
};

/// What the rules make at each place of the target, before anything is merged or added. Such a node is a *draft*.
///
/// Throws BeyondPasses unless one pass of grouping, from the root down, does all the merging that the chase would. That
/// is so if each place has at most one key, among siblings, and no null is ever made equal to anything else.
class Drafts {
public:
    struct Use {
        std::vector<Maker*> makers; ///< In the order of the drafts.
        std::vector<std::pair<const ir::Rule*, ir::Expr>> values;
        std::vector<PlaceId> key;
        bool isKeyTyped = false;
        bool meetsInDraft = false; ///< Whether one draft of its parent can have several.
        bool meets = false;        ///< Whether a node of its parent's place can.
        bool isMerged = false;
        bool mayBeBlank = false; ///< Whether a draft can have a null that stands nowhere else.
        bool hasSharedNulls = false;
        bool hasPieces = false; ///< Of text.
    };

    /// The arguments must outlive this.
    Drafts(const ir::Program& mapping, const xq::Places& places);

    [[nodiscard]] const Use& operator[](PlaceId place) const { return m_uses[place]; }
    [[nodiscard]] const DirectChecks& checksOf(const ir::Rule& rule) const { return m_checks.at(&rule); }
    /// The first, if a copy puts it at several.
    [[nodiscard]] PlaceId placeOf(const ir::Rule& rule, ir::NodeId emit) const;
    /// Whether the rules fill one root, and make none of their own.
    [[nodiscard]] bool sharesRoot() const { return m_sharesRoot; }
    [[nodiscard]] bool mergesAny() const;
    /// The places whose nodes have the children of this one: itself, and those that it is the home of.
    [[nodiscard]] std::vector<PlaceId> hostsOf(PlaceId home) const;
    /// The source elements whose content a copy takes.
    [[nodiscard]] const std::set<schema::TypeId>& copiedTypes() const { return m_copiedTypes; }
    /// Whether one node of their parents' place can have drafts of both.
    [[nodiscard]] bool mayMeet(const Maker& one, const Maker& other) const;
    /// The condition under which an emit without a term of its own gets a value from its items.
    [[nodiscard]] ir::Expr isValuedWhen(const ir::Rule& rule, ir::NodeId id) const;

private:
    struct Site;

    void survey();
    void add(Maker maker, const Facts& facts);
    void addItems(ir::NodeId parent, const Site& site);
    void addCopy(ir::NodeId copy, Site site);
    void noteValue(const ir::Emit& emit, const Site& site);
    [[nodiscard]] Site enter(ir::NodeId id, Site site) const;
    void findMeetings(PlaceId place);
    void noteKey(const exchange::Identity& key);
    [[nodiscard]] PlaceId rowOf(PlaceId place) const;
    void admit(PlaceId id) const;
    void admitNulls(PlaceId id) const;

    const ir::Program& m_mapping;
    const xq::Places& m_places;
    std::map<const ir::Rule*, DirectChecks> m_checks;
    bool m_sharesRoot = false;
    std::deque<Maker> m_makers;
    std::vector<Use> m_uses;
    std::map<const Maker*, std::vector<Maker>> m_valuers; ///< What gives each its value.
    std::set<schema::TypeId> m_copiedTypes;
};

} // namespace espalier::backend::xslt
