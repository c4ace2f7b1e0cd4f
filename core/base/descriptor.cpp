#include "base/descriptor.h"

#include <cerrno>
#include <poll.h>

namespace espalier {

bool writeAll(int descriptor, std::string_view bytes)
{
    while (!bytes.empty()) {
        if (const ssize_t count = write(descriptor, bytes.data(), bytes.size()); count >= 0) {
            bytes.remove_prefix(static_cast<std::size_t>(count));
        } else if (errno == EAGAIN) { // Whoever started the program may have made the pipe non-blocking.
            pollfd room{descriptor, POLLOUT, 0};
            poll(&room, 1, -1);
        } else if (errno != EINTR) {
            return false;
        }
    }
    return true;
}

bool copyAll(int from, int to)
{
    std::string block(std::size_t{1} << 18U, '\0');
    for (off_t offset = 0;;) {
        const ssize_t count = pread(from, block.data(), block.size(), offset);
        if (count <= 0)
            return count == 0;
        if (!writeAll(to, {block.data(), static_cast<std::size_t>(count)}))
            return false;
        offset += count;
    }
}

} // namespace espalier
