#pragma once

#include "gui/project/open_project.h"

namespace espalier::gui {

class Review;

/// Whether a run on it may take more than a moment.
bool isLarge(const std::filesystem::path& document);
/// Unlike a null, which the solution shows and the status counts, such a finding leaves no trace there.
bool distortsRecords(const Finding& finding);

/// Shares a value that takes long to destroy. Its last owner leaves that to another thread.
template <typename Value>
std::shared_ptr<const Value> shareBulky(Value value)
{
    return {new Value(std::move(value)),
            [](const Value* doomed) { QThreadPool::globalInstance()->start([doomed] { delete doomed; }); }};
}

/// Runs the project on its document after each check, and takes questions about the last run. On a large document it
/// first shows the solution of a sample, and answers for that until the whole run, on a thread of its own, has ended.
class Preview : public QObject {
    Q_OBJECT

public:
    using Subject = Session;

    enum class State {
        Running,     ///< Or about to, after the check.
        Unsound,     ///< The project has errors.
        NoTarget,    ///< The project only asks its source.
        NoDocument,  ///< There is nothing to run on.
        NoParameter, ///< One without a default has no value yet.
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

    /// That of a problem with a parameter, whose name is the first argument of its sentence.
    static constexpr std::string_view parameterCode = "no-parameter";

    explicit Preview(OpenProject& project);
    ~Preview() override;

    [[nodiscard]] Review& review() const { return *m_review; }
    [[nodiscard]] State state() const { return m_state; }
    /// The last run that ended. While the state is Running, Unsound or Stopped, it is of an earlier text.
    [[nodiscard]] const Run& lastRun() const { return m_run; }
    /// What the last check found, and the run that followed it. Those of findings() come first, then the errors.
    [[nodiscard]] Diagnostics problems() const;
    /// Those of the present text's solution. The ones that stop an export come first.
    [[nodiscard]] std::vector<Finding> findings() const;
    /// Whether the last solution has findings that forbid writing it, or what is made from it. If so, it tells the
    /// user. Certain answers hold no made-up value, so only an unconverted one stops them. While a parameter
    /// has no value, it asks for that.
    [[nodiscard]] bool refusesExport(bool isOfAnswers = false) const;
    /// Whether the rules have been matched, so that ask() can count and list their matches.
    [[nodiscard]] bool hasMatches() const { return m_state == State::Solved || m_state == State::NoSolution; }
    /// Whether the run failed only because the source breaks its schema.
    [[nodiscard]] bool wouldLenienceHelp() const;
    [[nodiscard]] bool isLenient() const { return m_options.reading.lenient; }

    /// Whether the last run read only a part of the document.
    [[nodiscard]] bool isSample() const { return m_run.solution && m_run.solution->summary.isSample; }
    /// Whether the run on all of it is under way.
    [[nodiscard]] bool isCompletingSample() const { return m_state == State::Solved && isSample() && !m_staysOnSample; }
    /// The user's run settings. The preview heeds only those on reading, and the parameters.
    [[nodiscard]] RunOptions options() const;
    /// Just those two.
    [[nodiscard]] RunOptions localOptions() const;
    /// What the user has entered. Without that, the parameter has its default.
    [[nodiscard]] std::optional<std::string> parameter(const std::string& name) const;
    /// The names of those that have neither.
    [[nodiscard]] std::vector<std::string> missingParameters() const;

    void setOptions(const RunOptions& options);
    void setParameter(const std::string& name, const std::optional<std::string>& value);
    void setLenient(bool lenient);
    /// Once a sample is shown, this keeps to samples until runAgain().
    void stop();
    void runAgain();

    /// Calls `question(session, monitor)` on the worker, then `done(Result)`, unless the project changes first.
    template <typename Question, typename Done>
    Job ask(Question question, Done done)
    {
        Job job = m_lane->worker.run([session = m_lane->session, question = std::move(question)](
                                         const Monitor& monitor) { return question(*session, monitor); },
                                     std::move(done));
        m_questions.push_back(job.stopSource());
        return job;
    }

signals:
    void changed();
    void progressed(espalier::Stage stage, double fraction);

private:
    /// A session, and the one thread that may use it.
    struct Lane {
        Worker& worker;
        std::shared_ptr<Session> session = std::make_shared<Session>();
    };

    void start();
    void launch(Lane& lane, std::size_t sampleSize);
    void adopt(Result<Run> result);
    void enter(State state);

    OpenProject& m_project;
    Worker m_longWorker;
    Lane m_quick;                  ///< For a small document, or the sample of a large one.
    Lane m_long{m_longWorker};     ///< For all of a large one.
    const Lane* m_lane = &m_quick; ///< That of the last run.
    RunOptions m_options;
    /// Since the project was opened, by the parameter's name.
    std::map<std::string, std::optional<std::string>> m_entered;
    bool m_staysOnSample = false;
    State m_state = State::Running;
    Run m_run;
    Job m_job;
    std::vector<std::stop_source> m_questions;
    std::unique_ptr<Review> m_review;
};

} // namespace espalier::gui
