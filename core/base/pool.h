#pragma once

#include <memory>
#include <mutex>
#include <vector>

namespace espalier {

/// Lends out objects that are costly to make and serve one user at a time. Safe to use from several threads.
template <typename Object>
class Pool {
public:
    /// `make` returns a std::unique_ptr, and is called if none is idle. The borrower must let go before the pool does.
    template <typename Make>
    std::shared_ptr<Object> borrow(const Make& make)
    {
        std::unique_ptr<Object> object;
        if (const std::scoped_lock lock(m_mutex); !m_idle.empty()) {
            object = std::move(m_idle.back());
            m_idle.pop_back();
        }
        if (!object)
            object = make();
        return {object.release(), [this](Object* returned) {
                    const std::scoped_lock lock(m_mutex);
                    m_idle.emplace_back(returned);
                }};
    }

private:
    std::mutex m_mutex;
    std::vector<std::unique_ptr<Object>> m_idle;
};

} // namespace espalier
