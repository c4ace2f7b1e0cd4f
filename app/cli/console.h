#pragma once

#include "base/monitor.h"

#include <chrono>

namespace espalier::cli {

/// Standard error: messages, and below them a progress bar if it is a terminal.
class Console {
public:
    Console();
    Console(const Console&) = delete;
    Console& operator=(const Console&) = delete;
    ~Console();

    void print(const Diagnostic& diagnostic);
    /// A fraction of 1 takes the bar away.
    void showProgress(Stage stage, double fraction);

private:
    void eraseProgress();

    bool m_isTerminal;
    bool m_showsProgress = false;
    std::chrono::steady_clock::time_point m_nextDrawing;
    std::size_t m_drawings = 0;
};

} // namespace espalier::cli
