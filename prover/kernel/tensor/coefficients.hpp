// Runs of small coefficients. No early exits and no products here, so that the compiler vectorises them.
#pragma once

#include <algorithm>
#include <cstdint>

namespace cn122 {

// What a coefficient may be.
struct Coefficients {
  bool binary;
  // In absolute value. Over Z it is at most 63, so that the sum of two fits in a byte. Over Q it bounds
  // numerators and denominators.
  int largest;
};

// The largest absolute value in a + sign * b.
inline int peak_of_sum(const int8_t* a, const int8_t* b, int count, int sign) {
  const int8_t flip = sign < 0 ? -1 : 0;
  uint8_t most = 0;
  for (int k = 0; k < count; ++k) {
    const auto sum = static_cast<int8_t>(a[k] + ((b[k] ^ flip) - flip));
    most = std::max(most, static_cast<uint8_t>(sum < 0 ? -sum : sum));
  }
  return most;
}

inline void add_coefficients(int8_t* __restrict to, const int8_t* __restrict from, int count, int sign,
                             bool binary) {
  const int8_t flip = sign < 0 ? -1 : 0, mask = binary ? 1 : -1;
  for (int k = 0; k < count; ++k) to[k] = static_cast<int8_t>((to[k] + ((from[k] ^ flip) - flip)) & mask);
}

}  // namespace cn122
