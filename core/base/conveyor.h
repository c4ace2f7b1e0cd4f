#pragma once

#include "base/monitor.h"

#include <array>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>

namespace espalier {

enum class NewThreadFor { Producer, Consumer };

/// Carries blocks from a thread that fills them to one that uses them, and back for reuse.
template <typename Block>
class Conveyor {
public:
    /// Runs `produce()`, and `consume(block)` for each block that it hands over and for the one that it ends with. What
    /// either throws is thrown here. The consumer's goes first, as it concerns an earlier block.
    void run(NewThreadFor role, const std::function<void()>& produce, const std::function<void(Block&)>& consume)
    {
        std::exception_ptr byProducer;
        std::exception_ptr byConsumer;
        if (role == NewThreadFor::Producer) {
            const std::jthread producer([&] { byProducer = produceAll(produce); });
            byConsumer = consumeAll(consume);
        } else {
            // What fits one block is not worth a thread.
            std::jthread consumer;
            m_startConsumer = [&] { consumer = std::jthread([&] { byConsumer = consumeAll(consume); }); };
            byProducer = produceAll(produce);
            if (std::exchange(m_startConsumer, nullptr))
                byConsumer = consumeAll(consume);
        }
        if (byConsumer || byProducer)
            std::rethrow_exception(byConsumer ? byConsumer : byProducer);
    }

    /// For the producer: the block that is its own now. It holds what it held when it was last consumed.
    [[nodiscard]] Block& filling() { return m_ring[m_produced % capacity].block; }

    /// For the producer: gives up its block, and waits for another. Throws Cancelled if the consumer has failed.
    void handOver()
    {
        if (m_startConsumer)
            std::exchange(m_startConsumer, nullptr)();
        std::unique_lock lock(m_mutex);
        ++m_produced;
        m_changed.notify_one();
        if (waiting() == capacity)
            m_changed.wait(lock, [this] { return waiting() <= capacity / 2 || m_isAbandoned; });
        if (m_isAbandoned)
            throw Cancelled();
    }

    /// For the producer: waits until the consumer has used all that it was given. Throws Cancelled if that has failed.
    void drain()
    {
        std::unique_lock lock(m_mutex);
        m_changed.wait(lock, [this] { return waiting() == 0 || m_isAbandoned; });
        if (m_isAbandoned)
            throw Cancelled();
    }

private:
    /// The threads change neighbouring blocks all the time, so those must not share a cache line.
    struct alignas(64) Slot {
        Block block;
    };

    static constexpr std::size_t capacity = 8;

    [[nodiscard]] std::size_t waiting() const { return m_produced - m_consumed; }

    std::exception_ptr produceAll(const std::function<void()>& produce)
    {
        std::exception_ptr thrown;
        try {
            produce();
        } catch (...) {
            thrown = std::current_exception();
        }
        const std::scoped_lock lock(m_mutex);
        ++m_produced;
        m_hasEnded = true;
        m_changed.notify_one();
        return thrown;
    }

    std::exception_ptr consumeAll(const std::function<void(Block&)>& consume)
    {
        for (std::unique_lock lock(m_mutex);;) {
            m_changed.wait(lock, [this] { return waiting() > 0 || m_hasEnded; });
            if (waiting() == 0)
                return nullptr;
            lock.unlock();
            try {
                consume(m_ring[m_consumed % capacity].block);
            } catch (...) {
                lock.lock();
                m_isAbandoned = true;
                m_changed.notify_one();
                return std::current_exception();
            }
            lock.lock();
            ++m_consumed;
            // To wake a thread takes long enough that it should then have several blocks to fill.
            if (waiting() == capacity / 2 || waiting() == 0)
                m_changed.notify_one();
        }
    }

    std::array<Slot, capacity> m_ring;
    std::function<void()> m_startConsumer;
    std::mutex m_mutex;
    std::condition_variable m_changed;
    std::size_t m_produced = 0;
    std::size_t m_consumed = 0;
    bool m_hasEnded = false;
    bool m_isAbandoned = false;
};

} // namespace espalier
