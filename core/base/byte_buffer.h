#pragma once

#include <cstring>
#include <string_view>
#include <vector>

namespace espalier {

/// Bytes that grow at their end. Unlike those of std::string its appends are inlined, which counts for short pieces.
class ByteBuffer {
public:
    /// Returns the new bytes, for the caller to fill.
    char* extend(std::size_t size)
    {
        if (size > m_bytes.size() - m_size)
            m_bytes.resize(2 * (m_size + size));
        m_size += size;
        return m_bytes.data() + m_size - size;
    }
    ByteBuffer& append(std::string_view bytes)
    {
        if (!bytes.empty())
            std::memcpy(extend(bytes.size()), bytes.data(), bytes.size());
        return *this;
    }
    ByteBuffer& append(char byte)
    {
        *extend(1) = byte;
        return *this;
    }
    /// Keeps so many, and all its memory.
    void truncate(std::size_t size) { m_size = size; }

    [[nodiscard]] std::size_t size() const { return m_size; }
    [[nodiscard]] std::string_view view() const { return {m_bytes.data(), m_size}; }

private:
    std::vector<char> m_bytes;
    std::size_t m_size = 0;
};

} // namespace espalier
