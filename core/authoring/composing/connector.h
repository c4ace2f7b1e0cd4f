#pragma once

#include "authoring/composing/berth.h"
#include "authoring/model/way.h"

namespace espalier::authoring::composing {

struct Match;

/// One drop of a source on a target. It is void after a commit.
///
/// Once a record is connected, no field changes how many of it there are. So where the source lies in a list that the
/// record does not go through, and the target has no list of its own for it, the offer is a question.
class Connector {
public:
    Connector(Manuscript& manuscript, const NodePath& source, const NodePath& target, std::string_view selected);

    [[nodiscard]] Offer offer() const;
    /// Refuses a way that is not offered. Plain is what there is no question about, or else the first choice of two
    /// structures.
    void connect(Way way);

    [[nodiscard]] const Berth& berth() const { return m_berth; }
    [[nodiscard]] bool isOfValue() const { return m_target.holdsValue(); }
    /// Whether each of the source's lists is at hand, or gets a list of its own in the target.
    [[nodiscard]] bool keepsCount() const;

private:
    [[nodiscard]] std::vector<Offer::Choice> choicesForValue() const;
    [[nodiscard]] std::vector<Offer::Choice> choicesForStructure() const;
    [[nodiscard]] bool hasRoomForLists() const;
    /// Whether some rule makes the target, if only on the way to its records.
    [[nodiscard]] bool isMade() const;
    /// Whether the record has nothing from the source yet, so that this drop decides what it stands for.
    [[nodiscard]] bool decidesRecord() const;
    [[nodiscard]] bool canDeepen() const;
    [[nodiscard]] bool replacesListedValue() const;
    /// The source by way of a key reference that the schema declares, if there is just one.
    [[nodiscard]] std::optional<std::vector<std::pair<NodePath, NodePath>>> reference() const;

    void connectValue(Way way);
    void connectAtHand();
    void connectStructure(Way way);
    void connectMatches(const Match& match);
    void connectByReference(const std::vector<std::pair<NodePath, NodePath>>& fields);
    /// Makes the record around the berth once for each node of the source's innermost list.
    void repeatRecord();
    void write(const Filling& filling);

    Manuscript& m_manuscript;
    OutlineNode m_source;
    OutlineNode m_target;
    std::string m_selected;
    Berth m_berth;
};

/// Gives the target the formula's value. Its sources are at hand, or are the arguments of totals.
void compute(Manuscript& manuscript, const NodePath& target, const Formula& formula, std::string_view selected);
/// The source that decides where the formula belongs. Empty if there is none.
NodePath leadOf(const SchemaNames& schemas, const Formula& formula);

} // namespace espalier::authoring::composing
