// A figure for each factor map in each pair of bases, and the triples of bases whose total is small.
#pragma once

#include <optional>

#include "orbit/bit_scheme.hpp"

namespace cn122::orbit {

// In the order of docs/reference/orbit-certificate.md.
const std::vector<Basis>& bases(int side);

// The distinct forms of one factor that are not zero.
std::vector<Bits> directions(const BitScheme& scheme, int factor);

// The numbers of P, Q and R. Factor k depends on numbers k and k + 1.
using Triple = std::array<int, 3>;

std::array<Basis, 3> bases_at(const BitScheme& scheme, Triple triple);

class Table {
 public:
  static Table of_floors(const BitScheme& scheme);
  // Of the numbers of coefficients that are not zero.
  static Table of_weights(const BitScheme& scheme);

  size_t place(int factor, Triple at) const {
    // R varies fastest in both of its tables, so that a scan over R reads two runs.
    const int slow = factor == 1 ? 1 : 0, fast = factor == 0 ? 1 : 2;
    return starts_[factor] + static_cast<size_t>(at[slow]) * counts_[fast] + at[fast];
  }
  size_t places() const { return entries_.size(); }
  int entry(int factor, Triple at) const { return entries_[place(factor, at)]; }
  // Never to less than the entry was at first.
  void set(int factor, Triple at, int value) { entries_[place(factor, at)] = static_cast<int16_t>(value); }
  void raise_all(int factor, int value);

  int least_total() const;
  // In lexicographic order, from `from` on. Its R may be one past the last.
  std::optional<Triple> first_within(int total, Triple from) const;

 private:
  explicit Table(const BitScheme& scheme);
  void note_minima();
  int least_over_r(int p, int q) const;

  Triple counts_;
  std::array<size_t, 4> starts_{};
  std::vector<int16_t> entries_;
  std::vector<int16_t> least_v_, least_w_;  // at most the least of each row, by Q and by P
};

}  // namespace cn122::orbit
