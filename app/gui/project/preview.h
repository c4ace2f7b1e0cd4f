#pragma once

#include "gui/project/open_project.h"

namespace espalier::gui {

/// Runs the project on its sample after each check, and takes questions about the last run.
class Preview : public QObject {
    Q_OBJECT

public:
    enum class State {
        Running,    ///< Or about to, after the check.
        Unsound,    ///< The project has errors.
        NoDocument, ///< There is nothing to run on.
        Solved,
        NoSolution,
        Failed,
        Stopped,
    };

    struct Run {
        std::shared_ptr<const Solution> solution; ///< Null if there is none.
        std::map<std::string, std::size_t> firings;
        Diagnostics diagnostics;
        qint64 milliseconds = 0;
    };

    /// The code of the warning about a rule that never fires.
    static constexpr std::string_view idleRuleCode = "no-matches";

    explicit Preview(OpenProject& project);

    [[nodiscard]] State state() const { return m_state; }
    /// The last run that ended. While the state is Running, Unsound or Stopped, it is of an earlier text.
    [[nodiscard]] const Run& lastRun() const { return m_run; }
    /// What the last check found, and the run that followed it. The errors come first.
    [[nodiscard]] Diagnostics problems() const;
    /// Whether the rules have been matched, so that ask() can count and list their matches.
    [[nodiscard]] bool hasMatches() const { return m_state == State::Solved || m_state == State::NoSolution; }
    /// Whether the run failed only because the source breaks its schema.
    [[nodiscard]] bool wouldLenienceHelp() const;
    [[nodiscard]] bool isLenient() const { return m_options.reading.lenient; }

    void setLenient(bool lenient);
    void stop();

    /// Calls `question(session, monitor)` on the worker, then `done(Result)`, unless the project changes first.
    template <typename Question, typename Done>
    Job ask(Question question, Done done)
    {
        Job job = m_project.worker().run([session = m_session, question = std::move(question)](
                                             const Monitor& monitor) { return question(*session, monitor); },
                                         std::move(done));
        m_questions.push_back(job.stopSource());
        return job;
    }

signals:
    void changed();

private:
    void start();
    void adopt(Result<Run> result);
    void enter(State state);

    OpenProject& m_project;
    std::shared_ptr<Session> m_session = std::make_shared<Session>();
    RunOptions m_options;
    State m_state = State::Running;
    Run m_run;
    Job m_job;
    std::vector<std::stop_source> m_questions;
};

} // namespace espalier::gui
