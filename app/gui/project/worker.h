#pragma once

#include "base/monitor.h"

#include <QThreadPool>

#include <utility>

namespace espalier::gui {

/// What became of a piece of work.
template <typename Value>
struct Result {
    std::optional<Value> value; ///< Absent after a failure.
    Outcome failure = Outcome::BadInput;
    Diagnostics diagnostics; ///< The errors of a failure, then the warnings that came on the way.
};

/// A claim on the result of some work. Dropping or replacing it stops the work, and its result never arrives.
class [[nodiscard]] Job {
public:
    Job() = default;
    explicit Job(std::stop_source stop) : m_stop(std::move(stop)) {}
    Job(Job&& other) noexcept = default;
    Job& operator=(Job&& other) noexcept
    {
        m_stop.request_stop();
        m_stop = std::move(other.m_stop);
        return *this;
    }
    ~Job() { m_stop.request_stop(); }

    [[nodiscard]] const std::stop_source& stopSource() const { return m_stop; }

private:
    std::stop_source m_stop{std::nostopstate};
};

/// One thread that does what the window must not wait for, in the order of asking.
class Worker : public QObject {
    Q_OBJECT

public:
    Worker();
    ~Worker() override;

    /// Calls `work(monitor)` on the worker, then `done(Result)` on this thread. `work` must own all that it uses.
    template <typename Work, typename Done>
    Job run(Work work, Done done)
    {
        const auto result = std::make_shared<Result<std::invoke_result_t<Work, const Monitor&>>>();
        return start([result, work = std::move(work)](const Monitor& monitor) { result->value = work(monitor); },
                     [result, done = std::move(done)](Outcome failure, const Diagnostics& diagnostics) {
                         result->failure = failure;
                         result->diagnostics = diagnostics;
                         done(std::move(*result));
                     });
    }

    /// Whether every worker has delivered or dropped all its results.
    [[nodiscard]] static bool allAreIdle();

signals:
    /// From the work that is running, a few times a second.
    void progressed(espalier::Stage stage, double fraction);

private:
    Job start(std::function<void(const Monitor&)> work, std::function<void(Outcome, const Diagnostics&)> done);
    std::function<void(Stage, double)> progressRelay(const std::stop_token& stop);

    QThreadPool m_thread;
};

} // namespace espalier::gui
