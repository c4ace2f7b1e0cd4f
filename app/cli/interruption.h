#pragma once

#include <future>
#include <stop_token>
#include <thread>

namespace espalier::cli {

/// Ends the program within a second of Ctrl-C, a hang-up, a termination or a closed pipe, and leaves nothing behind.
/// The command is asked to stop. If it is busy where it cannot, every Cleanup is run for it. The program ends by the
/// signal, since that is how a shell knows to stop its script. Only one of these may exist.
class Interruption {
public:
    Interruption();
    Interruption(const Interruption&) = delete;
    Interruption& operator=(const Interruption&) = delete;
    ~Interruption();

    [[nodiscard]] std::stop_token token() const { return m_stop.get_token(); }
    [[nodiscard]] static bool happened();

private:
    void watch();

    std::stop_source m_stop;
    std::promise<void> m_commandEnded;
    std::thread m_watcher;
};

} // namespace espalier::cli
