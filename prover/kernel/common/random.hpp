// SplitMix64 (Steele, Lea and Flood, 2014). The standard library's distributions differ between
// platforms, and a seed must give the same run everywhere.
#pragma once

#include <cmath>
#include <cstdint>
#include <utility>

namespace cn122 {

class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed) { state_ = next(); }

  uint64_t next() {
    uint64_t z = state_ += 0x9e3779b97f4a7c15ULL;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9ULL;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebULL;
    return z ^ (z >> 31);
  }

  // Uniform in 0 .. bound-1, for a bound under 2^32.
  int below(uint64_t bound) { return static_cast<int>(((next() >> 32) * bound) >> 32); }
  double unit() { return static_cast<double>(next() >> 11) * 0x1p-53; }
  bool chance(double probability) { return unit() < probability; }
  double exponential() { return -std::log(1 - unit()); }
  int sign() { return next() & 1 ? 1 : -1; }

  template <class Items>
  auto& pick(Items& items) {
    return items[below(items.size())];
  }

  template <class Items>
  void shuffle(Items& items) {
    for (auto left = items.size(); left > 1; --left) std::swap(items[left - 1], items[below(left)]);
  }

 private:
  uint64_t state_;
};

}  // namespace cn122
