#pragma once

#include "backend/stream/key_table.h"
#include "backend/stream/recorder.h"
#include "backend/stream/sizes.h"

#include <tsl/robin_set.h>

namespace espalier::backend::stream {

/// What a run must not assume. It starts with neither, and is done again if the document proves it wrong.
struct Caution {
    bool holdsOutput = false; ///< That a later record changes nothing that stands before its own nodes.
    bool keepsKeyed = false;  ///< That a key which has not yet joined two records never will.
};

/// Thrown where the document proves that.
struct Restart : std::exception {
    explicit Restart(Caution needed) : caution(needed) {}

    Caution caution;
};

/// The result, as far as later records may still change it.
///
/// At first it keeps all nodes, and a small document ends there. After the first records it keeps only those that can
/// be merged into: single ones, and those of a key that has joined two records. An element that is finished then goes
/// straight to the output, if all records add to one list, or else into the store.
class ResultTree {
public:
    /// Takes away what the tape holds.
    using Outlet = std::function<void(Tape&)>;

    ResultTree(const Plan& plan, Caution caution, const Sizes& sizes, MemoryBudget& budget, Outlet outlet);

    [[nodiscard]] TargetNode& root() { return *m_root; }
    /// Finds or adds the one at a single place, and adds one at any other.
    TargetNode& child(TargetNode& parent, PlaceId place);
    TargetNode& child(TargetNode& parent, PlaceId place, std::string& key);
    /// The text must last until the records are finished. Throws Declined if the node has another.
    void setValue(TargetNode& node, std::string_view text);

    /// Returns the phase of a loop that records will feed. It is called in the order of the rules.
    std::size_t reservePhase();
    void startRecord() { m_recordStart = std::uint64_t{m_rank.count}; }
    void enterPhase(std::size_t phase) { m_rank.phase = phase; }
    /// Says that no rule has more to make of the records so far.
    void finishRecords();
    /// Sends what is left.
    void finish();

private:
    /// The children of a node that stand in one band, and come from one loop.
    struct List {
        TargetNode* parent = nullptr;
        std::uint32_t band = 0;
        std::size_t phase = 0;

        bool operator==(const List&) const = default;
    };

    TargetNode& add(TargetNode& parent, PlaceId place);
    /// Null unless it is a lasting node with keyed children, and one of many.
    KeyTable::Nearby* nearbyOf(TargetNode& node) const;
    TargetNode& reuse(TargetNode& node);
    void link(TargetNode& parent, TargetNode& node) const;
    void refuseChangeOf(const TargetNode& node) const;
    void noteList(TargetNode& parent, PlaceId place);
    void startOutput();
    void store(TargetNode& parent, const TargetNode& element);
    void sendIfFull();

    const std::vector<Seat>& m_seats;
    Caution m_caution;
    Outlet m_outlet;
    Arena m_lasting;
    Arena m_passing;
    TargetNode* m_root;
    TargetNode::Rank m_rank{};
    std::size_t m_phases = 0;
    std::optional<std::uint64_t> m_recordStart; ///< The count of the rank when the current record began.
    bool m_isEarly = true;                      ///< Whether it still keeps all nodes.

    KeyTable m_lastingKeys{m_lasting};
    TextMap<std::string_view, TargetNode*> m_passingKeys;
    std::vector<bool> m_holdsKeyed;              ///< By place: whether a child has a key.
    std::vector<bool> m_joinsRecords;            ///< By place.
    tsl::robin_set<std::size_t> m_forgottenKeys; ///< The hashes of those of the finished elements.

    std::optional<List> m_list; ///< That the records add to.
    PlaceId m_listPlace = 0;
    bool m_hasOneList = true;
    /// The passing nodes with a lasting parent, with that parent.
    std::vector<std::pair<TargetNode*, const TargetNode*>> m_unfinished;
    TapeStore m_store;
    std::vector<std::uint64_t> m_position; ///< Of the element that is being stored.
    Recorder m_recorder{m_seats, m_store};
    Tape m_output;
    std::optional<Tape> m_tail; ///< Once the output has started: what comes after the list.
};

} // namespace espalier::backend::stream
