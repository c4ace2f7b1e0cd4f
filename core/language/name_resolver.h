#pragma once

#include "language/mapping.h"
#include "language/problems.h"

#include <set>

namespace espalier::language {

enum class Side { Source, Target };

/// Turns written paths into a pattern, and finds what each name means in a schema.
class NameResolver {
public:
    /// Without a schema, the pattern gets its form but no meanings.
    NameResolver(const Mapping& mapping, Side side, Problems& problems);

    /// Hangs the path from a node, and returns its last node.
    NodeId add(const Path& path, NodeId start = Pattern::document);
    [[nodiscard]] const Pattern& pattern() const { return m_pattern; }

private:
    /// A declaration, with that of an element that can hold it.
    using Seat = std::pair<schema::ElementId, schema::ElementId>;
    using Seats = std::set<Seat>;

    NodeId addStep(const Step& step, NodeId parent);
    bool checkForm(const Step& step, NodeId parent);
    bool readName(const Step& step, PatternNode& node);
    [[nodiscard]] Seats childSeats(const std::set<schema::ElementId>& holders) const;
    [[nodiscard]] Seats seatsAlong(Axis axis, NodeId from) const;
    void resolveElement(const Step& step, NodeId id);
    void admitByWildcard(NodeId id, const Seats& offered, const std::vector<std::string>& declaredNames);
    void resolveAttribute(const Step& step, NodeId id);
    bool settleNamespace(const Step& step, PatternNode& node, const std::set<std::string>& uris);
    void reportUnknown(const Step& step, NodeId id, const std::vector<std::string>& names);

    const Mapping& m_mapping;
    const std::optional<schema::DocumentType>& m_type;
    Side m_side;
    Problems& m_problems;
    Pattern m_pattern;
    std::vector<Seats> m_seats; ///< For each node. Empty after an error, which silences the steps below.
};

} // namespace espalier::language
