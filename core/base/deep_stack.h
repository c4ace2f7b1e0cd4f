#pragma once

#include <cstddef>
#include <functional>

namespace espalier {

/// Runs a task that recurses deeply on a stack with this many bytes more than is usual, and waits for it.
/// What the task throws is thrown here.
void runWithStack(std::size_t extraBytes, const std::function<void()>& task);

} // namespace espalier
