#include "interruption.h"

#include "base/cleanup.h"

#include <atomic>
#include <csignal>
#include <semaphore.h>

namespace espalier::cli {
namespace {

// NOLINTBEGIN(cppcoreguidelines-avoid-non-const-global-variables): a signal handler can reach nothing else
std::atomic<int> caughtSignal = 0;
sem_t wakeUp;
// NOLINTEND(cppcoreguidelines-avoid-non-const-global-variables)

extern "C" void onSignal(int number)
{
    caughtSignal = number;
    sem_post(&wakeUp);
}

void catchSignal(int number)
{
    struct sigaction action = {};
    sigaction(number, nullptr, &action);
    if (action.sa_handler == SIG_IGN) // as under nohup
        return;
    action.sa_handler = onSignal;
    // Without SA_RESTART, a read that waits for standard input gives up.
    action.sa_flags = 0;
    sigaction(number, &action, nullptr);
}

} // namespace

Interruption::Interruption()
{
    sem_init(&wakeUp, 0, 0);
    // A handler may not request a stop itself, as that runs callbacks.
    m_watcher = std::thread([this] { watch(); });
    for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGPIPE})
        catchSignal(number);
    // A file that passes "ulimit -f" is then reported like a full disk.
    static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
}

Interruption::~Interruption()
{
    m_commandEnded.set_value();
    sem_post(&wakeUp);
    m_watcher.join();
}

void Interruption::watch()
{
    using namespace std::chrono_literals;
    const std::future<void> commandEnded = m_commandEnded.get_future();
    while (sem_wait(&wakeUp) != 0) {
    }
    if (!happened())
        return;
    m_stop.request_stop();
    if (commandEnded.wait_for(100ms) == std::future_status::timeout)
        Cleanup::runAll(700ms);
    static_cast<void>(std::signal(caughtSignal, SIG_DFL));
    static_cast<void>(std::raise(caughtSignal));
}

bool Interruption::happened()
{
    return caughtSignal != 0;
}

} // namespace espalier::cli
