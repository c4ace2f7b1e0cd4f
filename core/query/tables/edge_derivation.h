#pragma once

#include "query/tables/inline_reader.h"

namespace espalier::query {

/// In:   the edge table of /dept/faculty/ra, with the name of each
/// Out:  INSERT INTO hict$ra (node, parent, name) SELECT ra.node, ra.parent, ra.name FROM ra
///
/// The SQL that fills edge tables from the inline tables.
class EdgeDerivation {
public:
    /// Fills the table of one holder, or one that several steps share.
    struct Step {
        std::optional<NodeId> holder;
        Text purpose;
        std::vector<sql::CreateTable> tables; ///< To be made first: its own, and those that it works in.
        std::vector<std::string> statements;
    };
    using IsFilled = std::function<bool(NodeId holder)>;

    /// Asks `tables` for what these holders need of those above them, and `projection` for all that is read. `files`
    /// has the name of each document.
    EdgeDerivation(EdgeTables& tables, storage::Projection& projection, const std::set<NodeId>& holders,
                   const std::vector<std::string>& files, const IsFilled& isFilled = {});

    /// Each after those whose tables it reads.
    std::vector<Step> steps;

private:
    class StepWriter;

    EdgeTables& m_tables;
    const SchemaTree& m_tree;
    storage::Projection& m_projection;
    HomeFinder m_homes;
    std::set<std::pair<std::size_t, NodeId>> m_pending; ///< Holders, by their depth.
    std::set<NodeId> m_gathered;
    bool m_needsFiles = false;

    Step filesStep(const std::vector<std::string>& names);
    Step textPiecesStep();
};

} // namespace espalier::query
