#pragma once

#include <filesystem>
#include <string>
#include <unistd.h>
#include <utility>

namespace espalier {

/// Owns a file descriptor. A negative one stands for a call that failed.
class Descriptor {
public:
    explicit Descriptor(int number = -1) : m_number(number) {}
    Descriptor(Descriptor&& other) noexcept : m_number(std::exchange(other.m_number, -1)) {}
    Descriptor& operator=(Descriptor&& other) noexcept
    {
        std::swap(m_number, other.m_number);
        return *this;
    }
    ~Descriptor()
    {
        if (m_number >= 0)
            close(m_number);
    }

    [[nodiscard]] int get() const { return m_number; }
    explicit operator bool() const { return m_number >= 0; }

private:
    int m_number;
};

/// A path to whatever the descriptor has open.
inline std::filesystem::path pathOfDescriptor(int number)
{
    return "/dev/fd/" + std::to_string(number);
}

/// These return false, and leave the reason in errno, if they fail.
[[nodiscard]] bool writeAll(int descriptor, std::string_view bytes);
/// The whole of a regular file, wherever its descriptor stands.
[[nodiscard]] bool copyAll(int from, int to);

} // namespace espalier
