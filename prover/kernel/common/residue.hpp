// The integers modulo the prime 2^61 - 1, in which a search does the arithmetic of Q.
#pragma once

#include <bit>
#include <cstdint>

namespace cn122 {

struct Residue {
  static constexpr uint64_t prime = (uint64_t{1} << 61) - 1;
  uint64_t value = 0;  // under the prime

  static constexpr Residue of(int64_t whole) {
    const int64_t rest = whole % static_cast<int64_t>(prime);
    return {rest < 0 ? rest + prime : static_cast<uint64_t>(rest)};
  }
  // Any 64 random bits give a residue that is not zero.
  static constexpr Residue from_bits(uint64_t bits) { return {bits % (prime - 1) + 1}; }

  bool operator==(const Residue&) const = default;
  explicit constexpr operator bool() const { return value != 0; }
  constexpr Residue operator-() const { return {value ? prime - value : 0}; }
  constexpr Residue operator*(Residue other) const { return reduced(wide(*this, other)); }

  // a b + c d, with one reduction.
  friend constexpr Residue dot(Residue a, Residue b, Residue c, Residue d) {
    return reduced(wide(a, b) + wide(c, d));
  }
  friend constexpr Residue dot(Residue a, Residue b, Residue c, Residue d, Residue e, Residue f) {
    return reduced(wide(a, b) + wide(c, d) + wide(e, f));
  }

  // By Fermat's theorem: p - 2 is 59 ones, a zero and a one. Zero gives zero.
  constexpr Residue inverse() const {
    if (magnitude().value == 1) return *this;
    const Residue ones2 = squared(1) * *this, ones3 = ones2.squared(1) * *this;
    const Residue ones7 = (ones3.squared(3) * ones3).squared(1) * *this, ones14 = ones7.squared(7) * ones7;
    const Residue ones28 = ones14.squared(14) * ones14, ones56 = ones28.squared(28) * ones28;
    return (ones56.squared(3) * ones3).squared(2) * *this;
  }

  // The same for a residue and its negative.
  constexpr Residue magnitude() const { return {value <= prime / 2 ? value : prime - value}; }
  // Up to sign, and with any exponent: 2^61 is 1.
  constexpr bool is_power_of_two() const {
    return std::has_single_bit(value) || std::has_single_bit(prime - value);
  }

 private:
  using Wide = unsigned __int128;

  static constexpr Wide wide(Residue a, Residue b) { return static_cast<Wide>(a.value) * b.value; }
  static constexpr Residue reduced(Wide number) {
    uint64_t folded = (static_cast<uint64_t>(number) & prime) + static_cast<uint64_t>(number >> 61);
    folded = (folded & prime) + (folded >> 61);
    return {folded >= prime ? folded - prime : folded};
  }
  constexpr Residue squared(int times) const {
    Residue result = *this;
    for (; times > 0; --times) result = result * result;
    return result;
  }
};

}  // namespace cn122
