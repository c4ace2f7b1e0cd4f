#pragma once

#include "authoring/samples.h"
#include "gui/forms/pick_list.h"
#include "gui/project/worker.h"

namespace espalier::gui {

/// The source's nodes to choose from, with their values: those that the sample has, the record's own first. A search
/// also finds all others of the schema.
class FieldList : public PickList {
    Q_OBJECT

public:
    using SampleOf = std::function<authoring::Sample(const authoring::NodePath&)>;
    using Test = std::function<bool(const authoring::OutlineNode&)>;

    FieldList(authoring::Outline outline, SampleOf sampleOf);

    /// Lists the nodes that pass the test.
    void offer(const authoring::NodePath& record, Test isWanted);

signals:
    void picked(const espalier::authoring::NodePath& field);

private:
    /// Those in the sample; or without one, the shallowest under the node.
    [[nodiscard]] std::vector<authoring::OutlineNode> nodesUnder(const authoring::OutlineNode& top) const;
    void search(const QString& words);
    void list();

    authoring::Outline m_outline;
    SampleOf m_sampleOf;
    authoring::NodePath m_record;
    Test m_isWanted;
    std::vector<authoring::OutlineNode> m_nodes;
    std::vector<authoring::OutlineNode> m_found;
    Worker m_searcher;
    Job m_search;
};

/// A field as seen from the record: "Amt/@Ccy", or "../Id" for one above it.
QString fieldLabel(const authoring::NodePath& field, const authoring::NodePath& record);

} // namespace espalier::gui
