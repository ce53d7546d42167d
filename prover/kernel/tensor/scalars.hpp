// What a move multiplies by: a sign over Z and GF(2), and over Q a residue that stands for a small fraction.
#pragma once

#include <cstdlib>
#include <type_traits>

#include "upper/wire.hpp"

namespace cn122 {

template <class Term>
using ScalarOf = std::conditional_t<std::is_same_v<Term, Wire>, int, Residue>;

constexpr Wire multiplied(Wire wire, int sign) { return negated(wire, sign < 0); }
constexpr ScaledWire multiplied(ScaledWire wire, Residue factor) { return {wire.node, wire.weight * factor}; }

// `one` over `other`, which are wires of one node.
constexpr int ratio(Wire one, Wire other) { return one == other ? 1 : -1; }
constexpr Residue ratio(ScaledWire one, ScaledWire other) { return one.weight * other.weight.inverse(); }

// Whether `value` is a fraction whose numerator and denominator are at most `largest`, by Euclid's algorithm.
inline bool is_small(Residue value, int64_t largest) {
  int64_t remainder = static_cast<int64_t>(value.magnitude().value), last_remainder = Residue::prime;
  int64_t denominator = 1, last_denominator = 0;
  while (remainder > largest && denominator <= largest) {
    last_denominator += last_remainder / remainder * denominator;
    last_remainder %= remainder;
    std::swap(remainder, last_remainder);
    std::swap(denominator, last_denominator);
  }
  return denominator <= largest;
}

}  // namespace cn122
