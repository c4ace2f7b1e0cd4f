#include "gui/project/worker.h"

#include <QDeadlineTimer>

namespace espalier::gui {
namespace {

constexpr int progressIntervalMs = 80;

/// Each piece of work holds a share of this until its result is delivered or dropped.
const std::shared_ptr<int>& busyToken()
{
    static const auto token = std::make_shared<int>();
    return token;
}

/// No exception may leave the worker's thread.
Outcome attempt(const std::function<void(const Monitor&)>& work, Monitor monitor, Diagnostics& diagnostics)
{
    monitor.onDiagnostic = [&diagnostics](const Diagnostic& diagnostic) { diagnostics.push_back(diagnostic); };
    try {
        monitor.throwIfStopped();
        work(monitor);
    } catch (const Failure& failure) {
        diagnostics.insert(diagnostics.begin(), failure.diagnostics().begin(), failure.diagnostics().end());
        return failure.outcome();
    } catch (const std::exception& fault) {
        diagnostics.insert(diagnostics.begin(),
                           error("internal", {}, text("this could not be done: %1", fault.what())));
    }
    return Outcome::BadInput;
}

} // namespace

Worker::Worker()
{
    m_thread.setMaxThreadCount(1);
    m_thread.setExpiryTimeout(-1);
}

Worker::~Worker()
{
    m_thread.waitForDone();
}

bool Worker::allAreIdle()
{
    return busyToken().use_count() == 1;
}

Job Worker::start(std::function<void(const Monitor&)> work, std::function<void(Outcome, const Diagnostics&)> done)
{
    std::stop_source source;
    m_thread.start(
        [this, busy = busyToken(), stop = source.get_token(), work = std::move(work), done = std::move(done)] {
            Diagnostics diagnostics;
            const Outcome failure = attempt(work, {.onProgress = progressRelay(stop), .stop = stop}, diagnostics);
            QMetaObject::invokeMethod(this, [busy, stop, done, failure, diagnostics = std::move(diagnostics)] {
                if (!stop.stop_requested())
                    done(failure, diagnostics);
            });
        });
    return Job(std::move(source));
}

std::function<void(Stage, double)> Worker::progressRelay(const std::stop_token& stop)
{
    return [this, stop, next = QDeadlineTimer(progressIntervalMs)](Stage stage, double fraction) mutable {
        if (!next.hasExpired())
            return;
        next.setRemainingTime(progressIntervalMs);
        QMetaObject::invokeMethod(this, [this, stop, stage, fraction] {
            if (!stop.stop_requested())
                emit progressed(stage, fraction);
        });
    };
}

} // namespace espalier::gui
