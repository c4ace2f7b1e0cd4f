#pragma once

#include "authoring/model/node_path.h"
#include "project/session.h"

#include <QObject>

namespace espalier::gui {

/// Where the user's attention is. Panes and modes point at each other's contents through it, and know no more of each
/// other than that.
class Navigator : public QObject {
    Q_OBJECT

public:
    /// Empty if none is selected.
    [[nodiscard]] const std::string& rule() const { return m_rule; }
    void selectRule(const std::string& name)
    {
        if (name != m_rule) {
            m_rule = name;
            emit ruleChanged();
        }
    }

signals:
    void ruleChanged();

    // Anyone may emit these.

    /// Show this place in the project, a schema or a document.
    void placeWanted(const espalier::Span& place);
    /// Show these elements in the source document.
    void sourcesWanted(const std::vector<espalier::SourceNode>& nodes);
    /// Show where the source element with this number went.
    void destinationsWanted(std::int64_t sourceElement, const QString& name);
    /// Show the node and the values that the finding is about.
    void findingWanted(const espalier::Finding& finding);
    /// Say that these findings have kept a file from being written.
    void exportRefused(const std::vector<espalier::Finding>& findings);
    /// Let the user enter the value of this parameter.
    void parameterWanted(const std::string& name);
    /// Show the node of the source's tree at this path of local names.
    void sourcePathWanted(const std::string& path);
    /// Show the values of the sample that no rule reads.
    void unusedValuesWanted();
    void samplesWanted();
    /// Show whether every valid source has a solution.
    void verdictWanted();
    void answersWanted(const std::string& query);
    /// Show how many matches of the selected rule survive each step.
    void survivorsWanted();
    /// Start to draw a schema for this side.
    void drawingWanted(espalier::authoring::Side side);
    /// Stop reading the document.
    void stopWanted();
    /// Tell the user something in passing, such as why a gesture did nothing.
    void remarked(espalier::Severity severity, const QString& message);

private:
    std::string m_rule;
};

} // namespace espalier::gui
