#pragma once

#include "gui/project/open_project.h"
#include "learn/lesson.h"

#include <map>
#include <set>

namespace espalier::gui {

/// While it is on, keeps a list of likely connections for what is not yet connected, each of them ticked or not.
/// Where the project has tests, they are learned from those examples.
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
    [[nodiscard]] const std::vector<learn::Suggestion>& found() const { return m_found; }
    /// Those of found() that are ticked.
    [[nodiscard]] const std::vector<learn::Suggestion>& suggestions() const { return m_ticked; }

    /// What the examples taught, if the suggestions come from that.
    [[nodiscard]] const std::optional<learn::Lesson>& lesson() const { return m_lesson; }

    /// Turning it off cancels whatever it is working out.
    void setOn(bool isOn);
    /// Turns it on, and keeps it to that part of one schema.
    void lookUnder(authoring::Side side, const authoring::NodePath& path);
    void setTicked(const std::vector<learn::Suggestion>& suggestions, bool areTicked);
    /// Connects them as one undo step. If they are all that are ticked, and there is no lesson, that turns it off.
    void accept(const std::vector<learn::Suggestion>& suggestions);

signals:
    void changed();
    /// While it learns from examples.
    void progressed(double fraction);

private:
    void look();
    void match();
    void learnFromExamples();
    void showProposals();
    void acceptProposals();
    void enter(State state);

    OpenProject& m_project;
    State m_state = State::Off;
    std::map<authoring::Side, authoring::NodePath> m_under;
    std::vector<learn::Suggestion> m_found;
    std::vector<learn::Suggestion> m_ticked;
    std::map<std::pair<authoring::NodePath, authoring::NodePath>, bool>
        m_ticks;                               ///< The user's, since it was turned on.
    std::vector<learn::Suggestion> m_accepted; ///< While it is Connecting.
    std::optional<learn::Lesson> m_lesson;
    learn::Suggestions m_taken; ///< The lesson's proposals that were accepted.
    std::string m_taughtText;   ///< The project with those. Any other text needs a new lesson.
    Worker m_worker;
    Job m_job;
};

} // namespace espalier::gui
