#include "base/cleanup.h"

#include <future>
#include <set>
#include <thread>
#include <vector>

namespace espalier {
namespace {

struct PendingCleanups {
    std::recursive_mutex mutex;
    std::set<Cleanup*> all;
};

PendingCleanups& pendingCleanups()
{
    static PendingCleanups pending;
    return pending;
}

} // namespace

Cleanup::Cleanup(std::function<void()> action) : m_action(std::move(action))
{
    const auto lock = postpone();
    pendingCleanups().all.insert(this);
}

Cleanup::~Cleanup()
{
    run();
    const auto lock = postpone();
    pendingCleanups().all.erase(this);
}

std::unique_lock<std::recursive_mutex> Cleanup::postpone()
{
    return std::unique_lock(pendingCleanups().mutex);
}

void Cleanup::runAll(std::chrono::milliseconds patience)
{
    // The lock is never given back. That keeps the owners alive, and lets nothing new be made.
    pendingCleanups().mutex.lock();
    const auto deadline = std::chrono::steady_clock::now() + patience;
    std::vector<std::future<void>> running;
    for (Cleanup* cleanup : pendingCleanups().all) {
        std::packaged_task<void()> task([cleanup] { cleanup->run(); });
        running.push_back(task.get_future());
        std::thread(std::move(task)).detach();
    }
    for (const std::future<void>& each : running)
        each.wait_until(deadline);
}

} // namespace espalier
