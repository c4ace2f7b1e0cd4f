#pragma once

#include <array>

namespace espalier {

/// A test of a byte as a table, for loops in which the test's branches would cost more than the look-up.
class ByteSet {
public:
    template <typename Test>
    constexpr explicit ByteSet(Test test)
    {
        for (std::size_t byte = 0; byte < m_members.size(); ++byte)
            m_members[byte] = test(static_cast<char>(byte));
    }

    [[nodiscard]] constexpr bool has(char byte) const { return m_members[static_cast<unsigned char>(byte)]; }

private:
    std::array<bool, 256> m_members{};
};

} // namespace espalier
