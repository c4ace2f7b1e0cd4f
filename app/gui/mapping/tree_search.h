#pragma once

#include "authoring/model/outline.h"
#include "gui/project/worker.h"
#include "widgets/style/search_field.h"

namespace espalier::gui {

/// Searches a schema for what is typed into a field, off the window's thread, and steps through the matches.
class TreeSearch : public QObject {
    Q_OBJECT

public:
    explicit TreeSearch(widgets::SearchField& field);

    void setOutline(std::optional<authoring::Outline> outline);
    /// These nodes lead among the matches of the searches to come.
    void setFavoured(std::vector<authoring::NodePath> favoured) { m_favoured = std::move(favoured); }
    /// Those to show, the best first. Absent while nothing is searched for. In a tree, many poor matches would bury
    /// the favoured ones, so only a few of them are here until the user steps past those.
    [[nodiscard]] const std::optional<std::vector<authoring::NodePath>>& matches() const { return m_matches; }
    void clear() { m_field.clear(); }

signals:
    void matchesChanged();
    /// The view should go to this match.
    void reached(const espalier::authoring::NodePath& match);

private:
    void search();
    void adopt(authoring::SearchResult found);
    void step(int direction);

    widgets::SearchField& m_field;
    std::optional<authoring::Outline> m_outline;
    std::vector<authoring::NodePath> m_favoured;
    std::optional<std::vector<authoring::NodePath>> m_matches;
    authoring::SearchResult m_found;
    std::size_t m_current = 0;
    Worker m_worker;
    Job m_job;
};

} // namespace espalier::gui
