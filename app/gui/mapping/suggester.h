#pragma once

#include "authoring/suggestions.h"
#include "gui/project/open_project.h"

namespace espalier::gui {

/// While it is on, keeps a list of likely connections for what is not yet connected.
class Suggester : public QObject {
    Q_OBJECT

public:
    explicit Suggester(OpenProject& project);

    [[nodiscard]] bool isOn() const { return m_isOn; }
    /// Whether suggestions() is of the project's present picture.
    [[nodiscard]] bool isSettled() const { return m_isSettled; }
    [[nodiscard]] const std::vector<authoring::Suggestion>& suggestions() const { return m_suggestions; }

    void setOn(bool isOn);
    /// Turns it on, and keeps it to that part of one schema.
    void lookUnder(authoring::Side side, const authoring::NodePath& path);
    void accept(const std::vector<authoring::Suggestion>& suggestions);
    /// It is not suggested again until the suggester is next turned on.
    void dismiss(const authoring::Suggestion& suggestion);

signals:
    void changed();

private:
    void look();
    void offer(std::vector<authoring::Suggestion> suggestions);

    OpenProject& m_project;
    bool m_isOn = false;
    bool m_isSettled = false;
    std::map<authoring::Side, authoring::NodePath> m_under;
    std::vector<authoring::Suggestion> m_suggestions;
    std::vector<authoring::Suggestion> m_dismissed;
    Worker m_worker;
    Job m_job;
};

} // namespace espalier::gui
