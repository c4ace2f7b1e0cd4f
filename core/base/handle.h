#pragma once

#include <memory>

namespace espalier {

template <auto Release>
struct Releaser {
    template <typename T>
    void operator()(T* resource) const
    {
        Release(resource);
    }
};

/// Owns an object of a C library, and frees it with that library's function.
template <typename T, auto Release>
using Handle = std::unique_ptr<T, Releaser<Release>>;

} // namespace espalier
