#include "console.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <unistd.h>

namespace espalier::cli {
namespace {

using namespace std::chrono_literals;

/// A quick command shows no bar at all.
constexpr auto firstDelay = 300ms;
constexpr auto drawingInterval = 100ms;
constexpr std::size_t barWidth = 24;
constexpr std::string_view eraseLine = "\r\x1b[K";

void put(std::string_view bytes)
{
    // There is nowhere to report that standard error cannot be written.
    static_cast<void>(std::fwrite(bytes.data(), 1, bytes.size(), stderr));
}

bool isTerminal()
{
    const char* kind = std::getenv("TERM"); // NOLINT(concurrency-mt-unsafe): nothing sets the environment
    return isatty(STDERR_FILENO) == 1 && (!kind || std::string_view(kind) != "dumb");
}

std::string_view nameOf(Stage stage)
{
    switch (stage) {
    case Stage::Reading: return "Reading";
    case Stage::Chasing: return "Solving";
    case Stage::Writing: break;
    }
    return "Writing";
}

} // namespace

Console::Console() : m_isTerminal(isTerminal()), m_nextDrawing(std::chrono::steady_clock::now() + firstDelay) {}

void Console::print(const Diagnostic& diagnostic)
{
    eraseProgress();
    put(describe(diagnostic) + '\n');
}

void Console::showProgress(Stage stage, double fraction)
{
    if (!m_isTerminal)
        return;
    if (fraction >= 1) {
        eraseProgress();
        return;
    }
    const auto now = std::chrono::steady_clock::now();
    if (now < m_nextDrawing)
        return;
    m_nextDrawing = now + drawingInterval;

    std::string bar(barWidth, '.');
    std::string percent;
    if (fraction < 0) {
        bar[m_drawings++ % barWidth] = '#';
    } else {
        std::fill_n(bar.begin(), static_cast<std::size_t>(fraction * barWidth), '#');
        percent = ' ' + std::to_string(static_cast<int>(fraction * 100)) + '%';
    }
    put(std::string(eraseLine) + std::string(nameOf(stage)) + " [" + bar + ']' + percent);
    m_showsProgress = true;
}

void Console::eraseProgress()
{
    if (m_showsProgress.exchange(false))
        put(eraseLine);
}

} // namespace espalier::cli
