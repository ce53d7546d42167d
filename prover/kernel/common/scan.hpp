// A scan that the compiler vectorises. Where the loader can choose, there is an AVX2 copy as well, so
// one wheel runs on every processor.
#pragma once

#include <array>
#include <cstdint>

#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__)
#define CN122_ALSO_AVX2 __attribute__((target_clones("avx2", "default")))
#else
#define CN122_ALSO_AVX2
#endif

namespace cn122 {

constexpr int scan_block = 32;

// Which of the next `scan_block` keys equal `key`, a bit each.
CN122_ALSO_AVX2 [[maybe_unused]] static uint32_t matches(const uint32_t* keys, uint32_t key) {
  static constexpr auto bits = [] {
    std::array<uint32_t, scan_block> each{};
    for (int k = 0; k < scan_block; ++k) each[k] = uint32_t{1} << k;
    return each;
  }();
  uint32_t found = 0;
#pragma GCC unroll 1
  for (int k = 0; k < scan_block; ++k) found |= bits[k] & -static_cast<uint32_t>(keys[k] == key);
  return found;
}

}  // namespace cn122
