#pragma once

#include "authoring/suggestions.h"
#include "gui/project/open_project.h"

#include <map>
#include <set>

namespace espalier::gui {

/// While it is on, keeps a list of likely connections for what is not yet connected, each of them ticked or not.
class Suggester : public QObject {
    Q_OBJECT

public:
    enum class State {
        Off,
        Looking, ///< Any suggestions are of an earlier picture of the project.
        Ready,
        Connecting,
    };

    explicit Suggester(OpenProject& project);

    [[nodiscard]] State state() const { return m_state; }
    [[nodiscard]] const std::vector<authoring::Suggestion>& found() const { return m_found; }
    /// Those of found() that are ticked.
    [[nodiscard]] const std::vector<authoring::Suggestion>& suggestions() const { return m_ticked; }

    /// Turning it off cancels whatever it is working out.
    void setOn(bool isOn);
    /// Turns it on, and keeps it to that part of one schema.
    void lookUnder(authoring::Side side, const authoring::NodePath& path);
    void setTicked(const std::vector<authoring::Suggestion>& suggestions, bool areTicked);
    /// Connects them as one undo step. If they are all that are ticked, that turns it off.
    void accept(const std::vector<authoring::Suggestion>& suggestions);

signals:
    void changed();

private:
    void look();
    void enter(State state);

    OpenProject& m_project;
    State m_state = State::Off;
    std::map<authoring::Side, authoring::NodePath> m_under;
    std::vector<authoring::Suggestion> m_found;
    std::vector<authoring::Suggestion> m_ticked;
    std::set<std::pair<authoring::NodePath, authoring::NodePath>> m_unticked; ///< Since it was turned on.
    std::vector<authoring::Suggestion> m_accepted;                            ///< While it is Connecting.
    Worker m_worker;
    Job m_job;
};

} // namespace espalier::gui
