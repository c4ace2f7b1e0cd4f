#pragma once

#include "base/cleanup.h"
#include "base/monitor.h"

#include <atomic>
#include <chrono>

namespace espalier::cli {

/// Standard error: messages, and below them a progress bar if it is a terminal.
class Console {
public:
    Console();

    void print(const Diagnostic& diagnostic);
    /// A fraction of 1 takes the bar away.
    void showProgress(Stage stage, double fraction);

private:
    void eraseProgress();

    bool m_isTerminal;
    std::atomic<bool> m_showsProgress = false;
    std::chrono::steady_clock::time_point m_nextDrawing;
    std::size_t m_drawings = 0;
    Cleanup m_erasure{[this] { eraseProgress(); }};
};

} // namespace espalier::cli
