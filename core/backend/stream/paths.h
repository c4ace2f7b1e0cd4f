#pragma once

#include "ir/tree.h"
#include "schema/valid_events.h"

#include <deque>
#include <map>
#include <set>

namespace espalier::backend::stream {

using LabelId = std::uint32_t;
using PathId = std::uint32_t;
using PathIds = std::set<PathId>;

/// What a step asks of the node before it. Steps that ask the same share one list of nodes.
struct Label {
    /// The list of `Self` has the element itself, if the label takes it.
    enum class Kind { Child, Descendant, Self, Attribute, Name, OwnText };

    Label(const ir::Step& step, const schema::Schema& schema);
    [[nodiscard]] bool takes(const schema::ValidElement& element, const schema::Schema& schema) const;

    Kind kind = Kind::Child;
    bool takesOnlyOutermost = false;     ///< Whether a descendant inside another may be left out.
    std::vector<schema::NameTest> names; ///< It takes each of them.
    /// The name and the type of each element that it takes. One of them may stand for all that a wildcard lets in.
    std::set<std::pair<xml::Name, schema::TypeId>> declarations;
};

/// A way from the document to some of its elements.
struct Path {
    PathId parent = 0;
    LabelId label = 0;
    std::map<LabelId, PathId> next; ///< A label that leads to no element stays at this path.
    bool isFew = false;             ///< Whether each of its steps leads to one element at most, or to a large one.
    bool isRecord = false;
    bool isPassing = false; ///< Whether it leads to a record, or into one.
    bool wantsText = false;
    bool wantsLine = false;
};

/// The paths that the rules read, as two trees. What the first leads to is kept for the whole run. The second leads to
/// the records, which are dropped once the rules have seen them.
///
/// In:   from /ledger[sale/sku = $s, product[@sku = $s, name = $n]]
/// Out:  kept: ledger/product/(@sku | name);  passing: ledger/sale/sku, with each sale a record
class Paths {
public:
    static constexpr PathId kept = 0;
    static constexpr PathId passing = 1;

    /// `large` describes the lists whose elements are too large for records. Those are then found inside them.
    Paths(const schema::Schema& source, std::set<std::string> large) : schema(source), m_large(std::move(large)) {}

    LabelId labelOf(const ir::Step& step, bool takesOnlyOutermost = false);
    /// Adds the step to each of the paths, and returns where it leads.
    PathIds follow(const PathIds& from, const ir::Step& step, bool takesOnlyOutermost = false);
    /// Whether a step with its origin at these may turn down a node for its declaration.
    [[nodiscard]] bool narrows(const PathIds& origins, const ir::Step& step) const;
    /// Whether the nodes of a step from these can be records.
    [[nodiscard]] bool mayLeadToRecords(const PathIds& from, const ir::Step& step) const;
    /// Like follow(), for such a step.
    PathId followToRecords(PathId from, const ir::Step& step);

    [[nodiscard]] Path& operator[](PathId id) { return m_paths[id]; }
    [[nodiscard]] const Path& operator[](PathId id) const { return m_paths[id]; }
    [[nodiscard]] const Label& label(LabelId id) const { return m_labels[id]; }
    /// "/shop/order"
    [[nodiscard]] std::string describe(PathId id) const;
    [[nodiscard]] const std::set<std::string>& large() const { return m_large; }

    const schema::Schema& schema;

private:
    [[nodiscard]] bool isLarge(PathId from, const Label& label) const;
    PathId extend(PathId from, LabelId label);
    PathId passingTwinOf(PathId path);

    std::set<std::string> m_large;
    std::deque<Path> m_paths{{.isFew = true}, {}};
    std::vector<Label> m_labels;
    std::map<std::string, LabelId> m_labelIds;
};

} // namespace espalier::backend::stream
