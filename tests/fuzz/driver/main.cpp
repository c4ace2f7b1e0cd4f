#include "fuzz/targets.h"

#include <cstdint>

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer calls it by this name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size)
{
    espalier::fuzz::ESPALIER_FUZZ_TARGET({reinterpret_cast<const char*>(bytes), size});
    return 0;
}
