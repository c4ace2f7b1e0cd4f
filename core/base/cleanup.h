#pragma once

#include <chrono>
#include <functional>
#include <mutex>

namespace espalier {

/// Removes something that would outlive the process, such as a temporary file or a schema on a server. The action runs
/// once: when this is destroyed, or in runAll(). It must not throw, and may run on any thread, so make this the last
/// member of its owner.
class Cleanup {
public:
    explicit Cleanup(std::function<void()> action);
    Cleanup(const Cleanup&) = delete;
    Cleanup& operator=(const Cleanup&) = delete;
    ~Cleanup();

    /// Keeps runAll() waiting, for a step that makes what an action removes, or that must not be cut short.
    [[nodiscard]] static std::unique_lock<std::recursive_mutex> postpone();

    /// For a process that is about to end without unwinding. Runs all actions side by side, and waits for them for at
    /// most this long. Afterwards any other thread that uses this class blocks for good.
    static void runAll(std::chrono::milliseconds patience);

private:
    void run() { std::call_once(m_hasRun, m_action); }

    std::function<void()> m_action;
    std::once_flag m_hasRun;
};

} // namespace espalier
