#pragma once

#include <stop_token>
#include <thread>

namespace espalier::cli {

/// Turns Ctrl-C, a hang-up, a termination and a closed pipe into a request to stop, so that destructors get to remove
/// unfinished files. A second Ctrl-C ends the program at once. Only one of these may exist.
class Interruption {
public:
    Interruption();
    Interruption(const Interruption&) = delete;
    Interruption& operator=(const Interruption&) = delete;
    /// Ends the program by the signal that was caught, if any, since that is how a shell knows to stop its script.
    ~Interruption();

    [[nodiscard]] std::stop_token token() const { return m_stop.get_token(); }
    [[nodiscard]] static bool happened();

private:
    std::stop_source m_stop;
    std::thread m_watcher;
};

} // namespace espalier::cli
