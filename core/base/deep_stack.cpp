#include "base/deep_stack.h"

#include <exception>
#include <new>
#include <pthread.h>

namespace espalier {

void runWithStack(std::size_t extraBytes, const std::function<void()>& task)
{
    constexpr std::size_t usualBytes = std::size_t{8} << 20U;
    struct Job {
        const std::function<void()>& task;
        std::exception_ptr thrown;
    } job{task};
    const auto run = [](void* argument) -> void* {
        auto* running = static_cast<Job*>(argument);
        try {
            running->task();
        } catch (...) {
            running->thrown = std::current_exception();
        }
        return nullptr;
    };

    // std::thread has no say in the size of its stack.
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, usualBytes + extraBytes);
    pthread_t thread{};
    const int failed = pthread_create(&thread, &attributes, run, &job);
    pthread_attr_destroy(&attributes);
    if (failed != 0)
        throw std::bad_alloc();
    pthread_join(thread, nullptr);
    if (job.thrown)
        std::rethrow_exception(job.thrown);
}

} // namespace espalier
